import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import { uuid } from '#record/draft.ts';
import { messageOf } from '#record/read-error.ts';
import { isLitter } from '#scans/files/litter.ts';
import type { Change, RecordFile, RecordRow, StorageAdapter } from '#storage/adapter.ts';
import { unusedName } from '#storage/names.ts';
import { NATURAL_ORDER } from '#storage/queries.ts';
import { adoptProfile, loadPractice } from '#storage/settings.ts';
import type { Chosen } from '#ui/controls/drop-zone.tsx';
import type { ConvertedFile } from '#ui/session/handover.ts';
import { inWorker, type Control } from '#ui/work/run.ts';
import type { Fault } from '#ui/work/tasks.ts';
import { documentsOf, sourcesOf, type Source } from './sources.ts';

export type IfPresent = 'replace' | 'keep both' | 'skip';

export interface Trouble {
  readonly name: string;
  readonly message: string;
  readonly line?: number;
  /** Set if it was stored all the same, to be mended in the source editor. */
  readonly id?: string;
}

export interface Outcome {
  readonly imported: RecordRow[];
  readonly troubles: Trouble[];
  readonly converted: ConvertedFile[];
  replaced: number;
  skipped: number;
  litter: number;
  /** Files not reached, after a cancel or a failure of the store. */
  left: number;
  failure?: string;
  /** The name of the profile that the collection took from its first records. */
  adopted?: string | undefined;
}

export const emptyOutcome = (): Outcome => ({
  imported: [],
  troubles: [],
  converted: [],
  replaced: 0,
  skipped: 0,
  litter: 0,
  left: 0,
});

export interface ImportOptions extends Control {
  /** Asks what to do about names that the collection already has. */
  readonly ask: (names: readonly string[]) => Promise<IfPresent>;
  /** Reads a lone file in place of the usual inspection, so that the editor can take over what was read. */
  readonly readLone: (
    content: Bytes,
    profile: Profile | undefined,
  ) => Promise<{ file: RecordFile; fault?: Fault | undefined }>;
}

const BATCH = { records: 200, bytes: 20_000_000 };

async function gather(
  chosen: readonly Chosen[],
  outcome: Outcome,
  signal: AbortSignal | undefined,
): Promise<Source[]> {
  const sources: Source[][] = [];
  for (const one of chosen) {
    sources.push(
      await sourcesOf(one).catch(
        (error: unknown) => (outcome.troubles.push({ name: one.name, message: messageOf(error) }), []),
      ),
    );
  }
  const wanted = sources.flat().filter(({ name }) => !isLitter(name));
  outcome.litter = sources.flat().length - wanted.length;
  const documents: Source[][] = [];
  // A source that cannot be read is left whole, and says why when its turn comes.
  for (const source of wanted.toSorted((a, b) => NATURAL_ORDER.compare(a.name, b.name)))
    documents.push(await documentsOf(source, signal).catch(() => [source]));
  return documents.flat();
}

/** Imports each file by itself, so that a bad one stops no other. After a cancel, what was stored stays. */
export async function importFiles(
  store: StorageAdapter,
  chosen: readonly Chosen[],
  options: ImportOptions,
): Promise<Outcome> {
  const { signal, onProgress } = options;
  const outcome = emptyOutcome();
  const sources = await gather(chosen, outcome, signal);
  const { rows } = await store.listRecords({
    names: sources.map(({ name }) => name),
    limit: Number.MAX_SAFE_INTEGER,
  });
  const present = new Map(rows.map((row) => [row.name, row]));
  const ifPresent = present.size > 0 ? await options.ask([...present.keys()]) : 'skip';
  const practice = await loadPractice(store);
  let { profile } = practice;
  // CSH records that start a collection bring their profile, unless one was chosen.
  let mayAdopt = !practice.isChosen && (await store.listRecords({ limit: 0 })).total === 0;
  const taken = new Set<string>();
  const isLone = sources.length === 1 && outcome.troubles.length === 0;
  let pending: { change: Change; size: number; fault: Fault | undefined }[] = [];

  async function flush(): Promise<void> {
    const written = pending.length > 0 ? await store.write(pending.map(({ change }) => change)) : [];
    written.forEach((row, index) => {
      const { fault, change } = pending[index] ?? {};
      if (fault)
        outcome.troubles.push({ name: row.name, id: row.id, line: fault.line, message: fault.message });
      else outcome.imported.push(row);
      if (change?.expected) outcome.replaced++;
    });
    outcome.left -= written.length;
    pending = [];
  }

  /** Returns whether the file is now waiting to be written. */
  async function take({ name, read, within, converted }: Source): Promise<boolean> {
    const existing = taken.has(name) ? undefined : present.get(name);
    if (existing && ifPresent === 'skip') return (outcome.skipped++, false);
    const content = await read();
    const inspect = () =>
      isLone
        ? options.readLone(content, profile)
        : inWorker((tasks) => tasks.inspect(content, profile), signal);
    let { file, fault } = await inspect();
    if (file.summary.format === 'csh' && mayAdopt) {
      mayAdopt = false;
      profile = await adoptProfile(store, 'csh');
      outcome.adopted = profile?.name;
      ({ file, fault } = await inspect());
    }
    const replaces = ifPresent === 'replace' ? existing : undefined;
    // A sound record is never replaced by a file that cannot be read.
    if (fault && (!fault.isMendable || replaces?.summary.isReadable))
      return (
        outcome.troubles.push({
          name: within?.name ?? name,
          line: fault.line + (within?.line ?? 1) - 1,
          message: fault.message,
        }),
        false
      );
    const finalName =
      !replaces && (existing || taken.has(name)) ? await unusedName(store, name, taken) : name;
    taken.add(finalName);
    if (converted) outcome.converted.push(converted);
    pending.push({
      change: {
        type: 'put',
        id: replaces?.id ?? uuid(),
        expected: replaces?.revision ?? null,
        name: finalName,
        file,
      },
      size: content.length,
      fault,
    });
    return true;
  }

  outcome.left = sources.length;
  try {
    for (const [index, source] of sources.entries()) {
      const isTaken = await take(source).catch((error: unknown) => {
        if (!signal?.aborted) outcome.troubles.push({ name: source.name, message: messageOf(error) });
        return false;
      });
      if (signal?.aborted) break;
      if (!isTaken) outcome.left--;
      if (pending.length >= BATCH.records || pending.reduce((sum, { size }) => sum + size, 0) >= BATCH.bytes)
        await flush();
      onProgress?.((index + 1) / sources.length);
    }
    await flush();
  } catch (error) {
    outcome.failure = messageOf(error);
  }
  return outcome;
}
