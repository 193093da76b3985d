import type { Version } from '#storage/adapter.ts';
import { Files } from './files.ts';

/*
 * Records are plain files. All else is in one hidden subfolder:
 *
 *   layout.json    the version of this layout
 *   documents/     the collection's settings
 *   contents/      packs: the bytes of every version, end to end, never changed
 *   log/           which file is which record, and its history; a later entry replaces an earlier
 *   journal/       what a write under way is doing to the files, so that it can be taken back
 */
export const HIDDEN_FOLDER = '.premis-editor';
const LAYOUT_VERSION = 1;

/** Where a version's bytes are. */
export interface Place {
  readonly pack: string;
  readonly offset: number;
  readonly size: number;
  /** Set if the pack holds nothing else, and so can go when the version does. */
  readonly isAlone?: boolean | undefined;
}

/** A deletion has no place. */
export type PlacedVersion = Omit<Version, 'id'> & { readonly place?: Place | undefined };

export interface Entry {
  readonly id: string;
  readonly serial: number;
  /** Of its file, or of the file that it last had. */
  readonly path: string;
  /** The file's, when it was last seen to hold the first of `versions`. */
  readonly stamp: string;
  /** The newest first. */
  readonly versions: readonly PlacedVersion[];
}

export interface Layout {
  readonly records: Files;
  readonly documents: Files;
  readonly contents: Files;
  readonly log: Files;
  readonly journal: Files;
}

export async function openLayout(root: FileSystemDirectoryHandle): Promise<Layout> {
  const records = new Files(root);
  const hidden = await records.subfolder(HIDDEN_FOLDER);
  const text = await hidden.text('layout.json');
  if (!text) await hidden.write('layout.json', `${JSON.stringify({ premisEditorFolder: LAYOUT_VERSION })}\n`);
  else if (JSON.parse(text).premisEditorFolder !== LAYOUT_VERSION)
    throw new Error('This folder was set up by a newer PREMIS Editor. Use that one.');
  return {
    records,
    documents: await hidden.subfolder('documents'),
    contents: await hidden.subfolder('contents'),
    log: await hidden.subfolder('log'),
    journal: await hidden.subfolder('journal'),
  };
}

/** Nothing while the record is deleted. */
export function presentVersion(entry: Entry | undefined): PlacedVersion | undefined {
  return entry?.versions[0]?.isDeletion ? undefined : entry?.versions[0];
}

export function publicVersion(id: string, { place: _, ...version }: PlacedVersion): Version {
  return { id, ...version };
}
