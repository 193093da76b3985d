import { uuid } from '#record/draft.ts';
import { remembered } from '#record/group.ts';
import type { PremisRecord } from '#record/record.ts';
import type { Changes } from '#scans/recording/changes.ts';
import type { Register } from '#scans/registers/page.ts';
import type { StorageAdapter } from '#storage/adapter.ts';
import type { SaveState } from '#storage/autosave.ts';
import type { Shelf } from '#ui/scans/registers.ts';
import type { Session } from '#ui/session/session.ts';
import type { Control } from '#ui/work/run.ts';
import { inSlices } from '#ui/work/slices.ts';
import { OpenRecords, type NewDocument } from './open-records.ts';

/** Listed as soon as it is asked for, and filled in when its turn has come. */
interface Step {
  readonly label: string;
  /** The page to show when it is undone or redone. */
  readonly pageId: string | undefined;
  sessions: readonly Session[];
  document?: NewDocument | undefined;
}

interface Steps {
  past: Step[];
  future: Step[];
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

/** The review of one register, whose pages may lie in one record or in thousands. One undo step spans all that it touched. */
export class ReviewSession {
  state: ReviewState;
  readonly records: OpenRecords;
  /** Settles when the actions asked for have reached their records. */
  pending: Promise<unknown> | undefined;
  private readonly store: StorageAdapter;
  private readonly listeners = new Set<() => void>();
  private steps: Steps = { past: [], future: [] };
  private isActing = false;
  private pageInForm: string | undefined;
  private typingIn: Session | undefined;
  private formHasFocus = () => false;
  /** Records that were stored elsewhere while the form was in use. */
  private readonly outdated = new Set<string>();

  constructor(store: StorageAdapter, shelf: Shelf, register: Register) {
    const ids = [...register.pages, ...register.replaced, ...register.holders].map(
      ({ recordId }) => recordId,
    );
    const parts = new Map(ids.map((id) => [id, shelf.parts.get(id) ?? []]));
    this.store = store;
    this.records = new OpenRecords(store, parts, (session) => this.follow(session));
    this.state = { register, undoLabel: undefined, redoLabel: undefined };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** The state of the record whose saving most needs attention. */
  get saving(): SaveState | undefined {
    const states = Array.from(this.records.sessions.values(), ({ autosave }) => autosave.state);
    return (
      states.find(({ failure, dispute }) => failure ?? dispute) ??
      states.find(({ copiedFrom }) => copiedFrom) ??
      states.find(({ status }) => status !== 'saved')
    );
  }

  /** Keeps up with what is stored elsewhere. Returns the way to stop. */
  watch(): () => void {
    return this.store.watch((ids) => {
      for (const id of ids.filter((one) => this.records.has(one))) this.reread(id);
    });
  }

  showForm(pageId: string, hasFocus: () => boolean): void {
    this.pageInForm = pageId;
    this.formHasFocus = hasFocus;
    this.catchUp();
  }

  async leaveField(): Promise<void> {
    this.catchUp();
    await this.endTyping();
  }

  /** The register holds still meanwhile: half a name or identifier would move the page from under the typist. */
  startTyping(session: Session): void {
    this.typingIn = session;
  }

  async endTyping(): Promise<void> {
    const session = this.typingIn;
    if (!session) return;
    await session.settle({});
    this.typingIn = undefined;
    this.publish();
    this.catchUp();
  }

  /** Actions take their turn, so that keys pressed in quick succession all count. Each changes all its records or none. */
  act(action: Action, control: Control): Promise<void> {
    const step: Step = { label: action.label, pageId: action.pageId, sessions: [] };
    this.push(step);
    return this.inTurn(async () => {
      try {
        await this.endTyping();
        await this.carryOut(action, step, control);
      } finally {
        if (step.sessions.length === 0 && !step.document)
          for (const list of ['past', 'future'] as const)
            this.steps[list] = this.steps[list].filter((other) => other !== step);
      }
    });
  }

  /** Names the page concerned at once, so that the next key is meant for that page. */
  travel(direction: 'undo' | 'redo'): { pageId: string | undefined; done: Promise<void> } | undefined {
    const { steps } = this;
    const [from, to] = direction === 'undo' ? [steps.past, steps.future] : [steps.future, steps.past];
    const step = from.pop();
    if (!step) return undefined;
    // Later steps on a document cannot be redone once its record is gone.
    if (step.document && direction === 'undo') to.length = 0;
    to.push(step);
    const done = this.inTurn(async () => {
      await this.endTyping();
      if (steps !== this.steps) return;
      try {
        if (step.document) await this.records[direction === 'undo' ? 'remove' : 'add'](step.document);
      } catch (error) {
        this.forgetSteps();
        throw error;
      }
      this.quietly(() => step.sessions.forEach((session) => session.travel(direction)));
    });
    return { pageId: step.pageId, done };
  }

  private reread(id: string): void {
    // Reopening would take the form from under the cursor, and the next letters would be verdicts.
    const mustWait = () => this.typingIn !== undefined || this.formHasFocus();
    const mayClose = () => {
      if (mustWait()) this.outdated.add(id);
      else this.forgetSteps();
      return !mustWait();
    };
    // If it cannot be read now, saving will still merge with it.
    this.inTurn(() => this.records.reread(id, mayClose)).catch(() => undefined);
  }

  private catchUp(): void {
    if (this.outdated.size === 0) return;
    // Between two fields, the focus is nowhere for a moment.
    setTimeout(() => {
      if (this.formHasFocus()) return;
      for (const id of this.outdated) this.reread(id);
      this.outdated.clear();
    });
  }

  private async carryOut(action: Action, step: Step, control: Control): Promise<void> {
    const { steps, document: json } = action.plan(this.state.register);
    const records = new Map<Session, PremisRecord>();
    const starts = new Map<Session, PremisRecord>();
    await inSlices(
      steps.flatMap((changes) => [...changes]),
      async ([id, change]) => {
        const session = await this.records.sessionFor(id);
        const record = change(
          records.get(session) ?? remembered(starts, session, () => session.state.record),
        );
        records.set(session, record);
        await this.records.readAhead(session, record);
      },
      control,
    );
    if ([...starts].some(([session, start]) => session.state.record !== start))
      throw new Error('The form was edited meanwhile, so nothing was changed. Try again.');
    const document =
      json === undefined
        ? undefined
        : { id: uuid(), name: `${JSON.parse(json)._id}.json`, content: new TextEncoder().encode(json) };
    if (document) await this.records.add(document);
    const changed = [...records].filter(([session, record]) => record !== session.state.record);
    for (const [session, record] of changed) {
      if (action.isEvent) session.visit?.passOver(session.state.record, record);
      this.quietly(() => session.apply({ record }, { label: action.label }));
    }
    step.sessions = changed.map(([session]) => session);
    step.document = document;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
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

  private quietly(work: () => void): void {
    this.isActing = true;
    try {
      work();
    } finally {
      this.isActing = false;
    }
  }

  private push(step: Step): void {
    this.steps.past = [...this.steps.past.slice(1 - MOST_STEPS), step];
    this.steps.future = [];
  }

  private forgetSteps(): void {
    this.steps = { past: [], future: [] };
  }

  private follow(session: Session): void {
    // What is not an action comes from the form.
    session.onStep = (label) =>
      this.isActing || this.push({ label, sessions: [session], pageId: this.pageInForm });
    session.subscribe(() => this.isActing || this.publish());
    session.acceptsMerge = () => {
      // An action that is under way was planned on the record as it is.
      if (!this.pending) this.forgetSteps();
      return !this.pending;
    };
    session.autosave.subscribe(() => {
      const { state, isBehind } = session.autosave;
      if (isBehind && state.status === 'saved' && this.typingIn !== session) this.reread(state.target.id);
      this.notify();
    });
    // An action over many records tells of them all when it ends.
    if (this.pending) return;
    this.publish();
  }

  private publish(): void {
    const old = this.state.register;
    const registers = this.typingIn ? [] : this.records.registers();
    // A register's key changes when it first gets an object of its own.
    const register =
      registers.find(({ key }) => key === old.key) ??
      registers.find(({ pages }) => pages.some(({ id }) => id === old.pages[0]?.id)) ??
      old;
    const { past, future } = this.steps;
    this.state = { register, undoLabel: past.at(-1)?.label, redoLabel: future.at(-1)?.label };
    this.notify();
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
