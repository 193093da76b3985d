import type { Change, StorageAdapter } from '#storage/adapter.ts';
import { loadPractice } from '#storage/settings.ts';
import { rememberParts } from '#ui/scans/registers.ts';
import { noteOf } from '#ui/store/note.ts';
import { inWorker, type Control } from '#ui/work/run.ts';
import type { Addition, Changed } from '#ui/work/scan-tasks.ts';

/** Makes each record's addition, and stores them all or none. Returns how many records changed. */
export async function addToRecords(
  store: StorageAdapter,
  additions: ReadonlyMap<string, Addition>,
  { signal, onProgress }: Control,
): Promise<number> {
  const { profile } = await loadPractice(store);
  const made: { change: Change; parts: Changed['parts'] }[] = [];
  for (const [index, [id, addition]] of [...additions].entries()) {
    onProgress?.(index / additions.size);
    const stored = await store.read(id);
    const result =
      stored && (await inWorker((tasks) => tasks.addTo(id, stored.content, addition, profile), signal));
    if (result)
      made.push({
        change: { type: 'put', id, expected: stored.revision, name: stored.name, file: result.file },
        parts: result.parts,
      });
  }
  const [first] = additions.values();
  const note = noteOf(first?.type === 'checks' ? 'Recorded fixity checks' : 'Added from a file list');
  const rows = await store.write(
    made.map(({ change }) => change),
    note,
  );
  await Promise.all(
    rows.map(({ id, revision }, index) => rememberParts(id, revision, made[index]?.parts ?? [])),
  );
  return rows.length;
}
