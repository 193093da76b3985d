import type { Bytes } from '#formats/encode.ts';
import { inPool } from '#record/pool.ts';
import type { RecordFile, RecordRow, Summary } from '#storage/adapter.ts';
import { bytesOf } from './files.ts';
import { settleJournal } from './journal.ts';
import { presentVersion, publicVersion, type Entry, type Layout } from './layout.ts';
import { Log } from './log.ts';
import { readPlace } from './packs.ts';
import type { Summaries, Summarised } from './summaries.ts';

export interface FolderOptions {
  /** Names this folder within the browser: its index, its lock and its messages between tabs. */
  readonly name: string;
  /** Summarises a file that was not written through the adapter, and tells whether it is PREMIS at all. */
  readonly inspect: (
    content: Bytes,
    settings: string | undefined,
  ) => Promise<{ file: RecordFile; isRecord: boolean }>;
  /** Told as files are read that the index does not know. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
  /** Told when the browser has withdrawn its permission. */
  readonly onDenied?: (() => void) | undefined;
}

export const FILES_AT_A_TIME = 250;

export function rowOf(entry: Entry, summary: Summary): RecordRow {
  const [version] = entry.versions;
  if (!version) throw new Error('A record has at least one version.');
  return { ...publicVersion(entry.id, version), serial: entry.serial, summary };
}

/** One page's knowledge of a folder, which follows the folder's log. */
export class Folder {
  readonly layout: Layout;
  readonly log: Log;
  readonly summaries: Summaries;
  readonly options: FolderOptions;
  /** Records whose summaries may not be those of their present versions. */
  private readonly unsure = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(layout: Layout, summaries: Summaries, options: FolderOptions) {
    this.layout = layout;
    this.log = new Log(layout.log);
    this.summaries = summaries;
    this.options = options;
  }

  catchUp(): Promise<void> {
    return this.inTurn(() => this.follow());
  }

  /** Does some work alone among this browser's tabs, on a folder that is known and has no write half made. */
  locked<T>(work: () => Promise<T>): Promise<T> {
    return navigator.locks.request(this.options.name, async () => {
      await this.settle();
      return work();
    });
  }

  async settle(): Promise<void> {
    await this.catchUp();
    await settleJournal(this.layout, this.log, this.options.name);
  }

  /** Only under the lock. Once the log has the entries the write is made, whatever fails afterwards. */
  commit(name: string, entries: readonly Entry[], summarised: readonly Summarised[]): Promise<void> {
    return this.inTurn(async () => {
      if (entries.length > 0) await this.log.append(name, entries);
      try {
        await this.summaries.add(summarised);
        await this.follow();
        await this.layout.journal.remove(name);
        await this.log.compact();
      } catch {
        // The next call does the rest, or says why it cannot.
      }
    });
  }

  async inspector(): Promise<(content: Bytes) => ReturnType<FolderOptions['inspect']>> {
    const settings = await this.layout.documents.text('settings.json');
    return (content) => this.options.inspect(content, settings);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.turn.then(work);
    this.turn = turn.catch(() => undefined);
    return turn;
  }

  private async follow(): Promise<void> {
    const { catalogue } = this.summaries;
    for (const id of await this.log.catchUp()) this.unsure.add(id);
    for (const id of await this.summaries.catchUp()) this.unsure.add(id);
    if (this.unsure.size === 0) return;
    const lacking: Entry[] = [];
    for (const id of this.unsure) {
      const entry = this.log.entries.get(id);
      const revision = presentVersion(entry)?.revision;
      if (!entry || !revision) catalogue.remove(id);
      else if (catalogue.rowOf(id)?.revision !== revision) lacking.push(entry);
    }
    for (let start = 0; start < lacking.length; start += FILES_AT_A_TIME) {
      this.options.onProgress?.(start / lacking.length);
      await this.summarise(lacking.slice(start, start + FILES_AT_A_TIME));
    }
    this.unsure.clear();
    if (lacking.length > 0) for (const id of await this.summaries.catchUp()) this.unsure.add(id);
    await this.summaries.dropUnused();
  }

  private async summarise(entries: readonly Entry[]): Promise<void> {
    const inspect = await this.inspector();
    const { contents, records } = this.layout;
    const summarised = await inPool(entries, async (entry) => {
      const content =
        (await readPlace(contents, entry.versions[0]?.place)) ??
        (await bytesOf((await records.file(entry.path)) ?? new Blob()));
      const { summary, index } = (await inspect(content)).file;
      return { row: rowOf(entry, summary), index };
    });
    await this.summaries.add(summarised);
  }
}
