import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import type { OpenedFile } from '#formats/open.ts';
import type { RecordFile, RecordRow, StorageAdapter } from '#storage/adapter.ts';
import { summariseOnPage, unreadableFile } from '#storage/summary.ts';
import { handOver } from '#ui/session/handover.ts';
import { Session } from '#ui/session/session.ts';
import type { Fault } from '#ui/work/inspect.ts';
import { Checker } from '#validation/checker.ts';

/** A file imported by itself goes straight to the editor, so it is read once for both. */
export interface LoneFile {
  readonly file: RecordFile;
  readonly fault?: Fault;
  readonly handOver?: (store: StorageAdapter, row: RecordRow, recordsEdits: boolean) => void;
}

export function loneFile(content: Bytes, opened: OpenedFile | Fault, profile: Profile | undefined): LoneFile {
  if ('rule' in opened) return { file: unreadableFile(content, profile), fault: opened };
  const { record, origin, fileProblems } = opened;
  const checker = new Checker().learnRecord(opened);
  return {
    file: { content, ...summariseOnPage(record, checker.check(record), origin.format, fileProblems) },
    handOver: (store, row, recordsEdits) =>
      handOver(new Session(store, { ...row, content }, opened, recordsEdits, checker)),
  };
}
