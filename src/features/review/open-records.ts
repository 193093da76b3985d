import type { Bytes } from '#formats/encode.ts';
import type { Entity } from '#record/entity.ts';
import { remembered } from '#record/group.ts';
import type { PremisRecord } from '#record/record.ts';
import { mergeRegisters, pageIdOf } from '#scans/registers/merge.ts';
import type { Register, RegisterPart } from '#scans/registers/page.ts';
import { registerPartsIn } from '#scans/registers/parts.ts';
import type { StorageAdapter } from '#storage/adapter.ts';
import { loadPractice } from '#storage/settings.ts';
import { rememberParts } from '#ui/scans/registers.ts';
import { Session } from '#ui/session/session.ts';
import { noteOf } from '#ui/store/note.ts';
import { inWorker, openInWorker } from '#ui/work/run.ts';
import { batchesOf, inSlices } from '#ui/work/slices.ts';

/** A rescan in a register of CSH documents, which is a record of its own. */
export interface NewDocument {
  readonly id: string;
  readonly name: string;
  readonly content: Bytes;
}

/** The records that hold a register. Each is opened when it is first needed, as a session that saves itself. */
export class OpenRecords {
  readonly sessions = new Map<string, Session>();
  /** Rises when a record is closed or added, so that whoever shows it opens it again. */
  generation = 0;
  private readonly store: StorageAdapter;
  private readonly parts: Map<string, readonly RegisterPart[]>;
  private readonly onOpen: (session: Session) => void;
  private readonly opening = new Map<string, Promise<Session>>();
  private readonly read = new WeakSet<Entity>();
  /** The `objectId` that each page had at first, by its entity's key. */
  private readonly firstIds = new Map<Session, Map<number, string>>();

  constructor(
    store: StorageAdapter,
    parts: Map<string, readonly RegisterPart[]>,
    onOpen: (session: Session) => void,
  ) {
    this.store = store;
    this.parts = parts;
    this.onOpen = onOpen;
  }

  has(id: string): boolean {
    return this.parts.has(id);
  }

  /** As they stand now. A page keeps its id when its identifier is edited. */
  registers(): Register[] {
    const formerIds = new Map<string, string>();
    for (const [id, session] of this.sessions) {
      const parts = registerPartsIn(session.state.record);
      const firstIds = remembered(this.firstIds, session, () => new Map<number, string>());
      this.parts.set(id, parts);
      for (const { entityKey, objectId } of parts.flatMap(({ pages }) => pages)) {
        const first = remembered(firstIds, entityKey, () => objectId);
        if (first !== objectId) formerIds.set(pageIdOf(id, objectId), pageIdOf(id, first));
      }
    }
    const registers = mergeRegisters(this.parts);
    if (formerIds.size === 0) return registers;
    return registers.map((register) => ({
      ...register,
      pages: register.pages.map((page) => ({ ...page, id: formerIds.get(page.id) ?? page.id })),
    }));
  }

  sessionFor(id: string): Promise<Session> {
    const session = remembered(this.opening, id, () => this.open(id));
    session.catch(() => this.opening.delete(id));
    return session;
  }

  /** Checks and reads the entities that are new to it a few at a time; the results are remembered for each entity. */
  readAhead(session: Session, record: PremisRecord): Promise<void> {
    const read = (entities: Entity[]) => {
      for (const entity of entities) session.checker.ownProblemsOf(entity);
      registerPartsIn({ ...record, entities });
      for (const entity of entities) this.read.add(entity);
    };
    const unread = record.entities.filter((entity) => !this.read.has(entity));
    return inSlices(batchesOf(unread, 20), read, {});
  }

  async add({ id, name, content }: NewDocument): Promise<void> {
    const { profile } = await loadPractice(this.store);
    const [{ file }, parts] = await inWorker((tasks) =>
      Promise.all([tasks.inspect(content, profile), tasks.registerParts(content)]),
    );
    await this.store.write([{ type: 'put', id, name, expected: null, file }], noteOf('Added a rescan'));
    this.parts.set(id, parts);
    this.generation++;
  }

  async remove({ id }: NewDocument): Promise<void> {
    // A save that came after the deletion would bring the record back.
    await (await this.opened(id))?.autosave.flush();
    const stored = await this.store.read(id);
    if (stored)
      await this.store.write([{ type: 'delete', id, expected: stored.revision }], noteOf('Undid a rescan'));
    this.close(id);
    this.parts.delete(id);
  }

  /**
   * Takes up what was stored elsewhere. Unsaved work is left alone, and is merged when it is saved.
   * @param mayClose asked if an open record has to be closed for it.
   */
  async reread(id: string, mayClose: () => boolean): Promise<void> {
    const stored = await this.store.read(id);
    const parts = stored ? await inWorker((tasks) => tasks.registerParts(stored.content)) : [];
    const autosave = (await this.opened(id))?.autosave;
    if (autosave) {
      const { target } = autosave.state;
      const isCurrent = target.revision === stored?.revision && !autosave.isBehind;
      if (autosave.isDirty || target.id !== id || isCurrent || !mayClose()) return;
      this.close(id);
    }
    this.parts.set(id, parts);
  }

  private async opened(id: string): Promise<Session | undefined> {
    return this.opening.get(id)?.catch(() => undefined);
  }

  private close(id: string): void {
    const session = this.sessions.get(id);
    session?.autosave.abandon();
    if (session) this.firstIds.delete(session);
    this.sessions.delete(id);
    this.opening.delete(id);
    this.generation++;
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
    session.autosave.label = 'Reviewed';
    await this.readAhead(session, file.record);
    this.sessions.set(id, session);
    session.autosave.subscribe(() => {
      const { status, target } = session.autosave.state;
      const { record } = session.state;
      // What is saved during a rename has its links carried already, and the record in hand does not.
      const isAsSaved = () => !record.entities.some(({ formerIdentifiers }) => formerIdentifiers);
      if (status === 'saved' && target.id === id && !session.autosave.isBehind && isAsSaved())
        void rememberParts(id, target.revision, registerPartsIn(record));
    });
    this.onOpen(session);
    return session;
  }
}
