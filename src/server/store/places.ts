import { Parameters, type Queryable } from '#server/database/database.ts';
import type { EntityQuery, Page } from '#storage/adapter.ts';
import { BUILT_IN } from '#storage/columns.ts';
import { FACET_COLUMNS, INDEXED, labelOf } from './columns.ts';
import { wholeCondition, type Conditions } from './filter.ts';
import type { Place } from './lending.ts';
import { countOf, pageClause } from './records.ts';
import { talliedShapes, talliesOf } from './tallies.ts';

/* Finds which entities are on a page, and how many match in all. */

type Window = Required<Pick<EntityQuery, 'offset' | 'limit'>>;

interface Tally {
  readonly shape: string;
  readonly count: number;
  /** Its sort key, when sorting by a facet. */
  readonly key: string | null;
}

/** The entities of some shapes that meet the other half of a filter, if it has one. */
interface Matches extends Pick<Conditions, 'onRows'> {
  readonly snapshot: Queryable;
  readonly tallies: readonly Tally[];
}

/** Up to this many rows are quicker to gather and sort than to come across in an ordered index. */
export const THRESHOLDS = {
  /** From an index alone. */
  collected: 10_000,
  /** Where each must be fetched. */
  fetched: 3000,
};

const sum = (numbers: readonly number[]) => numbers.reduce((total, each) => total + each, 0);
const directionOf = ({ descending }: EntityQuery) => (descending ? 'desc' : 'asc');
const shapesIn = (tallies: readonly Tally[], given: Parameters) =>
  given.add(
    tallies.map(({ shape }) => shape),
    'bigint[]',
  );

/** Looks at every match once. Its cost follows their number. */
async function byCollecting(
  snapshot: Queryable,
  conditions: Conditions,
  query: EntityQuery,
): Promise<Page<Place>> {
  const { sort } = query;
  const given = new Parameters();
  function keyAndJoin(): [string, string] {
    if (sort === undefined) return ['null::text', ''];
    if (sort === BUILT_IN.record) return ['r.name_key', 'join records r on r.serial = e.record'];
    const label = given.add(labelOf(sort), 'text');
    if (FACET_COLUMNS.has(sort)) return [`sorted.keys ->> ${label}`, 'join shapes sorted using (shape)'];
    return [`e.keys ->> ${label}`, ''];
  }
  const [key, join] = keyAndJoin();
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

/** `is true` keeps the filter's own indexes out of the plan, so that the one that gives the order is used. */
function sifted({ tallies, onRows }: Matches, given: Parameters): string {
  return `entities e where (e.shape = any(${shapesIn(tallies, given)}) and ${onRows?.(given) ?? 'true'}) is true`;
}

function select({ snapshot }: Matches, from: (given: Parameters) => string, order: string, window: Window) {
  const given = new Parameters();
  return snapshot.query<Place>(
    `select record, position from ${from(given)} order by ${order} record, position ${pageClause(window)}`,
    given.values,
  );
}

function inOrder(matches: Matches, window: Window): Promise<Place[]> {
  const { tallies, onRows } = matches;
  const needed = window.offset + window.limit;
  const isFew = !onRows && sum(tallies.map(({ count }) => Math.min(count, needed))) <= THRESHOLDS.collected;
  // With `=` the shape would drop out of the order, and the index of all entities could be chosen instead.
  const firstOfEach = (given: Parameters) => `unnest(${shapesIn(tallies, given)}) wanted (shape), lateral (
    select record, position from entities where shape between wanted.shape and wanted.shape
    order by shape, record, position limit ${needed}) e`;
  return select(matches, isFew ? firstOfEach : (given) => sifted(matches, given), '', window);
}

/** The tallies come in the order of their keys, so those before the page are passed over by their counts alone. */
async function byFacet(matches: Matches, { offset, limit }: Window): Promise<Place[]> {
  const groups = new Map<string | null, Tally[]>();
  for (const tally of matches.tallies)
    if (!groups.get(tally.key)?.push(tally)) groups.set(tally.key, [tally]);
  let places: Place[] = [];
  for (const tallies of groups.values()) {
    const count = sum(tallies.map((tally) => tally.count));
    const window = { offset, limit: Math.min(limit - places.length, count - offset) };
    if (window.limit > 0) places = places.concat(await inOrder({ ...matches, tallies }, window));
    offset = Math.max(0, offset - count);
  }
  return places;
}

async function byIndex(matches: Matches, field: string, direction: string, window: Window): Promise<Place[]> {
  const having = (test: string) => (given: Parameters) => `${sifted(matches, given)} and ${field} ${test}`;
  const keyed = await select(matches, having('is not null'), `${field} ${direction},`, window);
  if (keyed.length === window.limit) return keyed;
  // Rows without a value are not in the index, and come last.
  const given = new Parameters();
  const before =
    keyed.length > 0
      ? window.offset
      : await countOf(matches.snapshot, having('is not null')(given), given.values);
  const rest = { offset: window.offset - before, limit: window.limit - keyed.length };
  return keyed.concat(await select(matches, having('is null'), '', rest));
}

function byRecordName(matches: Matches, direction: string, window: Window): Promise<Place[]> {
  const from = (given: Parameters) =>
    `records r, lateral (select record, position from ${sifted(matches, given)} and record = r.serial offset 0) e`;
  return select(matches, from, `r.name_key ${direction},`, window);
}

export async function placesOf(
  snapshot: Queryable,
  conditions: Conditions,
  query: EntityQuery,
): Promise<Page<Place>> {
  const { sort, offset = 0 } = query;
  if (query.identifiedBy || query.linkingTo) return byCollecting(snapshot, conditions, query);
  const direction = directionOf(query);
  const given = new Parameters();
  const tallies = await snapshot.query<Tally>(
    `select shape::text, count, (keys ->> ${given.add(sort === undefined ? null : labelOf(sort), 'text')}) collate "C" as key
     from ${talliedShapes(conditions, await talliesOf(snapshot, conditions), given)} s order by key ${direction} nulls last`,
    given.values,
  );
  const total = sum(tallies.map(({ count }) => count));
  const window = { offset, limit: Math.min(query.limit, total - offset) };
  if (window.limit <= 0) return { rows: [], total };

  const { onRows } = conditions;
  const matches = { snapshot, tallies, onRows };
  // Walking an index fetches each row that the other half has to test, so it pays only if many pass.
  const isMany = total > THRESHOLDS.fetched * (onRows ? 20 : 1);
  if ((sort === undefined || FACET_COLUMNS.has(sort)) && (isMany || !onRows))
    return { rows: await byFacet(matches, window), total };
  const field = sort && INDEXED.get(sort)?.field;
  if (isMany && field) return { rows: await byIndex(matches, field, direction, window), total };
  if (isMany && sort === BUILT_IN.record)
    return { rows: await byRecordName(matches, direction, window), total };
  return byCollecting(snapshot, conditions, query);
}
