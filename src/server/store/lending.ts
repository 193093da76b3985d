import type { Queryable } from '#server/database/database.ts';
import { LENT_COLUMNS, mergedColumn, type Values } from '#storage/columns.ts';
import type { Held } from './columns.ts';
import { Shapes } from './shapes.ts';
import { fromSql } from './text.ts';

/*
 * What is lent to an object is worked into its shape when either end is written, so queries need not know of it.
 * Two writes at once could each miss the other's end. Hence writes share a lock, and one that changes a loan has
 * it to itself.
 */

/** The write must start again with the lock to itself. */
export class LendingNeedsLock extends Error {}

export interface Place {
  readonly record: number;
  readonly position: number;
}

const PLACES = 'unnest($1::integer[], $2::integer[]) place (record, position)';
const listsOf = (places: readonly Place[]) => [
  places.map(({ record }) => record),
  places.map(({ position }) => position),
];

/** Joins the loans to the object at `place`. */
const LOANS = `mentions own join mentions loan on loan.key = own.key and loan.role = 'loan'
  and loan.record <> own.record and coalesce(loan.type = own.type, true)`;
const OF_PLACE = "own.record = place.record and own.position = place.position and own.role = 'identifier'";

export async function borrowersAmong(transaction: Queryable, objects: readonly Place[]): Promise<Place[]> {
  if (objects.length === 0) return [];
  return transaction.query(
    `select place.* from ${PLACES}, lateral (select from ${LOANS} where ${OF_PLACE} limit 1) lent`,
    listsOf(objects),
  );
}

export function objectsWithKeys(transaction: Queryable, keys: readonly string[]): Promise<Place[]> {
  return transaction.query(
    "select distinct record, position from mentions where key = any($1::text[]::bigint[]) and role = 'identifier'",
    [keys],
  );
}

/** Gives each object the shape of its own values together with those lent to it now. */
export async function relend(transaction: Queryable, objects: readonly Place[]): Promise<void> {
  if (objects.length === 0) return;
  const rows = await transaction.query<Place & Pick<Held, 'cells'> & { kind: string; loans: string[] }>(
    `select place.*, s.kind, s.cells, array(
       select distinct lender.lent from ${LOANS}
       join entities lender on lender.record = loan.record and lender.position = loan.position
       where ${OF_PLACE}) as loans
     from ${PLACES} join entities e using (record, position) join shapes s on s.shape = e.own_shape`,
    listsOf(objects),
  );
  const shapes = new Shapes();
  const reshaped = rows.map(({ kind, cells, loans }) => {
    const lent = loans.map((loan): Values => JSON.parse(loan));
    const values = Object.fromEntries(
      Object.entries(cells).map(([column, own]) => [column, own.map(fromSql)]),
    );
    for (const column of LENT_COLUMNS) {
      const borrowed = lent.flatMap((loan) => loan[column] ?? []);
      if (borrowed.length > 0)
        values[column] = mergedColumn(column, [...(values[column] ?? []), ...borrowed]);
    }
    return shapes.of(kind, values);
  });
  await shapes.store(transaction);
  await transaction.query(
    `update entities e set shape = place.shape
     from unnest($1::integer[], $2::integer[], $3::text[]::bigint[]) place (record, position, shape)
     where e.record = place.record and e.position = place.position and e.shape <> place.shape`,
    [...listsOf(rows), reshaped],
  );
}
