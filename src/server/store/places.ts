import { Parameters, type Queryable } from '#server/database/database.ts';
import type { EntityQuery, Page } from '#storage/adapter.ts';
import { BUILT_IN } from '#storage/columns.ts';
import { FACET_COLUMNS, INDEXED, labelOf } from './columns.ts';
import { talliedShapes, wholeCondition, type Conditions } from './filter.ts';
import type { Place } from './lending.ts';
import { countOf, pageClause } from './records.ts';

/* Finds which entities are on a page, and how many match in all. */

type Window = Required<Pick<EntityQuery, 'offset' | 'limit'>>;

interface Tally {
  readonly shape: string;
  readonly count: number;
  /** Its sort key, when sorting by a facet. */
  readonly key: string | null;
}

/** Up to this many rows are quicker to gather and sort than to come across in an ordered index. */
export const THRESHOLDS = {
  /** From an index alone. */
  collected: 20_000,
  /** Where each must be fetched for its key. */
  fetched: 3000,
};

const sum = (numbers: readonly number[]) => numbers.reduce((total, each) => total + each, 0);
const directionOf = ({ descending }: EntityQuery) => (descending ? 'desc' : 'asc');
const shapesIn = (tallies: readonly Tally[]) => [tallies.map(({ shape }) => shape)];

/** Looks at every match once. Its cost follows their number. */
async function byCollecting(
  snapshot: Queryable,
  conditions: Conditions,
  query: EntityQuery,
): Promise<Page<Place>> {
  const { sort } = query;
  const given = new Parameters();
  const [key, join] =
    sort === undefined
      ? ['null::text', '']
      : sort === BUILT_IN.record
        ? ['r.name_key', 'join records r on r.serial = e.record']
        : FACET_COLUMNS.has(sort)
          ? [`sorted.keys ->> ${given.add(sort, 'text')}`, 'join shapes sorted using (shape)']
          : [`e.keys ->> ${given.add(labelOf(sort), 'text')}`, ''];
  const [page] = await snapshot.query<{ total: number; rows: Place[] | null }>(
    `with found as materialized (
       select e.record, e.position, (${key}) collate "C" as key from entities e ${join}
       where ${wholeCondition(conditions, given)})
     select (select count(*)::integer from found) as total, (select json_agg(page) from (
       select record, position from found
       order by key ${directionOf(query)} nulls last, record, position ${pageClause(query)}) page) as rows`,
    given.values,
  );
  return { rows: page?.rows ?? [], total: page?.total ?? 0 };
}

/** Written so that the index of shapes cannot be used, and the one that gives the order is. */
const AMONG_SHAPES = '(e.shape = any($1::bigint[])) is true';

function inOrder(snapshot: Queryable, tallies: readonly Tally[], window: Window): Promise<Place[]> {
  const needed = window.offset + window.limit;
  const from =
    sum(tallies.map(({ count }) => Math.min(count, needed))) <= THRESHOLDS.collected
      ? `unnest($1::bigint[]) wanted (shape), lateral (
           select record, position from entities where shape = any(array[wanted.shape])
           order by shape, record, position limit ${needed}) e`
      : `entities e where ${AMONG_SHAPES}`;
  return snapshot.query(
    `select record, position from ${from} order by record, position ${pageClause(window)}`,
    shapesIn(tallies),
  );
}

/** The tallies come in the order of their keys, so those before the page are passed over by their counts alone. */
async function byFacet(
  snapshot: Queryable,
  tallies: readonly Tally[],
  { offset, limit }: Window,
): Promise<Place[]> {
  const groups = new Map<string | null, Tally[]>();
  for (const tally of tallies) if (!groups.get(tally.key)?.push(tally)) groups.set(tally.key, [tally]);
  let places: Place[] = [];
  for (const group of groups.values()) {
    const count = sum(group.map((tally) => tally.count));
    if (offset < count && places.length < limit)
      places = places.concat(await inOrder(snapshot, group, { offset, limit: limit - places.length }));
    offset = Math.max(0, offset - count);
  }
  return places;
}

async function byIndex(
  snapshot: Queryable,
  tallies: readonly Tally[],
  field: string,
  direction: string,
  window: Window,
) {
  const having = (test: string) => `entities e where ${AMONG_SHAPES} and ${field} ${test}`;
  const select = (test: string, order: string, part: Window) =>
    snapshot.query<Place>(
      `select record, position from ${having(test)} order by ${order} record, position ${pageClause(part)}`,
      shapesIn(tallies),
    );
  const keyed = await select('is not null', `${field} ${direction},`, window);
  if (keyed.length === window.limit) return keyed;
  // Rows without a value are not in the index, and come last.
  const before =
    keyed.length > 0 ? window.offset : await countOf(snapshot, having('is not null'), shapesIn(tallies));
  return keyed.concat(
    await select('is null', '', { offset: window.offset - before, limit: window.limit - keyed.length }),
  );
}

function byRecordName(snapshot: Queryable, tallies: readonly Tally[], direction: string, window: Window) {
  return snapshot.query<Place>(
    `select record, position from records r, lateral (
       select record, position from entities e where record = r.serial and ${AMONG_SHAPES} offset 0) e
     order by r.name_key ${direction}, record, position ${pageClause(window)}`,
    shapesIn(tallies),
  );
}

export async function placesOf(
  snapshot: Queryable,
  conditions: Conditions,
  query: EntityQuery,
): Promise<Page<Place>> {
  if (conditions.onRows) return byCollecting(snapshot, conditions, query);
  const { sort, offset = 0 } = query;
  const direction = directionOf(query);
  const given = new Parameters();
  const tallies = await snapshot.query<Tally>(
    `select shape::text, count, (keys ->> ${given.add(sort === undefined ? null : labelOf(sort), 'text')}) collate "C" as key
     from ${talliedShapes(conditions, given)} s order by key ${direction} nulls last`,
    given.values,
  );
  const total = sum(tallies.map(({ count }) => count));
  const window = { offset, limit: Math.min(query.limit, total - offset) };
  if (window.limit <= 0) return { rows: [], total };
  if (sort === undefined || FACET_COLUMNS.has(sort))
    return { rows: await byFacet(snapshot, tallies, window), total };
  const field = INDEXED.get(sort)?.field;
  if (total > THRESHOLDS.fetched && field)
    return { rows: await byIndex(snapshot, tallies, field, direction, window), total };
  if (total > THRESHOLDS.fetched && sort === BUILT_IN.record)
    return { rows: await byRecordName(snapshot, tallies, direction, window), total };
  const onRows = (more: Parameters) => `e.shape = any(${more.add(shapesIn(tallies)[0], 'bigint[]')})`;
  return byCollecting(snapshot, { ...conditions, onRows }, query);
}
