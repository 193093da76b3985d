import type { Bytes } from '#formats/encode.ts';
import { uuid } from '#record/draft.ts';
import { fingerprintOf } from '#record/fingerprint.ts';
import type { Choices, Conflict } from '#record/merge/conflict.ts';
import {
  ConflictError,
  type RecordFile,
  type RecordRow,
  type StorageAdapter,
  type Version,
  type WriteNote,
} from './adapter.ts';
import { sameBytes } from './bytes.ts';
import { unusedName, withRemark } from './names.ts';

export type Target = Pick<RecordRow, 'id' | 'name' | 'revision'>;

/** What some work on a record started from. */
export interface Footing extends Target {
  /** The content that the work was made on. If absent, it is looked for in history. */
  readonly base: Bytes | undefined;
  /** Whether the revision holds merged changes that the work does not. */
  readonly isBehind: boolean;
  /** Fingerprints of earlier states of the work, which may have been stored without word of it coming back. */
  readonly unconfirmed: readonly string[];
}

export interface Work {
  readonly footing: Footing;
  readonly name: string;
  readonly file: RecordFile;
  readonly note: WriteNote;
}

export type Combined = { readonly file: RecordFile } | { readonly conflicts: readonly Conflict[] };

/** Merges three states of a record's file. It gives the conflicts for as long as any lacks a choice. */
export type Combine = (
  contents: { base: Bytes | undefined; mine: Bytes; theirs: Bytes },
  choices: Choices,
) => Promise<Combined>;

export interface Dispute {
  readonly conflicts: readonly Conflict[];
  readonly theirs: Version;
}

export interface Saved {
  readonly row: Version;
  /** What was stored, if it holds more than the work. */
  readonly merged?: Bytes | undefined;
  /** The version that someone else had stored meanwhile, or `deleted`. */
  readonly met?: Version | 'deleted' | undefined;
}

const MOST_ATTEMPTS = 8;

async function put(store: StorageAdapter, work: Work, id: string, expected: string | null): Promise<Version> {
  const [row] = await store.write(
    [{ type: 'put', id, expected, name: work.name, file: work.file }],
    work.note,
  );
  if (!row) throw new Error('The store did not confirm the write.');
  return row;
}

async function saveOverNewer(
  store: StorageAdapter,
  work: Work,
  combine: Combine,
  choices: Choices,
): Promise<Saved | Dispute> {
  const { footing, file } = work;
  const { id, revision } = footing;
  const stored = await store.read(id);
  if (!stored) return { row: await put(store, work, id, null), met: 'deleted' };
  const { content, summary: _, ...theirs } = stored;
  const name = work.name === footing.name ? theirs.name : work.name;
  if (sameBytes(content, file.content) && name === theirs.name) return { row: theirs };
  if (footing.unconfirmed.length > 0 && footing.unconfirmed.includes(fingerprintOf(content)))
    return { row: await put(store, { ...work, name }, id, theirs.revision) };

  const base = footing.base ?? (await store.readMany([{ id, revision }]))[0]?.content;
  const combined = await combine({ base, mine: file.content, theirs: content }, choices);
  if ('conflicts' in combined) return { ...combined, theirs };
  return {
    row: await put(store, { ...work, name, file: combined.file }, id, theirs.revision),
    merged: sameBytes(combined.file.content, file.content) ? undefined : combined.file.content,
    met: theirs.revision === revision ? undefined : theirs,
  };
}

/** Stores work, together with whatever was stored since it began; or, where the two clash, stores nothing. */
export async function saveWork(
  store: StorageAdapter,
  work: Work,
  combine: Combine,
  choices: Choices,
): Promise<Saved | Dispute> {
  const { id, revision, isBehind } = work.footing;
  for (let attempt = 1; ; attempt++) {
    try {
      if (attempt === 1 && !isBehind) return { row: await put(store, work, id, revision) };
      return await saveOverNewer(store, work, combine, choices);
    } catch (error) {
      if (!(error instanceof ConflictError) || attempt === MOST_ATTEMPTS) throw error;
    }
  }
}

/** The last resort: a record of its own, which leaves the other person's untouched. */
export async function saveAsCopy(store: StorageAdapter, work: Work): Promise<Saved> {
  const name = await unusedName(store, withRemark(work.name, 'conflicting copy'));
  return { row: await put(store, { ...work, name }, uuid(), null) };
}
