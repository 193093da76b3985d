import { messageOf } from '#record/read-error.ts';
import type { Database } from './database.ts';
import { enterFolder, type Guest, type Holder } from './folder-lock.ts';
import { migrate } from './migrate.ts';

const isUrl = (place: string) => /^postgres(ql)?:\/\//i.test(place);

/** For messages, which end up in logs. */
export const withoutPassword = (place: string): string =>
  place.replace(/^([\w+]+:\/\/[^:/@]*):.*@/s, '$1@').replace(/([?&]password=)[^&]*/i, '$1…');

async function migrated(database: Database): Promise<Database> {
  try {
    await migrate(database);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function openHeld(folder: string, holder: Holder): Promise<Database> {
  try {
    const { openEmbedded } = await import('./embedded.ts');
    const database = await migrated(await openEmbedded(folder));
    return { ...database, close: () => database.close().finally(() => holder.release()) };
  } catch (error) {
    await holder.release();
    throw error;
  }
}

async function open<Result>(place: string, inFolder: (entered: Holder | Guest) => Promise<Result>) {
  try {
    if (isUrl(place)) return await migrated((await import('./postgres.ts')).openPostgres(place));
    if (/^[\w+]{2,}:\/\//.test(place))
      throw new Error('Give an address that starts with postgres://, or a folder.');
    return await inFolder(await enterFolder(place));
  } catch (error) {
    throw new Error(`The database ${withoutPassword(place)} cannot be opened. ${messageOf(error)}`, {
      cause: error,
    });
  }
}

/** Opens a `postgres://` address or a folder for a server, and brings its tables up to date. */
export function openDatabase(place: string): Promise<Database> {
  return open(place, async (entered) => {
    if (!('share' in entered)) {
      await entered.close();
      throw new Error('Another server is using it. Several servers can share PostgreSQL, but not a folder.');
    }
    const database = await openHeld(place, entered);
    entered.share(database);
    return database;
  });
}

/** The same for a short command, which may run beside a server. */
export function visitDatabase(place: string): Promise<Guest> {
  return open(place, async (entered) => ('share' in entered ? openHeld(place, entered) : entered));
}
