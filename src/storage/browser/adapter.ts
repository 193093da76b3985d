import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { Bytes } from '#formats/encode.ts';
import { uuid } from '#record/draft.ts';
import {
  ConflictError,
  StoreFullError,
  type Change,
  type EntityQuery,
  type EntityRow,
  type EntitySummary,
  type RecordQuery,
  type RecordRow,
  type StorageAdapter,
} from '#storage/adapter.ts';
import { entityFilter, pageOf, queryRecords } from '#storage/queries.ts';

/** The version of the database's layout. A change to it needs a migration in `upgrade`. */
const LAYOUT_VERSION = 1;

interface Layout extends DBSchema {
  contents: { key: string; value: Bytes };
  rows: { key: string; value: RecordRow; indexes: { serial: number } };
  /** As one JSON text for each record, which is several times quicker to store than the objects. */
  entities: { key: string; value: { id: string; json: string } };
  documents: { key: string; value: string };
}

/** Keeps a collection in IndexedDB. The rows are also held in memory, and other tabs say when they change. */
class BrowserAdapter implements StorageAdapter {
  private readonly database: IDBPDatabase<Layout>;
  private readonly channel: BroadcastChannel;
  private readonly listeners = new Set<(ids: readonly string[]) => void>();
  private rows: Promise<Map<string, RecordRow>> | undefined;
  private readonly entities = new Map<string, { revision: string; list: readonly EntitySummary[] }>();

  constructor(database: IDBPDatabase<Layout>) {
    this.database = database;
    this.channel = new BroadcastChannel(database.name);
    this.channel.addEventListener('message', ({ data }: MessageEvent<string[]>) => {
      this.rows = undefined;
      for (const listener of this.listeners) listener(data);
    });
  }

  private allRows(): Promise<Map<string, RecordRow>> {
    this.rows ??= this.database.getAll('rows').then(
      (rows) => new Map(rows.map((row) => [row.id, row])),
      (error: unknown) => {
        this.rows = undefined;
        throw error;
      },
    );
    return this.rows;
  }

  async read(id: string) {
    const transaction = this.database.transaction(['rows', 'contents']);
    const [row, content] = await Promise.all([
      transaction.objectStore('rows').get(id),
      transaction.objectStore('contents').get(id),
    ]);
    return row && content && { ...row, content };
  }

  async write(changes: readonly Change[]): Promise<RecordRow[]> {
    const modified = new Date().toISOString();
    const written: RecordRow[] = [];
    // `strict` makes the browser wait for the disk before it reports success.
    const transaction = this.database.transaction(['rows', 'contents', 'entities'], 'readwrite', {
      durability: 'strict',
    });
    const [rows, contents, entities] = [
      transaction.objectStore('rows'),
      transaction.objectStore('contents'),
      transaction.objectStore('entities'),
    ];
    const finished = transaction.done.then(
      () => undefined,
      (error: unknown) => error,
    );
    const requests: Promise<unknown>[] = [];
    try {
      const found = await Promise.all(changes.map(({ id }) => rows.get(id)));
      const stale = changes.find(({ expected }, index) => (found[index]?.revision ?? null) !== expected);
      if (stale) throw new ConflictError(stale.id);
      let serial = (await rows.index('serial').openKeyCursor(null, 'prev'))?.key ?? 0;
      for (const [index, change] of changes.entries()) {
        const { id } = change;
        const old = found[index];
        if (change.type === 'delete') {
          requests.push(rows.delete(id), contents.delete(id), entities.delete(id));
          continue;
        }
        const { summary } = change.file;
        const row =
          change.type === 'put'
            ? {
                id,
                name: change.name,
                revision: uuid(),
                serial: old?.serial ?? ++serial,
                modified,
                size: change.file.content.length,
                summary,
              }
            : old && { ...old, summary };
        if (!row) throw new ConflictError(id);
        written.push(row);
        requests.push(rows.put(row));
        if (change.type === 'put') requests.push(contents.put(change.file.content, id));
        requests.push(entities.put({ id, json: JSON.stringify(change.file.entities) }));
      }
      await Promise.all([...requests, transaction.done]);
    } catch (error) {
      void Promise.allSettled(requests);
      // A request that threw at once has not aborted the transaction; one that failed later has.
      await Promise.resolve()
        .then(() => transaction.abort())
        .catch(() => undefined);
      const isFull = [error, await finished].some(
        (cause) => cause instanceof DOMException && cause.name === 'QuotaExceededError',
      );
      throw isFull ? new StoreFullError() : error;
    }
    const cached = await this.rows?.catch(() => undefined);
    for (const { id } of changes) {
      cached?.delete(id);
      this.entities.delete(id);
    }
    for (const row of written) cached?.set(row.id, row);
    this.channel.postMessage(changes.filter(({ type }) => type !== 'summarise').map(({ id }) => id));
    return written;
  }

  async listRecords(query: RecordQuery) {
    return queryRecords((await this.allRows()).values(), query);
  }

  async findEntities(query: EntityQuery) {
    const rows = [...(await this.allRows()).values()].filter(({ id }) => id !== query.exceptRecord);
    const { store } = this.database.transaction('entities');
    const stale = rows.filter(({ id, revision }) => this.entities.get(id)?.revision !== revision);
    await Promise.all(
      stale.map(async ({ id, revision }) => {
        const list: EntitySummary[] = JSON.parse((await store.get(id))?.json ?? '[]');
        this.entities.set(id, { revision, list });
      }),
    );
    const matches = entityFilter(query);
    const found = rows.flatMap(({ id, name }) =>
      (this.entities.get(id)?.list ?? [])
        .filter(matches)
        .map((entity): EntityRow => ({ ...entity, recordId: id, recordName: name })),
    );
    return pageOf(found, query);
  }

  readDocument(name: string) {
    return this.database.get('documents', name);
  }

  async writeDocument(name: string, text: string) {
    await this.database.put('documents', text, name);
    this.channel.postMessage([]);
  }

  watch(listener: (ids: readonly string[]) => void) {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  close() {
    this.channel.close();
    this.database.close();
  }
}

export async function openBrowserAdapter(name = 'premis-editor'): Promise<StorageAdapter> {
  const database = await openDB<Layout>(name, LAYOUT_VERSION, {
    upgrade(empty) {
      empty.createObjectStore('contents');
      empty.createObjectStore('rows', { keyPath: 'id' }).createIndex('serial', 'serial');
      empty.createObjectStore('entities', { keyPath: 'id' });
      empty.createObjectStore('documents');
    },
  });
  return new BrowserAdapter(database);
}
