import type { Bytes } from '#formats/encode.ts';
import { uuid } from '#record/draft.ts';
import type { Entity } from '#record/entity.ts';
import { remembered } from '#record/group.ts';
import type { PremisRecord } from '#record/record.ts';
import type { Changes } from '#scans/recording/changes.ts';
import { mergeRegisters } from '#scans/registers/merge.ts';
import type { Register, RegisterPart } from '#scans/registers/page.ts';
import { registerPartsIn } from '#scans/registers/parts.ts';
import type { StorageAdapter } from '#storage/adapter.ts';
import type { SaveState } from '#storage/autosave.ts';
import { loadPractice } from '#storage/settings.ts';
import { rememberParts, type Shelf } from '#ui/scans/registers.ts';
import { Session } from '#ui/session/session.ts';
import { inWorker, openInWorker, type Control } from '#ui/work/run.ts';
import { batchesOf, inSlices } from '#ui/work/slices.ts';

/** A rescan in a register of CSH documents, which is a record of its own. */
export interface NewDocument {
  readonly id: string;
  readonly name: string;
  readonly content: Bytes;
}

interface Step {
  readonly label: string;
  readonly sessions: readonly Session[];
  readonly document?: NewDocument | undefined;
  /** The page to show when it is undone or redone. */
  readonly pageId: string | undefined;
}

export interface Action {
  readonly label: string;
  /** Given the register as it is when the action's turn comes. The page stays alive between the steps. */
  readonly plan: (register: Register) => { steps: readonly Changes[]; document?: string | undefined };
  readonly pageId?: string | undefined;
  /** A verdict is an event already, so a collection that records edits does not record it again. */
  readonly isEvent?: boolean;
}

export interface ReviewState {
  readonly register: Register;
  readonly undoLabel: string | undefined;
  readonly redoLabel: string | undefined;
}

const MOST_STEPS = 200;

/**
 * The review of one register, whose pages may lie in one record or in thousands. A record is opened when it is
 * first needed, as a session that saves itself; one undo step here spans all the sessions that it touched.
 */
export class ReviewSession {
  state: ReviewState;
  readonly sessions = new Map<string, Session>();
  /** Settles when the actions asked for have reached their records. */
  pending: Promise<unknown> | undefined;
  private readonly store: StorageAdapter;
  private readonly parts: Map<string, readonly RegisterPart[]>;
  private readonly opening = new Map<string, Promise<Session>>();
  private readonly listeners = new Set<() => void>();
  private readonly read = new WeakSet<Entity>();
  private past: Step[] = [];
  private future: Step[] = [];
  private isActing = false;

  constructor(store: StorageAdapter, shelf: Shelf, register: Register) {
    const ids = [...register.pages, ...register.replaced, ...register.holders].map(
      ({ recordId }) => recordId,
    );
    this.store = store;
    this.parts = new Map(ids.map((id) => [id, shelf.parts.get(id) ?? []]));
    this.state = { register, undoLabel: undefined, redoLabel: undefined };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** The state of the record whose saving most needs attention. */
  get saving(): SaveState | undefined {
    const states = Array.from(this.sessions.values(), ({ autosave }) => autosave.state);
    return (
      states.find(({ failure }) => failure) ??
      states.find(({ copiedFrom }) => copiedFrom) ??
      states.find(({ status }) => status !== 'saved')
    );
  }

  sessionFor(id: string): Promise<Session> {
    const session = this.opening.get(id) ?? this.open(id);
    this.opening.set(id, session);
    session.catch(() => this.opening.delete(id));
    return session;
  }

  /** Actions take their turn, so that keys pressed in quick succession all count. Each changes all its records or none. */
  act(action: Action, control: Control): Promise<void> {
    return this.inTurn(async () => {
      const { steps, document: json } = action.plan(this.state.register);
      const records = new Map<Session, PremisRecord>();
      const starts = new Map<Session, PremisRecord>();
      await inSlices(
        steps.flatMap((changes) => [...changes]),
        async ([id, change]) => {
          const session = await this.sessionFor(id);
          const record = change(
            records.get(session) ?? remembered(starts, session, () => session.state.record),
          );
          records.set(session, record);
          await this.readAhead(session, record);
        },
        control,
      );
      if ([...starts].some(([session, start]) => session.state.record !== start))
        throw new Error('The form was edited meanwhile, so nothing was changed. Try again.');
      const document =
        json === undefined
          ? undefined
          : { id: uuid(), name: `${JSON.parse(json)._id}.json`, content: new TextEncoder().encode(json) };
      if (document) await this.addDocument(document);
      const sessions = [...records].filter(([session, record]) => record !== session.state.record);
      for (const [session, record] of sessions) {
        if (action.isEvent) session.visit?.passOver(session.state.record, record);
        this.quietly(() => session.apply({ record }, { label: action.label }));
      }
      if (sessions.length > 0 || document)
        this.push({
          label: action.label,
          pageId: action.pageId,
          sessions: sessions.map(([session]) => session),
          document,
        });
    });
  }

  /** Resolves to the page that the step concerned. */
  travel(direction: 'undo' | 'redo'): Promise<string | undefined> {
    return this.inTurn(async () => {
      const [from, to] = direction === 'undo' ? [this.past, this.future] : [this.future, this.past];
      const step = from.at(-1);
      if (!step) return undefined;
      if (step.document)
        await (direction === 'undo' ? this.removeDocument(step.document) : this.addDocument(step.document));
      this.quietly(() => step.sessions.forEach((session) => session.travel(direction)));
      to.push(step);
      from.pop();
      return step.pageId;
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    // The page moves on and is drawn before the record is changed.
    const turn = (this.pending ?? new Promise((resolve) => setTimeout(resolve))).then(work).finally(() => {
      if (this.pending === pending) this.pending = undefined;
      this.publish();
    });
    const pending: Promise<unknown> = turn.catch(() => undefined);
    this.pending = pending;
    this.notify();
    return turn;
  }

  /** Checks and reads the entities that are new to it a few at a time; the results are remembered for each entity. */
  private readAhead(session: Session, record: PremisRecord): Promise<void> {
    const read = (entities: Entity[]) => {
      for (const entity of entities) session.checker.ownProblemsOf(entity);
      registerPartsIn({ ...record, entities });
      for (const entity of entities) this.read.add(entity);
    };
    return inSlices(
      batchesOf(
        record.entities.filter((entity) => !this.read.has(entity)),
        20,
      ),
      read,
      {},
    );
  }

  private quietly(work: () => void): void {
    this.isActing = true;
    try {
      work();
    } finally {
      this.isActing = false;
    }
  }

  private push(step: Step): void {
    this.past = [...this.past.slice(1 - MOST_STEPS), step];
    this.future = [];
  }

  private async open(id: string): Promise<Session> {
    const [stored, { profile, editsAsEvents }] = await Promise.all([
      this.store.read(id),
      loadPractice(this.store),
    ]);
    const file = stored && (await openInWorker(stored.content, profile, {}));
    if (!stored || !file || 'rule' in file)
      throw new Error('A record of this register has been deleted or can no longer be read.');
    const session = new Session(this.store, stored, file, editsAsEvents);
    await this.readAhead(session, file.record);
    this.sessions.set(id, session);
    // What is not an action comes from the form.
    session.onStep = (label) => this.isActing || this.push({ label, sessions: [session], pageId: undefined });
    let seen = file.record;
    session.subscribe(() => {
      if (session.snapshot.record === seen) return;
      seen = session.snapshot.record;
      this.parts.set(id, registerPartsIn(seen));
      if (!this.isActing) this.publish();
    });
    session.autosave.subscribe(() => {
      const { status, target } = session.autosave.state;
      if (status === 'saved' && target.id === id && seen === session.state.record)
        void rememberParts(id, target.revision, this.parts.get(id) ?? []);
      this.notify();
    });
    return session;
  }

  private async addDocument({ id, name, content }: NewDocument): Promise<void> {
    const { profile } = await loadPractice(this.store);
    const [{ file }, parts] = await inWorker((tasks) =>
      Promise.all([tasks.inspect(content, profile), tasks.registerParts(content)]),
    );
    await this.store.write([{ type: 'put', id, name, expected: null, file }]);
    this.parts.set(id, parts);
  }

  private async removeDocument({ id }: NewDocument): Promise<void> {
    // Later steps on it cannot be redone once its session is gone.
    if (this.sessions.has(id)) this.future.length = 0;
    this.sessions.get(id)?.autosave.abandon();
    this.sessions.delete(id);
    this.opening.delete(id);
    const stored = await this.store.read(id);
    if (stored) await this.store.write([{ type: 'delete', id, expected: stored.revision }]);
    this.parts.delete(id);
  }

  private publish(): void {
    const old = this.state.register;
    const registers = mergeRegisters(this.parts);
    // A register's key changes when it first gets an object of its own.
    const register =
      registers.find(({ key }) => key === old.key) ??
      registers.find(({ pages }) => pages.some(({ id }) => id === old.pages[0]?.id)) ??
      old;
    this.state = { register, undoLabel: this.past.at(-1)?.label, redoLabel: this.future.at(-1)?.label };
    this.notify();
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
