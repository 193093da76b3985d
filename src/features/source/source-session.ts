import type { Encoding } from '#formats/encoding.ts';
import type { RecordFile, StorageAdapter, StoredRecord } from '#storage/adapter.ts';
import { loadPractice } from '#storage/settings.ts';
import { missingRecord } from '#ui/collections/current.ts';
import { Sitting } from '#ui/store/sitting.ts';
import type { Unsaved } from '#ui/store/unsaved.ts';
import { inWorker } from '#ui/work/run.ts';
import type { Fault } from '#ui/work/inspect.ts';

/** A record open as text. Each save also finds out whether the text can be read. */
export class SourceSession {
  readonly autosave: Sitting;
  readonly firstText: string;
  fault: Fault | undefined;
  private readonly store: StorageAdapter;
  private readonly encoding: Encoding;
  private read: () => string;

  static async open(store: StorageAdapter, id: string): Promise<SourceSession> {
    const stored = await store.read(id);
    if (!stored) throw missingRecord();
    if (stored.summary.format !== 'xml' && stored.summary.format !== 'mets')
      throw new Error('Only XML can be edited as source.');
    return inWorker(async (tasks) => {
      const { text, encoding } = await tasks.decode(stored.content);
      const fault = stored.summary.isReadable
        ? undefined
        : (await tasks.inspect(stored.content, undefined)).fault;
      return new SourceSession(store, stored, text, encoding, fault);
    });
  }

  private constructor(
    store: StorageAdapter,
    stored: StoredRecord,
    text: string,
    encoding: Encoding,
    fault: Fault | undefined,
  ) {
    this.store = store;
    this.firstText = text;
    this.read = () => text;
    this.encoding = encoding;
    this.fault = fault;
    this.autosave = new Sitting(store, stored, 'Edited the source', { produce: () => this.toFile() });
  }

  changed(read: () => string): void {
    this.read = read;
    this.autosave.changed();
  }

  async toFile(): Promise<RecordFile> {
    const { profile } = await loadPractice(this.store);
    const { file, fault } = await inWorker((tasks) =>
      tasks.inspectSource(this.read(), this.encoding, profile),
    );
    this.fault = fault;
    return file;
  }

  unsaved(): Unsaved {
    return { xml: this.read(), origin: { format: 'xml', encoding: this.encoding } };
  }
}
