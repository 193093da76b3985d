import { Parameters, type Database } from '#server/database/database.ts';
import type {
  EntityFilter,
  EntityQuery,
  EntityRow,
  Page,
  Paging,
  Selected,
  ValueCount,
} from '#storage/adapter.ts';
import { BUILT_IN, DERIVED } from '#storage/columns.ts';
import { FACET_COLUMNS, labelOf, type Held } from './columns.ts';
import { conditionsOf, talliedShapes, wholeCondition, type Conditions } from './filter.ts';
import { placesOf } from './places.ts';
import { pageClause } from './records.ts';
import { fromSql, optionalFromSql } from './text.ts';

interface Fields extends Pick<Held, 'cells'> {
  readonly id: string;
  readonly name: string;
  readonly revision: string;
  readonly position: number;
  readonly body: string;
}

const NO_DETAILS = { date: '', outcome: '', identifiers: [], links: [] };

export function findEntities(database: Database, query: EntityQuery): Promise<Page<EntityRow>> {
  const labels = (query.columns ?? []).map((column) => [column, labelOf(column)] as const);
  function rowOf({ id, name, revision, position, body, cells }: Fields): EntityRow {
    const values = labels.flatMap(([column, label]) => {
      const held = column === BUILT_IN.record ? [name] : cells[label];
      return held ? [[column, held.map(fromSql)] as const] : [];
    });
    const own: Omit<EntityRow, 'position' | 'values'> = JSON.parse(body);
    return {
      ...own,
      ...(query.valuesOnly && NO_DETAILS),
      recordId: fromSql(id),
      recordName: fromSql(name),
      revision,
      position,
      values: Object.fromEntries(values),
    };
  }
  return database.reading(async (snapshot) => {
    const { rows: places, total } = await placesOf(snapshot, await conditionsOf(snapshot, query), query);
    if (places.length === 0) return { rows: [], total };
    const rows = await snapshot.query<Fields>(
      `select found.* from unnest($1::integer[], $2::integer[]) with ordinality place (record, position, number),
       lateral (
         select r.id, r.name, r.revision, e.position, e.body, ${labels.length > 0 ? 'e.cells || s.cells' : "'{}'::jsonb"} as cells
         from entities e join records r on r.serial = e.record join shapes s using (shape)
         where e.record = place.record and e.position = place.position limit 1) found
       order by place.number`,
      [places.map(({ record }) => record), places.map(({ position }) => position)],
    );
    return { rows: rows.map(rowOf), total };
  });
}

export function selectEntities(database: Database, filter: EntityFilter): Promise<Selected[]> {
  return database.reading(async (snapshot) => {
    const given = new Parameters();
    const rows = await snapshot.query<Selected>(
      `select r.id as "recordId", r.revision, positions from (
         select record, json_agg(position order by position) as positions from entities e
         where ${wholeCondition(await conditionsOf(snapshot, filter), given)} group by record) chosen
       join records r on r.serial = record order by record`,
      given.values,
    );
    return rows.map((row) => ({ ...row, recordId: fromSql(row.recordId) }));
  });
}

/** Gives `value` and `count` for each distinct value in the `list` of each row of a table, or null for none. */
const spread = (table: string) => `select value, count from ${table} listed
  left join lateral (select distinct jsonb_array_elements_text(list) as value) each on true`;

/** A query for pairs of `value` and `count`, in which a value may come several times. */
function partialCounts(conditions: Conditions, column: string, given: Parameters): string {
  if (column === DERIVED.register && !conditions.onRows)
    return `select nullif(register, '') as value, count from register_tallies
      where shape in (select shape from shapes s where ${conditions.onShapes(given)})`;
  const groupedBy = (field: string) =>
    `(select ${field}, count(*) from entities e where ${wholeCondition(conditions, given)} group by 1)`;
  if (column === BUILT_IN.record)
    return `select name as value, count from ${groupedBy('record')} counted join records on serial = record`;
  const list = `cells -> ${given.add(labelOf(column), 'text')} as list`;
  if (!FACET_COLUMNS.has(column)) return spread(groupedBy(list));
  const shapes = conditions.onRows
    ? `${groupedBy('shape')} counted join shapes using (shape)`
    : `${talliedShapes(conditions, given)} s`;
  return spread(`(select ${list}, sum(count) as count from ${shapes} group by 1)`);
}

export function countValues(
  database: Database,
  filter: EntityFilter,
  column: string,
  paging: Paging,
): Promise<Page<ValueCount>> {
  return database.reading(async (snapshot) => {
    const given = new Parameters();
    const [page] = await snapshot.query<{ total: number; rows: ValueCount[] | null }>(
      `with counts as materialized (
         select value collate "C", sum(count)::integer as count
         from (${partialCounts(await conditionsOf(snapshot, filter), column, given)}) parts group by 1 having sum(count) > 0)
       select (select count(*)::integer from counts) as total, (select json_agg(page) from (
         select * from counts order by count desc, value nulls first ${pageClause(paging)}) page) as rows`,
      given.values,
    );
    const rows = (page?.rows ?? []).map(({ value, count }) => ({
      value: optionalFromSql(value) ?? null,
      count,
    }));
    return { rows, total: page?.total ?? 0 };
  });
}
