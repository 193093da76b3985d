import { addTo, groupBy } from '#record/group.ts';
import type { Part } from './part.ts';

/** Comparing each part with each other one stops here; the rest count as removed and added. */
const MOST_COMPARISONS = 250_000;

const OWN_IDENTIFIER = /(^|\/)(object|event|agent|rightsStatement)Identifier\/|^[^/]+\/@ID$/;

function valueSet(part: Part): Set<string> {
  const values = part.values().filter(({ path }) => !OWN_IDENTIFIER.test(path));
  return new Set(values.map(({ path, value }) => `${path} ${value}`));
}

/** How many values two parts share; or -1 where one is a replacement for the other, not an edit of it. */
function likeness(old: Part, oldValues: Set<string>, now: Part, newValues: Set<string>): number {
  let shared = 0;
  for (const value of oldValues) if (newValues.has(value)) shared++;
  if (!old.identity || !now.identity) return shared > 0 ? shared : -1;
  // Under another identifier it is the same entity only if little else differs, and events are much alike.
  const mayDiffer = old.identity.includes(' event ') ? 0 : 1;
  return oldValues.size - shared <= mayDiffer ? shared : -1;
}

function pairAlike(olds: readonly Part[], news: readonly Part[], pair: (old: Part, now: Part) => void): void {
  const isAnonymous = (parts: readonly Part[]) => parts.every(({ identity }) => !identity);
  const isOneToOne = olds.length === news.length && (isAnonymous(olds) || isAnonymous(news));
  if (olds.length * news.length > MOST_COMPARISONS) return;
  const [oldValues, newValues] = [olds.map(valueSet), news.map(valueSet)];
  const candidates = olds.flatMap((old, i) =>
    news.map((now, j) => ({
      old,
      now,
      score: likeness(old, oldValues[i] ?? new Set(), now, newValues[j] ?? new Set()),
    })),
  );
  // The sort is stable, so parts with nothing in common pair up in order.
  for (const { old, now, score } of candidates.toSorted((a, b) => b.score - a.score))
    if (score >= 0 || isOneToOne) pair(old, now);
}

/** Finds what each of the old siblings has become. One without a partner was removed. */
export function align(olds: readonly Part[], news: readonly Part[]): Map<Part, Part> {
  const partners = new Map<Part, Part>();
  const taken = new Set<Part>();
  function pair(old: Part, now: Part): void {
    if (partners.has(old) || taken.has(now)) return;
    partners.set(old, now);
    taken.add(now);
  }
  const left = () =>
    [olds.filter((old) => !partners.has(old)), news.filter((now) => !taken.has(now))] as const;

  // The ends come first, so that identical siblings keep their places.
  for (const step of [1, -1]) {
    for (let at = Math.min(step, 0); ; at += step) {
      const [old, now] = [olds.at(at), news.at(at)];
      if (!old || !now || partners.has(old) || taken.has(now) || old.text !== now.text) break;
      pair(old, now);
    }
  }
  for (const sign of ['text', 'gist', 'identity'] as const) {
    const [lonely, fresh] = left();
    const waiting = new Map<string | undefined, Part[]>();
    for (const old of lonely.toReversed()) addTo(waiting, old[sign], old);
    waiting.delete(undefined);
    for (const now of fresh) {
      const old = waiting.get(now[sign])?.pop();
      if (old) pair(old, now);
    }
  }
  const [lonely, fresh] = left();
  const namesakes = groupBy(fresh, ({ name }) => name);
  for (const [name, group] of groupBy(lonely, (part) => part.name))
    if (namesakes.has(name)) pairAlike(group, namesakes.get(name) ?? [], pair);
  return partners;
}
