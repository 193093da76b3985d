import type { PlacedValue } from '#record/diff.ts';

export type Side = 'mine' | 'theirs';

/** Something that two people changed in different ways. */
export interface Conflict {
  /** The same for as long as neither side changes it again, so that a choice cannot reach what was not seen. */
  readonly key: string;
  /** The entity that it is in, if any. */
  readonly subject: string | undefined;
  readonly label: string;
  /** The values in which the two differ, and what those were; nothing for a side on which it is absent. */
  readonly base: readonly PlacedValue[] | undefined;
  readonly mine: readonly PlacedValue[] | undefined;
  readonly theirs: readonly PlacedValue[] | undefined;
}

/** By the keys of conflicts. */
export type Choices = Readonly<Record<string, Side>>;

export interface Merge {
  /** Where a conflict has no choice yet, it holds mine. */
  readonly text: string;
  /** Chosen or not. */
  readonly conflicts: readonly Conflict[];
}

export type Three<T> = Readonly<Record<'base' | Side, T>>;

/** A short key for long texts: two 32-bit hashes and a length. */
export function keyOf(...texts: readonly (string | undefined)[]): string {
  const text = JSON.stringify(texts);
  let [first, second] = [0x811c9dc5, 0];
  for (let index = 0; index < text.length; index++) {
    first = Math.imul(first ^ text.charCodeAt(index), 0x01000193);
    second = Math.imul(second, 65_599) + text.charCodeAt(index);
  }
  return [first >>> 0, second >>> 0, text.length].map((number) => number.toString(36)).join('-');
}

/** Leaves out the values that both sides agree on. */
export function differing({ base, mine, theirs }: Three<readonly PlacedValue[] | undefined>) {
  const sign = ({ path, value }: PlacedValue) => `${path} ${value}`;
  const [ours, others] = [new Set(mine?.map(sign)), new Set(theirs?.map(sign))];
  const isDisputed = (value: PlacedValue) => !(ours.has(sign(value)) && others.has(sign(value)));
  const disputed = { mine: mine?.filter(isDisputed), theirs: theirs?.filter(isDisputed) };
  if (!disputed.mine?.length && !disputed.theirs?.length) return { base, mine, theirs };
  return { ...disputed, base: base?.filter(isDisputed) };
}

/** The side that changed; or nothing, if both did and disagree. */
export function changedSide<T>({ base, mine, theirs }: Three<T>): Side | undefined {
  if (theirs === base || theirs === mine) return 'mine';
  return mine === base ? 'theirs' : undefined;
}

export function eachOf<T, U>(three: Three<T>, change: (one: T) => U): Three<U> {
  return { base: change(three.base), mine: change(three.mine), theirs: change(three.theirs) };
}
