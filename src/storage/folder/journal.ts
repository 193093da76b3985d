import { inPool } from '#record/pool.ts';
import { ConflictError } from '#storage/adapter.ts';
import { sameBytes } from '#storage/bytes.ts';
import { bytesOf, stampOf } from './files.ts';
import type { Layout, Place } from './layout.ts';
import type { Log } from './log.ts';
import { readPlace } from './packs.ts';

/** What a write does to one file. Without `before` it makes the file, and without `after` removes it. */
export interface Step {
  readonly id: string;
  readonly path: string;
  readonly before?: Place | undefined;
  readonly after?: Place | undefined;
  /** What the file must still have when its turn comes. */
  readonly stamp?: string | undefined;
}

interface Journal {
  readonly writer: string;
  readonly began: number;
  readonly steps: readonly Step[];
}

/** A lock holds within one browser only, so another's write is given this long to end. */
const PATIENCE_MS = 10 * 60_000;

/** Notes the steps under the name that the write will have in the log, and takes them. Returns each file's new stamp. */
export async function takeSteps(
  { records, contents, journal }: Layout,
  name: string,
  writer: string,
  steps: readonly Step[],
): Promise<Map<string, string>> {
  await journal.write(name, JSON.stringify({ writer, began: Date.now(), steps } satisfies Journal));
  const stamps = new Map<string, string>();
  async function take({ id, path, after, stamp }: Step): Promise<void> {
    const content = await readPlace(contents, after);
    if (after && !content) throw new Error('The new content was removed before it could be written.');
    const file = await records.file(path);
    if ((file && stampOf(file)) !== stamp) throw new ConflictError(id);
    if (content) stamps.set(path, stampOf(await records.write(path, content)));
    else await records.remove(path);
  }
  // Removals come first, since a name may differ from the one that it replaces only in case.
  await inPool(
    steps.filter(({ after }) => !after),
    take,
  );
  await inPool(
    steps.filter(({ after }) => after),
    take,
  );
  return stamps;
}

/** A file that holds neither state was changed by someone else, and is left as it is. */
async function undo({ records, contents }: Layout, { path, before, after }: Step): Promise<void> {
  const file = await records.file(path);
  const written = file && (await readPlace(contents, after));
  // A file is made empty and filled afterwards, also when an earlier undo was making it again.
  const isTaken = file
    ? (!(before && after) && file.size === 0) || (written && sameBytes(written, await bytesOf(file)))
    : !after;
  if (!isTaken) return;
  const old = await readPlace(contents, before);
  if (old) await records.write(path, old);
  else if (!before) await records.remove(path);
}

/** Takes back every write that did not reach the log. Only for the holder of the lock, once the log has caught up. */
export async function settleJournal(layout: Layout, log: Log, writer: string): Promise<void> {
  for (const name of await layout.journal.names()) {
    if (!name.endsWith('.json')) continue;
    const text = log.has(name) ? undefined : await layout.journal.text(name);
    const journal: Journal | undefined = text && JSON.parse(text);
    if (journal && journal.writer !== writer && Date.now() - journal.began < PATIENCE_MS)
      throw new Error('Another browser is writing to this folder. Try again in a few minutes.');
    const steps = journal?.steps ?? [];
    await inPool(
      steps.filter(({ after }) => after),
      (step) => undo(layout, step),
    );
    await inPool(
      steps.filter(({ after }) => !after),
      (step) => undo(layout, step),
    );
    await layout.journal.remove(name);
  }
}
