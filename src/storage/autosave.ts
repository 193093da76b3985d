import { uuid } from '#record/draft.ts';
import { messageOf } from '#record/read-error.ts';
import {
  ConflictError,
  StoreFullError,
  type RecordFile,
  type RecordRow,
  type StorageAdapter,
} from './adapter.ts';
import { unusedName, withRemark } from './names.ts';

export type Target = Pick<RecordRow, 'id' | 'name' | 'revision'>;

export interface SaveState {
  readonly target: Target;
  readonly status: 'saved' | 'unsaved' | 'saving' | 'failed';
  /** Why the last attempt failed. It stays until one succeeds. */
  readonly failure?: { readonly isFull: boolean; readonly message: string } | undefined;
  /** Set once a conflict has made this a copy: the record that it was. */
  readonly copiedFrom?: Target | undefined;
}

/** Writes a record over `target`. If that was changed elsewhere, writes a copy instead, so that neither edit is lost. */
export async function writeOrCopy(
  store: StorageAdapter,
  { id, name, revision }: Target,
  file: RecordFile,
): Promise<RecordRow> {
  const put = async (target: { id: string; name: string; expected: string | null }) => {
    const [row] = await store.write([{ type: 'put', ...target, file }]);
    if (!row) throw new Error('The store did not confirm the write.');
    return row;
  };
  try {
    return await put({ id, name, expected: revision });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    return put({
      id: uuid(),
      name: await unusedName(store, withRemark(name, 'conflicting copy')),
      expected: null,
    });
  }
}

const RETRY_MS = 10_000;
/** Someone who never pauses is still saved this often. */
const LONGEST_WAIT_MS = 15_000;

/** Saves one record shortly after each change, one write at a time. */
export class Autosave {
  state: SaveState;
  private readonly store: StorageAdapter;
  private readonly produce: () => Promise<RecordFile>;
  private readonly listeners = new Set<() => void>();
  private readonly pauseMs: number;
  private changes = 0;
  private savedChanges = 0;
  private dueBy = Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private queue = Promise.resolve(true);

  constructor(
    store: StorageAdapter,
    { id, name, revision, size }: RecordRow,
    produce: () => Promise<RecordFile>,
  ) {
    this.store = store;
    this.produce = produce;
    this.state = { target: { id, name, revision }, status: 'saved' };
    // Writing a large record takes a noticeable moment, so it waits for a longer pause.
    this.pauseMs = 400 + Math.min(size / 20_000, 3000);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  get isDirty(): boolean {
    return this.changes !== this.savedChanges;
  }

  changed(): void {
    this.changes++;
    this.dueBy = Math.min(this.dueBy, Date.now() + LONGEST_WAIT_MS);
    if (this.state.status === 'saved') this.update({ status: 'unsaved' });
    this.schedule(Math.min(this.pauseMs, this.dueBy - Date.now()));
  }

  rename(name: string): void {
    this.update({ target: { ...this.state.target, name } });
    this.changed();
  }

  /** Saves now, and tells whether all changes made so far are stored. */
  flush(): Promise<boolean> {
    clearTimeout(this.timer);
    return (this.queue = this.queue.then(() => this.save()));
  }

  /** Gives up the changes not yet saved. */
  abandon(): void {
    clearTimeout(this.timer);
    this.savedChanges = this.changes;
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.flush(), delay);
  }

  private update(change: Partial<SaveState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }

  private async save(): Promise<boolean> {
    if (!this.isDirty) return true;
    const { changes } = this;
    const { target } = this.state;
    this.dueBy = Infinity;
    this.update({ status: 'saving' });
    try {
      const { id, name, revision } = await writeOrCopy(this.store, target, await this.produce());
      this.savedChanges = changes;
      const isCopy = id !== target.id;
      this.update({
        target: { id, revision, name: isCopy ? name : this.state.target.name },
        status: this.isDirty ? 'unsaved' : 'saved',
        failure: undefined,
        copiedFrom: isCopy ? target : this.state.copiedFrom,
      });
      return true;
    } catch (error) {
      this.update({
        status: 'failed',
        failure: { isFull: error instanceof StoreFullError, message: messageOf(error) },
      });
      this.schedule(RETRY_MS);
      return false;
    }
  }
}
