import type { Identity } from '#record/links.ts';
import { Parameters, type Queryable } from '#server/database/database.ts';
import type { EntityFilter } from '#storage/adapter.ts';
import { BUILT_IN } from '#storage/columns.ts';
import { DIGEST_COLUMN, FACET_COLUMNS, isHexadecimal, labelOf } from './columns.ts';
import { mentionOf } from './index-entities.ts';
import { toSql } from './text.ts';

/** A filter in two halves: one that is answered from shapes, and one that has to look at entities. */
export interface Conditions {
  /** On `shapes s`. */
  readonly onShapes: (given: Parameters) => string;
  /** On `entities e`. Absent where the shapes say it all. */
  readonly onRows: ((given: Parameters) => string) | undefined;
}

type Condition = (given: Parameters) => string;

const joined =
  (word: 'and' | 'or', conditions: readonly Condition[]): Condition =>
  (given) =>
    conditions.length === 0
      ? String(word === 'and')
      : `(${conditions.map((each) => each(given)).join(` ${word} `)})`;

/** Above this many values, each is looked up by itself, since testing every row against all would be quadratic. */
const FEW = 20;

function hasValue(column: string, wanted: readonly (string | null)[]): Condition {
  const values = wanted.flatMap((value) => (value === null ? [] : toSql(value)));
  const label = labelOf(column);
  const isFacet = FACET_COLUMNS.has(column);
  if (column === BUILT_IN.record)
    return (given) =>
      `e.record in (select serial from records where name = any(${given.add(values, 'text[]')}))`;
  const cells = values.map((value) => JSON.stringify({ [label]: [value] }));
  const some: Condition[] = isFacet
    ? [(given) => `coalesce(s.cells -> ${given.add(label, 'text')} ?| ${given.add(values, 'text[]')}, false)`]
    : cells.length <= FEW
      ? cells.map((cell) => (given) => `e.cells @> ${given.add(cell, 'jsonb')}`)
      : [
          (
            given,
          ) => `(e.record, e.position) in (select found.* from unnest(${given.add(cells, 'text[]')}::jsonb[]) cell,
            lateral (select record, position from entities where cells @> cell offset 0) found)`,
        ];
  const none: Condition = (given) => `not ${isFacet ? 's' : 'e'}.cells ? ${given.add(label, 'text')}`;
  return joined('or', wanted.includes(null) ? [...some, none] : some);
}

function mentioning(role: 'identifier' | 'link', identities: readonly Identity[]): Condition {
  const wanted = identities.map(mentionOf);
  const [keys, types] = [wanted.map(({ key }) => key), wanted.map(({ type }) => type)];
  return (given) => `(e.record, e.position) in (
    select m.record, m.position
    from unnest(${given.add(keys, 'text[]')}::bigint[], ${given.add(types, 'text[]')}) wanted (key, type)
    join mentions m on m.key = wanted.key and m.role = '${role}' and coalesce(m.type = wanted.type, true))`;
}

const contains = (table: string, columns: readonly string[], text: string): Condition =>
  joined(
    'or',
    columns.map(
      (column) => (given) =>
        `strpos(${table}.texts ->> ${given.add(labelOf(column), 'text')}, ${given.add(text, 'text')}) > 0`,
    ),
  );

/** Narrows a search by all of a row's texts, which it holds as a JSON list. */
function mayContain(text: string): Condition {
  const inJson = JSON.stringify(text).slice(1, -1);
  // Without a trigram to look up, the index would only be in the way.
  if (!/[\p{L}\d]{3}|[^\p{L}\d][\p{L}\d]/u.test(text))
    return (given) => `strpos(e.search, ${given.add(inJson, 'text')}) > 0`;
  return (given) => `e.search like ${given.add(`%${inJson.replace(/[\\%_]/g, '\\$&')}%`, 'text')}`;
}

/** Shapes and names are searched first, so that what remains is a choice between indexes. */
async function searching(
  snapshot: Queryable,
  search: string,
  searchIn: readonly string[],
): Promise<Condition> {
  const text = toSql(search.toLowerCase());
  const columns = [...new Set([BUILT_IN.title, BUILT_IN.identifier, ...searchIn])];
  const facets = columns.filter((column) => FACET_COLUMNS.has(column));
  const others = columns.filter((column) => !FACET_COLUMNS.has(column) && column !== BUILT_IN.record);
  const ways = [joined('and', [mayContain(text), contains('e', others, text)])];

  const lookup = new Parameters();
  const inName = columns.includes(BUILT_IN.record) && `strpos(lower_name, ${lookup.add(text, 'text')}) > 0`;
  const [{ shapes = [], records = [] } = {}] = await snapshot.query<{
    shapes?: string[];
    records?: number[];
  }>(
    `select array(select shape::text from shapes s where ${contains('s', facets, text)(lookup)}) as shapes,
       array(select serial from records where ${inName}) as records`,
    lookup.values,
  );
  if (shapes.length > 0) ways.push((given) => `e.shape = any(${given.add(shapes, 'bigint[]')})`);
  if (records.length > 0) ways.push((given) => `e.record = any(${given.add(records, 'integer[]')})`);
  if (columns.includes(DIGEST_COLUMN) && isHexadecimal(text))
    ways.push(
      (
        given,
      ) => `exists (select from jsonb_array_elements_text(e.cells -> ${given.add(labelOf(DIGEST_COLUMN), 'text')}) listed (text)
        where strpos(lower(listed.text collate "C"), ${given.add(text, 'text')}) > 0)`,
    );
  return joined('or', ways);
}

export async function conditionsOf(snapshot: Queryable, filter: EntityFilter): Promise<Conditions> {
  const { kind, search, searchIn = [], where = {}, identifiedBy, linkingTo, exceptRecord } = filter;
  const [onShapes, onRows]: [Condition[], Condition[]] = [[], []];
  if (kind) onShapes.push((given) => `s.kind = ${given.add(kind, 'text')}`);
  for (const [column, values] of Object.entries(where))
    (FACET_COLUMNS.has(column) ? onShapes : onRows).push(hasValue(column, values));
  if (search) onRows.push(await searching(snapshot, search, searchIn));
  if (identifiedBy) onRows.push(mentioning('identifier', identifiedBy));
  if (linkingTo) onRows.push(mentioning('link', linkingTo));
  if (exceptRecord !== undefined)
    onRows.push(
      (given) =>
        `e.record is distinct from (select serial from records where id = ${given.add(toSql(exceptRecord), 'text')})`,
    );
  return { onShapes: joined('and', onShapes), onRows: onRows.length > 0 ? joined('and', onRows) : undefined };
}

/** The whole filter, on `entities e`. */
export function wholeCondition({ onShapes, onRows }: Conditions, given: Parameters): string {
  const shapes = `select shape from shapes s where ${onShapes(given)}`;
  // `is true` keeps the test of the shape out of the join, so that the narrower half leads.
  return onRows ? `${onRows(given)} and (e.shape in (${shapes})) is true` : `e.shape = any(array(${shapes}))`;
}
