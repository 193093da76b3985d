import { ENTITY_KINDS, type EntityKind } from '#dictionary/definition.ts';
import { remembered } from '#record/group.ts';
import type { Identity } from '#record/links.ts';
import type { Counts } from '#record/record.ts';
import type { EntitySummary, RecordRow } from '#storage/adapter.ts';
import { BUILT_IN } from '#storage/columns.ts';
import { ColumnBuilder, valuesIn, type Column, type Part } from './column.ts';

/** The parts that are not columns of values. */
export const OWN = {
  position: '#position',
  /** `Details` as JSON. */
  details: '#details',
  /** What an entity lends, as JSON. */
  lent: '#lent',
  /** Only `codes`: a hash of every identifier, or link, of the segment. */
  identifiers: '#identifiers',
  links: '#links',
} as const;

export type Details = Pick<EntitySummary, 'date' | 'outcome' | 'identifiers' | 'links'>;

export const partName = (kind: EntityKind, column: string) => `${kind} ${column}`;

export interface SegmentRecord<Row extends RecordRow = RecordRow> {
  readonly row: Row;
  /** How many rows of each kind are its. They follow those of the record before it. */
  readonly counts: Counts;
}

/** The summaries of some records, by column. It never changes: a record written again is in a later segment. */
export interface Segment<Row extends RecordRow = RecordRow> {
  readonly records: readonly SegmentRecord<Row>[];
  readonly partNames: ReadonlySet<string>;
  /** Gives nothing if the segment has been dropped meanwhile. */
  load(name: string): Promise<Part | undefined>;
}

export interface Indexed<Row extends RecordRow = RecordRow> {
  readonly row: Row;
  readonly entities: readonly EntitySummary[];
}

export function hashOf({ value }: Identity): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < value.length; index++)
    hash = Math.imul(hash ^ value.charCodeAt(index), 0x1000193);
  // Thirty bits stay a small integer, which a Set finds quickest.
  return hash >>> 2;
}

const packed = (identities: readonly Identity[]) =>
  identities.map(({ kind, value, type }) => [kind, value, type]);

export function detailsIn(cell: string): Details {
  type Packed = [Identity['kind'], string, string | null][];
  const [date, outcome, ...lists]: [string, string, Packed, Packed] = JSON.parse(cell);
  const [identifiers = [], links = []] = lists.map((list) =>
    list.map(([kind, value, type]) => ({ kind, type: type ?? undefined, value })),
  );
  return { date, outcome, identifiers, links };
}

function partsOf(kind: EntityKind, entities: readonly EntitySummary[]): [string, Part][] {
  const builders = new Map<string, ColumnBuilder>();
  const fresh = () => new ColumnBuilder(entities.length);
  const column = (name: string) => remembered(builders, name, fresh);
  const hashes = { identifiers: new Set<number>(), links: new Set<number>() };
  entities.forEach(({ title, date, outcome, identifiers, links, values, lent }, row) => {
    for (const name in values) column(name).set(row, values[name] ?? []);
    column(BUILT_IN.title).set(row, [title]);
    column(BUILT_IN.identifier).set(
      row,
      identifiers.map(({ value }) => value),
    );
    column(OWN.details).set(row, [JSON.stringify([date, outcome, packed(identifiers), packed(links)])]);
    if (lent) column(OWN.lent).set(row, [JSON.stringify(lent)]);
    for (const identifier of identifiers) hashes.identifiers.add(hashOf(identifier));
    for (const link of links) hashes.links.add(hashOf(link));
  });
  const numbers = (name: string, list: Iterable<number>): [string, Part] => [
    partName(kind, name),
    { text: '', codes: new Uint32Array(list) },
  ];
  return [
    ...Array.from(builders, ([name, builder]): [string, Part] => [partName(kind, name), builder.finish()]),
    numbers(
      OWN.position,
      entities.map(({ position }) => position),
    ),
    numbers(OWN.identifiers, hashes.identifiers),
    numbers(OWN.links, hashes.links),
  ];
}

/** Turns records' summaries into columns. */
export function segmentContents<Row extends RecordRow>(indexed: readonly Indexed<Row>[]) {
  const byKind: Record<EntityKind, EntitySummary[]> = { object: [], event: [], agent: [], rights: [] };
  const records = indexed.map(({ row, entities }): SegmentRecord<Row> => {
    const counts = { object: 0, event: 0, agent: 0, rights: 0 };
    for (const entity of entities) {
      byKind[entity.kind].push(entity);
      counts[entity.kind]++;
    }
    return { row, counts };
  });
  const parts = new Map(
    ENTITY_KINDS.flatMap((kind) => (byKind[kind].length > 0 ? partsOf(kind, byKind[kind]) : [])),
  );
  return { records, parts };
}

/** A segment that is held in memory, for a store that keeps no columns of its own. */
export function segmentOf<Row extends RecordRow>(indexed: readonly Indexed<Row>[]): Segment<Row> {
  const { records, parts } = segmentContents(indexed);
  return { records, partNames: new Set(parts.keys()), load: async (name) => parts.get(name) };
}

/** One row as it was before it became columns, given all the columns of its kind. */
export function summaryAt(
  kind: EntityKind,
  columns: ReadonlyMap<string, Column>,
  row: number,
): EntitySummary {
  const cell = (name: string) => columns.get(name)?.cellAt(row) ?? '';
  const isValue = (name: string) =>
    name[0] !== '#' && name !== BUILT_IN.title && name !== BUILT_IN.identifier;
  const names = [...columns.keys()].filter((name) => isValue(name) && cell(name));
  return {
    kind,
    position: columns.get(OWN.position)?.codes[row] ?? 0,
    title: cell(BUILT_IN.title),
    ...detailsIn(cell(OWN.details)),
    values: Object.fromEntries(names.map((name) => [name, valuesIn(cell(name))])),
    lent: cell(OWN.lent) ? JSON.parse(cell(OWN.lent)) : undefined,
  };
}
