import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import type { OpenedFile } from '#formats/open.ts';
import type { RecordFile, RecordRow, StorageAdapter } from '#storage/adapter.ts';
import { recordFileOf, unreadableFile } from '#storage/summary.ts';
import { handOver } from '#ui/session/handover.ts';
import { Session } from '#ui/session/session.ts';
import { openInWorker, type Control } from '#ui/work/run.ts';
import type { Fault } from '#ui/work/tasks.ts';
import { Checker } from '#validation/checker.ts';

/** A file imported by itself goes straight to the editor, so it is read once for both. */
export class LoneFile {
  wasRead = false;
  private readonly control: Control;
  private opened: { content: Bytes; file: OpenedFile; checker: Checker } | undefined;

  constructor(control: Control) {
    this.control = control;
  }

  async read(content: Bytes, profile: Profile | undefined): Promise<{ file: RecordFile; fault?: Fault }> {
    const file = await openInWorker(content, profile, this.control);
    this.wasRead = true;
    if ('rule' in file) return { file: unreadableFile(content, profile), fault: file };
    this.opened = { content, file, checker: new Checker().learnRecord(file) };
    return { file: recordFileOf(content, file, this.opened.checker) };
  }

  handOver(store: StorageAdapter, row: RecordRow, recordsEdits: boolean): void {
    if (this.opened)
      handOver(
        new Session(
          store,
          { ...row, content: this.opened.content },
          this.opened.file,
          recordsEdits,
          this.opened.checker,
        ),
      );
  }
}
