import type { Bytes } from '#formats/encode.ts';
import { uuid } from '#record/draft.ts';
import { fingerprintOf } from '#record/fingerprint.ts';
import type { Choices } from '#record/merge/conflict.ts';
import { messageOf } from '#record/read-error.ts';
import {
  StoreFullError,
  type RecordFile,
  type StorageAdapter,
  type StoredVersion,
  type WriteNote,
} from './adapter.ts';
import {
  saveAsCopy,
  saveWork,
  type Combine,
  type Dispute,
  type Footing,
  type Saved,
  type Target,
  type Work,
} from './save.ts';

export interface SaveState {
  readonly target: Target;
  readonly status: 'saved' | 'unsaved' | 'saving' | 'failed' | 'conflict';
  /** Why the last attempt failed. It stays until one succeeds. */
  readonly failure?: { readonly isFull: boolean; readonly message: string } | undefined;
  /** What must be chosen before the work can be stored. */
  readonly dispute?: Dispute | undefined;
  /** Whether the work that last could not be stored is safe in the browser. */
  readonly isKept?: boolean;
  /** What a save last found in the store, other than its own work. */
  readonly met?: Saved['met'];
  /** Set once a conflict has made this a copy: the record that it was. */
  readonly copiedFrom?: Target | undefined;
}

/** The open record, and the page around it. */
export interface Saver {
  produce(): Promise<RecordFile>;
  /**
   * Gets ready to show a merged file in place of the work. The function that it gives does so at once, or
   * returns false if this is a bad moment. Until it is shown, every save merges.
   */
  prepare?(merged: Bytes): Promise<() => boolean>;
  combine: Combine;
  note(step: string): WriteNote;
  /** Holds work that could not be stored. */
  keep(work: Work): Promise<void>;
  /** Drops what was kept; `isAll` unless there are newer changes. */
  forget(isAll: boolean): Promise<void>;
}

const RETRY_MS = 10_000;
/** Someone who never pauses is still saved this often. */
const LONGEST_WAIT_MS = 15_000;
/** History keeps one version for each such stretch of work. */
const STEP_MS = 10 * 60_000;

/** Saves one record shortly after each change, one write at a time. */
export class Autosave {
  state: SaveState;
  private readonly store: StorageAdapter;
  private readonly saver: Saver;
  private readonly listeners = new Set<() => void>();
  private readonly pauseMs: number;
  private confirmed: Footing;
  private inFlight: Bytes | undefined;
  private step: { readonly name: string; readonly until: number } | undefined;
  private resolution: Choices | 'copy' = {};
  private changes = 0;
  private savedChanges = 0;
  private keptChanges = 0;
  private dueBy = Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private queue = Promise.resolve(true);

  constructor(store: StorageAdapter, { id, name, revision, content }: StoredVersion, saver: Saver) {
    this.store = store;
    this.saver = saver;
    this.state = { target: { id, name, revision }, status: 'saved' };
    this.confirmed = { id, name, revision, base: content, isBehind: false, unconfirmed: [] };
    // Writing a large record takes a noticeable moment, so it waits for a longer pause.
    this.pauseMs = 400 + Math.min(content.length / 20_000, 3000);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  get isDirty(): boolean {
    return this.changes !== this.savedChanges;
  }

  /** Whether every change so far would outlive the page. */
  get isSafe(): boolean {
    return !this.isDirty || this.keptChanges === this.changes;
  }

  /** Whether the store holds merged changes that are not on screen. */
  get isBehind(): boolean {
    return this.confirmed.isBehind;
  }

  get footing(): Footing {
    const { confirmed, inFlight } = this;
    if (!inFlight) return confirmed;
    return { ...confirmed, unconfirmed: [...new Set([...confirmed.unconfirmed, fingerprintOf(inFlight)])] };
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

  /** Saves now, as a version that history keeps. */
  async checkpoint(): Promise<boolean> {
    const isStored = await this.flush();
    this.step = undefined;
    return isStored;
  }

  resolve(resolution: Choices | 'copy'): Promise<boolean> {
    this.resolution = resolution;
    return this.flush();
  }

  /** Stops trying to save. What was kept stays kept. */
  stop(): void {
    clearTimeout(this.timer);
    this.savedChanges = this.changes;
  }

  /** Gives up the changes not yet saved. */
  abandon(): void {
    this.stop();
    void this.saver.forget(true);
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
    const { changes, resolution } = this;
    const { name } = this.state.target;
    this.dueBy = Infinity;
    this.update({ status: 'saving' });
    if (!this.step || Date.now() > this.step.until) this.step = { name: uuid(), until: Date.now() + STEP_MS };
    const note = this.saver.note(this.step.name);
    let work: Work | undefined;
    let trouble: Partial<SaveState>;
    try {
      work = { footing: this.confirmed, name, file: await this.saver.produce(), note };
      this.inFlight = work.file.content;
      const result =
        resolution === 'copy'
          ? await saveAsCopy(this.store, work)
          : await saveWork(this.store, work, this.saver.combine, resolution);
      if ('row' in result) {
        await this.confirm(work, result, changes);
        return true;
      }
      trouble = { status: 'conflict', dispute: result, failure: undefined };
    } catch (error) {
      const failure = { isFull: error instanceof StoreFullError, message: messageOf(error) };
      trouble = { status: 'failed', failure, dispute: undefined };
      this.confirmed = this.footing;
      this.schedule(RETRY_MS);
    }
    this.inFlight = undefined;
    if (work && this.isDirty) await this.keep({ ...work, footing: this.confirmed }, changes);
    this.update({ ...trouble, isKept: this.keptChanges === changes });
    return false;
  }

  private async keep(work: Work, changes: number): Promise<void> {
    if (this.keptChanges === changes) return;
    // If the browser has no room either, the notice says that the work is on screen only.
    await this.saver.keep(work).then(
      () => (this.keptChanges = changes),
      () => undefined,
    );
  }

  private async confirm(work: Work, { row, merged, met }: Saved, changes: number): Promise<void> {
    const { id, name, revision } = row;
    this.inFlight = undefined;
    this.resolution = {};
    this.confirmed = {
      id,
      name,
      revision,
      base: work.file.content,
      isBehind: Boolean(merged),
      unconfirmed: [],
    };
    // Were it still kept when the page says "Saved", a reload would bring back a conflict that is settled.
    await this.saver.forget(this.changes === changes);
    const show = merged && (await this.saver.prepare?.(merged).catch(() => undefined));
    if (show && this.changes === changes && show())
      this.confirmed = { ...this.confirmed, base: merged, isBehind: false };
    this.savedChanges = Math.max(this.savedChanges, changes);
    const { target, copiedFrom } = this.state;
    this.update({
      target: { id, revision, name: target.name === work.name ? name : target.name },
      status: this.isDirty ? 'unsaved' : 'saved',
      failure: undefined,
      dispute: undefined,
      met: met ?? this.state.met,
      copiedFrom: id === target.id ? copiedFrom : target,
    });
  }
}
