import type { Origin } from '#formats/format.ts';
import type { StorageAdapter } from '#storage/adapter.ts';
import { writeOrCopy, type Target } from '#storage/autosave.ts';
import { loadPractice } from '#storage/settings.ts';
import { currentCollection } from '#ui/collections/current.ts';
import { localName } from '#ui/collections/list.ts';
import { inWorker } from '#ui/work/run.ts';

/**
 * A closing page cannot wait for IndexedDB, but it can write to localStorage. The last keystrokes are left
 * there, and the next start puts them into the store.
 */
export interface Unsaved {
  readonly xml: string;
  readonly origin: Origin;
}

interface Entry extends Unsaved {
  readonly version: 1;
  readonly target: Target;
}

const prefix = () => `${localName(currentCollection())}.unsaved.`;

/** Returns whether there was room. */
export function leaveUnsaved(target: Target, unsaved: Unsaved): boolean {
  const entry: Entry = { version: 1, target, ...unsaved };
  try {
    localStorage.setItem(prefix() + target.id, JSON.stringify(entry));
    return true;
  } catch {
    return false;
  }
}

export function forgetUnsaved(id: string): void {
  localStorage.removeItem(prefix() + id);
}

/** An entry that cannot be stored now stays for the next start. */
export async function recoverUnsaved(store: StorageAdapter): Promise<void> {
  for (const key of Object.keys(localStorage).filter((name) => name.startsWith(prefix()))) {
    const { target, xml, origin }: Entry = JSON.parse(localStorage.getItem(key) ?? '');
    const { file } = await inWorker(async (tasks) =>
      tasks.inspect(await tasks.write(xml, origin.format, origin), (await loadPractice(store)).profile),
    );
    const stored = (await store.read(target.id))?.content;
    const isStored =
      stored?.length === file.content.length && stored.every((byte, index) => byte === file.content[index]);
    if (!isStored) await writeOrCopy(store, target, file);
    localStorage.removeItem(key);
  }
}
