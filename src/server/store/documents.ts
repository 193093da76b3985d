import type { Database, Queryable } from '#server/database/database.ts';
import { announce } from './news.ts';
import { fromSql, toSql } from './text.ts';

export async function listDocuments(database: Queryable): Promise<string[]> {
  const rows = await database.query<{ name: string }>('select name from documents order by name');
  return rows.map(({ name }) => fromSql(name));
}

export async function readDocument(database: Queryable, name: string): Promise<string | undefined> {
  const [row] = await database.query<{ text: string }>('select text from documents where name = $1', [
    toSql(name),
  ]);
  return row && fromSql(row.text);
}

export function writeDocument(database: Database, name: string, text: string, client: string): Promise<void> {
  return database.writing(async (transaction) => {
    await transaction.query(
      'insert into documents values ($1, $2) on conflict (name) do update set text = excluded.text',
      [toSql(name), toSql(text)],
    );
    await announce(transaction, client, []);
  });
}
