import { remembered } from '#record/group.ts';
import type {
  EntityFilter,
  EntityQuery,
  EntityRow,
  EntitySummary,
  Page,
  Paging,
  RecordQuery,
  RecordRow,
  Selected,
  ValueCount,
} from '#storage/adapter.ts';
import { LENT_COLUMNS } from '#storage/columns.ts';
import { pageOf, sortedRecords } from '#storage/queries.ts';
import { columnsOf, countsOf, hitsOf, countIn, orderOf, rowsOf, type Hits, type Masks } from './hits.ts';
import { columnsWithLoans } from './loans.ts';
import { masksOf } from './matching.ts';
import type { PartialOrder } from './partial-order.ts';
import { OWN, summaryAt, type Segment } from './segment.ts';
import { ColumnCache, eachRow, Outdated, shelve, type Entry, type Shelved, type Table } from './table.ts';

/** Beyond this many rows, columns are not made ready for a sort that may never come. */
const MOST_ROWS_PREPARED = 250_000;
/** It waits for the rows and the facets to be drawn, and then keeps its tasks short. */
const PREPARING = { afterMs: 300, tables: 2 };

/** What has been worked out since the catalogue last changed. The last answers serve the pages that follow. */
interface Known<Row extends RecordRow> {
  entries?: Entry<Row>[];
  loans?: Promise<void>;
  records?: { readonly query: string; readonly rows: readonly Row[] };
  hits?: {
    readonly filter: string;
    readonly masks: Masks;
    readonly hits: Hits;
    sorted?: { readonly by: string; readonly order: PartialOrder };
  };
  readonly prepared: Set<string>;
}

/** Answers a store's queries from segments of summaries, for adapters that have no database to ask. */
export class Catalogue<Row extends RecordRow = RecordRow> {
  private readonly entries = new Map<string, Entry<Row>>();
  private readonly shelves = new Map<Segment<Row>, Shelved<Row>>();
  private readonly cache = new ColumnCache();
  private known: Known<Row> = { prepared: new Set() };

  /** Its records take the place of any with their ids. A row that `isDeletion` is kept, and matches nothing. */
  add(segment: Segment<Row>): void {
    const shelved = shelve(segment, this.cache);
    this.shelves.set(segment, shelved);
    segment.records.forEach(({ row, counts }, slot) => {
      this.remove(row.id);
      this.entries.set(row.id, { row, counts, shelved, slot });
    });
    this.known = { prepared: new Set() };
  }

  remove(id: string): void {
    const entry = this.entries.get(id);
    if (!entry) return;
    const { shelved, slot } = entry;
    this.entries.delete(id);
    for (const { live, starts } of shelved.tables) live.fill(0, starts[slot], starts[slot + 1]);
    if (--shelved.current === 0) {
      for (const table of shelved.tables) table.release();
      this.shelves.delete(shelved.segment);
    }
    this.known = { prepared: new Set() };
  }

  rowOf(id: string): Row | undefined {
    return this.entries.get(id)?.row;
  }

  segmentOf(id: string): Segment<Row> | undefined {
    return this.entries.get(id)?.shelved.segment;
  }

  /** How many of a segment's records it still answers for. */
  currentIn(segment: Segment<Row>): number {
    return this.shelves.get(segment)?.current ?? 0;
  }

  deletedRows(): Row[] {
    return [...this.entries.values()].flatMap(({ row }) => (row.isDeletion ? row : []));
  }

  /** A record's summaries as they were given. */
  async entitiesOf(id: string): Promise<EntitySummary[]> {
    const entry = this.entries.get(id);
    const entities: EntitySummary[] = [];
    for (const table of entry?.shelved.tables ?? []) {
      const named = table.columnNames().map(async (name) => [name, await table.ownColumn(name)] as const);
      const columns = new Map(await Promise.all(named));
      eachRow(table, entry?.slot ?? 0, (row) => entities.push(summaryAt(table.kind, columns, row)));
    }
    return entities.sort((a, b) => a.position - b.position);
  }

  listRecords({ offset, limit, ...query }: RecordQuery): Page<Row> {
    const key = JSON.stringify(query);
    if (this.known.records?.query === key) return pageOf(this.known.records.rows, { offset, limit });
    const all = this.inOrder().map(({ row }) => row);
    const rows = sortedRecords(all, limit === 0 ? { ...query, sort: 'serial' } : query);
    if (limit > 0) this.known.records = { query: key, rows };
    return pageOf(rows, { offset, limit });
  }

  findEntities(query: EntityQuery): Promise<Page<EntityRow>> {
    const { sort, descending = false, columns = [], offset = 0, limit } = query;
    return this.consistently(async () => {
      await this.lend(query, [sort ?? '', ...columns]);
      if (limit === 0) return { rows: [], total: countIn(await this.masks(query)) };
      const found = await this.hits(query);
      const { masks, hits } = found;
      const end = Math.min(hits.rows.length, offset + limit);
      let page = Array.from({ length: end - offset }, (_, index) => offset + index);
      if (sort) {
        const by = `${descending} ${sort}`;
        if (found.sorted?.by !== by)
          found.sorted = { by, order: await orderOf(hits, masks, sort, descending) };
        page = found.sorted.order.slice(offset, end);
      }
      const rows = await rowsOf(hits, page, query);
      if (query.valuesOnly) void this.prepare(this.tables(query), columns).catch(() => undefined);
      return { rows, total: hits.rows.length };
    });
  }

  selectEntities(filter: EntityFilter): Promise<Selected[]> {
    return this.consistently(async () => {
      await this.lend(filter);
      const { masks, hits } = await this.hits(filter);
      const positions = await columnsOf(masks.keys(), OWN.position);
      const selected = new Map<Entry, Selected & { positions: number[] }>();
      hits.entries.forEach((entry, hit) => {
        const { id: recordId, revision } = entry.row;
        const table = hits.tables[hit];
        const position = table && positions(table).codes[hits.rows[hit] ?? 0];
        remembered(selected, entry, () => ({ recordId, revision, positions: [] })).positions.push(
          position ?? 0,
        );
      });
      return [...selected.values()];
    });
  }

  countValues(filter: EntityFilter, column: string, paging: Paging): Promise<Page<ValueCount>> {
    return this.consistently(async () => {
      await this.lend(filter, [column]);
      return countsOf(await this.masks(filter), column, paging);
    });
  }

  /** Asks again if the catalogue changed while columns were being fetched. */
  private async consistently<T>(ask: () => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const { known } = this;
      try {
        const answer = await ask();
        // Under a steady stream of writes, an answer that is a moment old is better than none.
        if (known === this.known || attempt === 3) return answer;
      } catch (error) {
        if (!(error instanceof Outdated) || known === this.known) throw error;
      }
    }
  }

  private inOrder(): Entry<Row>[] {
    return (this.known.entries ??= [...this.entries.values()]
      .filter(({ row }) => !row.isDeletion)
      .sort((a, b) => a.row.serial - b.row.serial));
  }

  private tables({ kind }: EntityFilter): Table[] {
    return [...this.shelves.values()].flatMap(({ tables }) =>
      tables.filter((table) => !kind || table.kind === kind),
    );
  }

  private async lend(filter: EntityFilter, columns: readonly string[] = []): Promise<void> {
    const named = [...columns, ...Object.keys(filter.where ?? {}), ...(filter.searchIn ?? [])];
    if (!named.some((name) => LENT_COLUMNS.includes(name))) return;
    const { known } = this;
    await (known.loans ??= columnsWithLoans(this.tables({})).then(
      (lent) => {
        if (known !== this.known) return;
        for (const [table, own] of lent) {
          table.withLoans.clear();
          for (const [name, column] of own) table.withLoans.set(name, column);
        }
      },
      (error: unknown) => {
        known.loans = undefined;
        throw error;
      },
    ));
  }

  private async masks(filter: EntityFilter): Promise<Masks> {
    const except = filter.exceptRecord ? this.entries.get(filter.exceptRecord) : undefined;
    const masks = await masksOf(this.tables(filter), filter);
    for (const table of except?.shelved.tables ?? [])
      masks.get(table)?.fill(0, table.starts[except?.slot ?? 0], table.starts[(except?.slot ?? 0) + 1]);
    return masks;
  }

  private async hits(filter: EntityFilter): Promise<NonNullable<Known<Row>['hits']>> {
    const { kind, search, searchIn, where, identifiedBy, linkingTo, exceptRecord } = filter;
    const key = JSON.stringify([kind, search, searchIn, where, identifiedBy, linkingTo, exceptRecord]);
    const { known } = this;
    if (known.hits?.filter === key) return known.hits;
    const entries = this.inOrder();
    const masks = await this.masks(filter);
    return (known.hits = { filter: key, masks, hits: await hitsOf(entries, masks) });
  }

  /** Makes the shown columns ready for a sort or a search, a few tables in each task. */
  private async prepare(tables: readonly Table[], columns: readonly string[]): Promise<void> {
    const { known } = this;
    if (tables.reduce((sum, { size }) => sum + size, 0) > MOST_ROWS_PREPARED) return;
    const fresh = columns.filter((name) => !known.prepared.has(`${tables[0]?.kind} ${name}`));
    for (const name of fresh) known.prepared.add(`${tables[0]?.kind} ${name}`);
    if (fresh.length > 0) await new Promise((resolve) => setTimeout(resolve, PREPARING.afterMs));
    for (const name of fresh) {
      for (let start = 0; start < tables.length && known === this.known; start += PREPARING.tables) {
        await new Promise((resolve) => setTimeout(resolve));
        await Promise.all(
          tables
            .slice(start, start + PREPARING.tables)
            .map(async (table) => (await table.column(name)).sortKeys()),
        );
      }
    }
  }
}
