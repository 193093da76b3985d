import type { EntityKind } from '#dictionary/definition.ts';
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

const newColumn = () => new ColumnBuilder();

/** The columns of the entities of one kind. */
class TableBuilder {
  private readonly columns = new Map<string, ColumnBuilder>();
  private readonly positions: number[] = [];
  private readonly hashes = { identifiers: new Set<number>(), links: new Set<number>() };

  add({ position, title, date, outcome, identifiers, links, values, lent }: EntitySummary): void {
    const row = this.positions.push(position) - 1;
    const set = (name: string, own: readonly string[]) =>
      remembered(this.columns, name, newColumn).set(row, own);
    for (const name in values) set(name, values[name] ?? []);
    set(BUILT_IN.title, [title]);
    set(
      BUILT_IN.identifier,
      identifiers.map(({ value }) => value),
    );
    set(OWN.details, [JSON.stringify([date, outcome, packed(identifiers), packed(links)])]);
    if (lent) set(OWN.lent, [JSON.stringify(lent)]);
    for (const identifier of identifiers) this.hashes.identifiers.add(hashOf(identifier));
    for (const link of links) this.hashes.links.add(hashOf(link));
  }

  finish(): [string, Part][] {
    const { columns, positions, hashes } = this;
    const numbers = (list: Iterable<number>): Part => ({ text: '', codes: new Uint32Array(list) });
    return [
      ...Array.from(columns, ([name, builder]): [string, Part] => [name, builder.finish(positions.length)]),
      [OWN.position, numbers(positions)],
      [OWN.identifiers, numbers(hashes.identifiers)],
      [OWN.links, numbers(hashes.links)],
    ];
  }
}

export interface SegmentContents<Row extends RecordRow> {
  readonly records: readonly SegmentRecord<Row>[];
  readonly parts: ReadonlyMap<string, Part>;
}

/** Turns records' summaries into columns, a few at a time. */
export class SegmentBuilder<Row extends RecordRow> {
  readonly records: SegmentRecord<Row>[] = [];
  entities = 0;
  private readonly tables = new Map<EntityKind, TableBuilder>();

  add({ row, entities }: Indexed<Row>): void {
    const counts = { object: 0, event: 0, agent: 0, rights: 0 };
    for (const entity of entities) {
      remembered(this.tables, entity.kind, () => new TableBuilder()).add(entity);
      counts[entity.kind]++;
    }
    this.entities += entities.length;
    this.records.push({ row, counts });
  }

  finish(): SegmentContents<Row> {
    const parts = new Map<string, Part>();
    for (const [kind, table] of this.tables)
      for (const [name, part] of table.finish()) parts.set(partName(kind, name), part);
    return { records: this.records, parts };
  }
}

export function segmentContents<Row extends RecordRow>(
  indexed: Iterable<Indexed<Row>>,
): SegmentContents<Row> {
  const builder = new SegmentBuilder<Row>();
  for (const one of indexed) builder.add(one);
  return builder.finish();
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
