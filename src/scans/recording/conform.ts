import type { Category } from '#dictionary/definition.ts';
import { isHidden, mayRepeat } from '#dictionary/profiles/narrowing.ts';
import { renamedChild } from '#dictionary/resolve.ts';
import type { Unit } from '#dictionary/unit.ts';
import type { Draft, DraftValue } from '#record/draft.ts';
import { checkValue } from '#validation/values.ts';

/** Other true words for what is meant, for profiles that lack the usual one. */
const SYNONYMS = new Map([
  ['unknown', ['application/octet-stream']],
  ['success', ['pass', 'passed', 'OK']],
  ['fail', ['failure', 'failed']],
  ['warning', ['fail', 'failure', 'failed']],
  ['software', ['program', 'local']],
  ['local', ['person']],
]);

/** Without these a scan could not be found, ordered or checked, so they are written even where a profile hides them. */
const ESSENTIAL = /^(fixity|originalName|relat|event(Detail|Outcome)|linking(Agent|Object)Identifier)/;

/** The profile's way of saying a term, or nothing where it has none. */
export function termFor(unit: Unit | undefined, term: string): string | undefined {
  const { vocabulary, pattern, replacements } = unit?.narrowing?.rule ?? {};
  if (!unit || !(vocabulary ?? pattern ?? replacements)) return term;
  for (const candidate of [term, ...(SYNONYMS.get(term) ?? [])]) {
    const finding = checkValue(unit, candidate);
    if (!finding || finding.replacement) return finding?.replacement?.text ?? candidate;
  }
  return undefined;
}

function conformValue(
  value: DraftValue,
  unit: Unit,
  parent: Unit,
  category: Category | undefined,
): DraftValue[] {
  if (typeof value !== 'string') return [unit.kind === 'xml' ? value : conform(value, unit, category)];
  // An identifier's type must stay the same at both ends of a link.
  const isIdentifierType = (parent.identifies ?? parent.linksTo) && unit.name.endsWith('Type');
  if (isIdentifierType || (unit.kind !== 'term' && unit.name !== 'formatName')) return [value];
  // A true value that the profile refuses shows as a problem; a false one would not.
  const term = termFor(unit, value) ?? (unit.name.endsWith('Role') ? undefined : value);
  return term === undefined ? [] : [term];
}

/** A draft written for PREMIS 3 in standard terms, as this unit's version and profile would have it. */
export function conform(draft: Draft, unit: Unit, category?: Category): Draft {
  const entries = Object.entries(draft).flatMap(([name, given = []]) => {
    const child = unit.child.get(name) ?? renamedChild(unit, name);
    if (!child || (isHidden(child, category) && !ESSENTIAL.test(child.name))) return [];
    const values: DraftValue[] = [given].flat();
    const kept = mayRepeat(child) || child.linksTo ? values : values.slice(0, 1);
    return [[child.name, kept.flatMap((value) => conformValue(value, child, unit, category))] as const];
  });
  return Object.fromEntries(entries);
}
