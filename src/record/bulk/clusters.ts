import { groupBy } from '#record/group.ts';

export interface Spelling {
  readonly value: string;
  readonly count: number;
}

/** `form` overlooks case, accents, punctuation, spaces and word order; `typing` one wrong letter as well. */
export type Likeness = 'form' | 'typing';

/** One letter is too much of a shorter word: `pass` is not `past`. */
const SHORTEST_MISTYPED = 6;
/** Longer values are notes and paths, and each of their letters would cost a key. */
const LONGEST_MISTYPED = 60;

function wordsOf(value: string): string[] {
  // Only the accents of European scripts go. In others, such marks are vowels.
  const plain = value.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  return plain.toLowerCase().match(/[\p{L}\p{M}\p{N}\p{So}]+/gu) ?? [];
}

/** Values are alike if they share a key. */
function keysOf(value: string, likeness: Likeness): string[] {
  const words = wordsOf(value);
  if (words.length === 0) return [];
  const joined = words.join('');
  const keys = [joined, words.toSorted().join(' ')];
  const isWord = joined.length >= SHORTEST_MISTYPED && joined.length <= LONGEST_MISTYPED;
  // A letter that is missing, added, wrong or swapped with the next is undone by dropping one from each.
  if (likeness === 'typing' && isWord)
    for (let at = 0; at < joined.length; at++) keys.push(joined.slice(0, at) + joined.slice(at + 1));
  return keys;
}

function join(spellings: readonly Spelling[], likeness: Likeness): Spelling[][] {
  const leaders = new Map<Spelling, Spelling>();
  const leaderOf = (spelling: Spelling): Spelling => {
    let leader = spelling;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== spelling) leaders.set(spelling, leader);
    return leader;
  };
  const firstWith = new Map<string, Spelling>();
  for (const spelling of spellings) {
    for (const key of keysOf(spelling.value, likeness)) {
      const other = firstWith.get(key);
      if (!other) firstWith.set(key, spelling);
      else if (leaderOf(other) !== leaderOf(spelling)) leaders.set(leaderOf(spelling), leaderOf(other));
    }
  }
  return [...groupBy(spellings, leaderOf).values()];
}

const total = (cluster: readonly Spelling[]) => cluster.reduce((sum, { count }) => sum + count, 0);

/** Groups of values that may be spellings of one, the largest first, each led by its commonest. */
export function clustersOf(spellings: readonly Spelling[], likeness: Likeness): Spelling[][] {
  // Numbers must always agree: page 12 is no misspelling of page 13.
  const byNumbers = groupBy(spellings, ({ value }) => value.match(/\p{N}+/gu)?.join());
  return [...byNumbers.values()]
    .filter((group) => group.length > 1)
    .flatMap((group) => join(group, likeness))
    .filter((cluster) => cluster.length > 1)
    .map((cluster) => cluster.toSorted((a, b) => b.count - a.count))
    .toSorted((a, b) => total(b) - total(a));
}
