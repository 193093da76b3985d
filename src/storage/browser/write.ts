import type { Bytes } from '#formats/encode.ts';
import { uuid } from '#record/draft.ts';
import {
  ConflictError,
  entitiesIn,
  type Change,
  type Changes,
  type EntitySummary,
  type WriteNote,
} from '#storage/adapter.ts';
import { SegmentBuilder } from '#storage/catalogue/segment.ts';
import { Outdated } from '#storage/catalogue/table.ts';
import type { PackedRow, PackedVersion } from './layout.ts';
import type { Bundle, Ledger, Staged } from './ledger.ts';
import type { Packs } from './packs.ts';

/** Reading one record fetches its whole pack. */
const PACK = { records: 250, bytes: 3_000_000 };
/** A query fetches each of its columns once from every segment, and a fetch costs far more than its bytes. */
const SEGMENT = { records: 1250, entities: 20_000 };

const sizeOf = (change: Change) => (change.type === 'put' ? change.file.content.length : 0);

async function* inGroups(changes: Changes): AsyncGenerator<{ group: Change[]; isLast: boolean }> {
  let [group, bytes]: [Change[], number] = [[], 0];
  for await (const batch of Symbol.asyncIterator in changes ? changes : [changes]) {
    for (const change of batch) {
      if (group.length === PACK.records || (group.length > 0 && bytes + sizeOf(change) > PACK.bytes)) {
        yield { group, isLast: false };
        [group, bytes] = [[], 0];
      }
      group.push(change);
      bytes += sizeOf(change);
    }
  }
  if (group.length > 0) yield { group, isLast: true };
}

/** A record's row and bytes, on their way into a pack. */
export interface Item {
  readonly row: Omit<PackedRow, 'pack'> & { readonly pack?: string };
  /** Asked for only when they go into columns, so that they do not last. */
  readonly entities: () => readonly EntitySummary[];
  readonly content?: Bytes;
  readonly previous?: string | undefined;
}

/** Those whose row names no pack are new versions, and make a pack together. All are added to the segment. */
export function packOf(items: readonly Item[], segment: SegmentBuilder<PackedRow>): Bundle {
  const id = uuid();
  const fresh = items.filter(({ row }) => !row.pack);
  const bytes = new Uint8Array(fresh.reduce((sum, { row }) => sum + row.size, 0));
  let end = 0;
  const versions = fresh.map(
    ({ row: { serial: _, summary: __, ...version }, content, previous }): PackedVersion => {
      const offset = end;
      if (content) bytes.set(content, offset);
      end += version.size;
      return { ...version, offset, previous };
    },
  );
  for (const { row, entities } of items)
    segment.add({ row: { ...row, pack: row.pack ?? id }, entities: entities() });
  return { id, pack: versions.length > 0 ? { versions, bytes } : undefined };
}

/** Stores changes a group at a time, out of sight, and then makes them all count at once. Returns the ids of the records whose content changed. */
export async function writeChanges(ledger: Ledger, packs: Packs, changes: Changes, note: WriteNote) {
  const { author, label, step } = note;
  const stamp = { revision: uuid(), modified: new Date().toISOString(), author, label, step };
  /** The revision that each record had when its change was made, a deletion's included. */
  const seen = new Map<string, string | undefined>();
  const staged: Staged[] = [];
  const spent: string[] = [];
  const [written, changed]: [string[], string[]] = [[], []];

  /** The pack of the version that a new one follows in history. */
  async function follows(
    old: PackedRow | undefined,
    ownStep: string | undefined,
  ): Promise<string | undefined> {
    if (!old || old.isDeletion || ownStep === undefined || old.step !== ownStep) return old?.pack;
    const versions = await packs.versionsIn(old.pack).catch((error: unknown) => {
      throw error instanceof Outdated ? new ConflictError(old.id) : error;
    });
    if (versions.size === 1) spent.push(old.pack);
    return versions.get(old.id)?.previous;
  }

  async function itemFor(change: Change): Promise<Item> {
    const { id } = change;
    const old = ledger.catalogue.rowOf(id);
    if (seen.has(id)) throw new Error('One write names a record twice.');
    if (((old?.isDeletion ? undefined : old?.revision) ?? null) !== change.expected)
      throw new ConflictError(id);
    seen.set(id, old?.revision);
    if (change.type !== 'delete') written.push(id);
    if (change.type !== 'summarise') changed.push(id);
    if (change.type === 'put') {
      const { name, file, original } = change;
      const { content, summary } = file;
      const made = original
        ? {
            revision: stamp.revision,
            modified: original.modified,
            author: original.author,
            label: original.label,
            step: original.step,
          }
        : stamp;
      const row = {
        id,
        name,
        ...made,
        serial: old?.serial ?? ++ledger.lastSerial,
        size: content.length,
        summary,
      };
      return {
        row,
        entities: () => entitiesIn(file),
        content,
        previous: await follows(old, original ? undefined : step),
      };
    }
    if (!old) throw new ConflictError(id);
    if (change.type === 'summarise')
      return { row: { ...old, summary: change.file.summary }, entities: () => entitiesIn(change.file) };
    return {
      row: { ...old, ...stamp, size: 0, isDeletion: true, pack: undefined },
      entities: () => [],
      previous: old.pack,
    };
  }

  function check(): void {
    for (const [id, revision] of seen)
      if (ledger.catalogue.rowOf(id)?.revision !== revision) throw new ConflictError(id);
  }

  let staging: Promise<unknown> = Promise.resolve();
  let segment = new SegmentBuilder<PackedRow>();
  try {
    for await (const { group, isLast } of inGroups(changes)) {
      // Later, this would wait for the disk. The commit notices whatever other tabs write meanwhile.
      if (seen.size === 0) await ledger.catchUp();
      const packed = packOf(await Promise.all(group.map(itemFor)), segment);
      const isFull = segment.records.length >= SEGMENT.records || segment.entities >= SEGMENT.entities;
      const bundle = isLast || isFull ? { ...packed, contents: segment.finish() } : packed;
      if (isFull) segment = new SegmentBuilder();
      await staging;
      if (isLast) await ledger.commit(staged, bundle, check, spent);
      // The next group is made while this one goes to the disk.
      else (staging = ledger.stage(bundle).then((done) => staged.push(done))).catch(() => undefined);
    }
  } catch (error) {
    await staging.catch(() => undefined);
    await ledger.discard(staged.map(({ id }) => id)).catch(() => undefined);
    throw error;
  }
  return { rows: written.flatMap((id) => ledger.catalogue.rowOf(id) ?? []), changed };
}
