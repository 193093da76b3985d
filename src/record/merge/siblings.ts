import type { Unit } from '#dictionary/unit.ts';
import { addTo, groupBy } from '#record/group.ts';
import { align } from './align.ts';
import type { Side, Three } from './conflict.ts';
import type { Part } from './part.ts';

/** One child of the merged element, in each of the three states that have it. */
export type Row = Three<Part | undefined>;

/** The order of an amdSec, and of a METS file's top level. */
const METS_ORDER = [
  'metsHdr',
  'dmdSec',
  'amdSec',
  'mdSec',
  'fileSec',
  'structMap',
  'techMD',
  'rightsMD',
  'sourceMD',
  'digiprovMD',
];

/** The order of the old siblings as one side left it, with those that it removed where they were. */
function orderAfter(olds: readonly Part[], news: readonly Part[], partners: Map<Part, Part>): Part[] {
  const places = new Map(news.map((part, index) => [part, index]));
  const placeOf = (old: Part) => places.get(partners.get(old) ?? old) ?? 0;
  const moved = olds.filter((old) => partners.has(old)).toSorted((a, b) => placeOf(b) - placeOf(a));
  return olds.map((old) => (partners.has(old) && moved.pop()) || old);
}

/** What one side added, by the old sibling that it follows. */
function additions(news: readonly Part[], partners: Map<Part, Part>): Map<Part | undefined, Part[]> {
  const origins = new Map(Array.from(partners, ([old, now]) => [now, old]));
  const added = new Map<Part | undefined, Part[]>();
  let anchor: Part | undefined;
  for (const part of news) {
    if (origins.has(part)) anchor = origins.get(part);
    else addTo(added, anchor, part);
  }
  return added;
}

/** Pairs what both sides added where it is the same thing, or where there is room for only one. */
function counterparts(theirs: Part[], mine: Part[], isSingle: (name: string) => boolean): Map<Part, Part> {
  const pairs = new Map<Part, Part>();
  const taken = new Set<Part>();
  const signs = [
    (part: Part) => part.gist,
    // An agent that a wrapper repeats has a section of its own each time.
    (part: Part) => (part.entity || !part.identity?.includes(' agent ') ? part.identity : undefined),
    (part: Part) => (isSingle(part.name) ? part.name : undefined),
  ];
  for (const signOf of signs) {
    const waiting = groupBy(mine.filter((part) => !taken.has(part)).toReversed(), signOf);
    waiting.delete(undefined);
    for (const part of theirs) {
      const own = pairs.has(part) ? undefined : waiting.get(signOf(part))?.pop();
      if (!own) continue;
      pairs.set(part, own);
      taken.add(own);
    }
  }
  return pairs;
}

/** Additions from two sides can meet out of order. Siblings that were out of order already are left so. */
function inSchemaOrder(rows: Row[], sides: Three<Part[]>, unit: Unit | undefined): Row[] {
  const rankOf = (name = '') =>
    unit ? unit.child.get(name)?.rank : METS_ORDER.includes(name) ? METS_ORDER.indexOf(name) : undefined;
  const isOrdered = (parts: readonly Part[]) =>
    parts.flatMap(({ name }) => rankOf(name) ?? []).every((rank, at, all) => rank >= (all[at - 1] ?? 0));
  if (!isOrdered(sides.mine) || !isOrdered(sides.theirs)) return rows;
  // A comment stays before what it stands before.
  let rank = Number.MAX_SAFE_INTEGER;
  return rows
    .toReversed()
    .map((row) => ({ row, rank: (rank = rankOf((row.mine ?? row.theirs)?.name) ?? rank) }))
    .toReversed()
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ row }) => row);
}

/**
 * Lines up an element's children across its three states.
 * @param chooseOrder asked if both sides moved them, and differently.
 */
export function rowsOf(
  sides: Three<Part[]>,
  unit: Unit | undefined,
  isSingle: (name: string) => boolean,
  chooseOrder: () => Side,
): Row[] {
  const { base } = sides;
  const partners = { mine: align(base, sides.mine), theirs: align(base, sides.theirs) };
  const orders = {
    mine: orderAfter(base, sides.mine, partners.mine),
    theirs: orderAfter(base, sides.theirs, partners.theirs),
  };
  const isSame = (a: readonly Part[], b: readonly Part[]) => a.every((part, at) => part === b[at]);
  const isMine = isSame(orders.theirs, base) || isSame(orders.theirs, orders.mine);
  const order = orders[isMine ? 'mine' : isSame(orders.mine, base) ? 'theirs' : chooseOrder()];

  const [mine, theirs] = [additions(sides.mine, partners.mine), additions(sides.theirs, partners.theirs)];
  const pairs = counterparts([...theirs.values()].flat(), [...mine.values()].flat(), isSingle);
  const paired = new Set(pairs.values());
  const rows = [undefined, ...order].flatMap((old): Row[] => [
    ...(old ? [{ base: old, mine: partners.mine.get(old), theirs: partners.theirs.get(old) }] : []),
    ...(theirs.get(old) ?? []).map((part) => ({ base: undefined, mine: pairs.get(part), theirs: part })),
    ...(mine.get(old) ?? [])
      .filter((part) => !paired.has(part))
      .map((part) => ({ base: undefined, mine: part, theirs: undefined })),
  ]);
  return inSchemaOrder(
    rows.filter((row) => row.mine ?? row.theirs),
    sides,
    unit,
  );
}
