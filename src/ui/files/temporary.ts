import { buffered, temporaryBlob, type TemporaryFile } from '#exports/streams.ts';
import { uuid } from '#record/draft.ts';

const FOLDER = 'premis-editor-temporary';

/** Names this tab's files, and the lock that it holds for as long as it is open. */
const owner = uuid();
let opened: Promise<FileSystemDirectoryHandle> | undefined;

/** A download may still be reading the file of a tab that was closed a moment ago. */
const GRACE_MS = 10 * 60_000;

async function sweep(folder: FileSystemDirectoryHandle): Promise<void> {
  const { held = [] } = await navigator.locks.query();
  for await (const entry of folder.values()) {
    if (entry.kind !== 'file' || held.some(({ name }) => name && entry.name.startsWith(name))) continue;
    if (Date.now() - (await entry.getFile()).lastModified > GRACE_MS) await folder.removeEntry(entry.name);
  }
}

async function openFolder(): Promise<FileSystemDirectoryHandle> {
  const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
  await new Promise((locked) => void navigator.locks.request(owner, () => new Promise(() => locked(true))));
  sweep(folder).catch(() => undefined);
  return folder;
}

export function explained(error: unknown): never {
  if (!(error instanceof DOMException) || error.name !== 'QuotaExceededError') throw error;
  throw new Error('There is no room for the file. Free some disk space, or export less at a time.');
}

async function privateFile(): Promise<TemporaryFile> {
  const folder = await (opened ??= openFolder());
  const name = `${owner} ${uuid()}`;
  const handle = await folder.getFileHandle(name, { create: true });
  const stream = await handle.createWritable();
  return {
    write: (chunk) => stream.write(chunk).catch(explained),
    finish: () => stream.close().then(() => handle.getFile(), explained),
    async discard() {
      await stream.abort().catch(() => undefined);
      await folder.removeEntry(name).catch(() => undefined);
    },
  };
}

/**
 * A file in the browser's private file system, which pages over plain HTTP and some private windows lack.
 * One that fits in a single block never leaves memory.
 */
export async function temporaryFile(): Promise<TemporaryFile> {
  let file: Promise<TemporaryFile> | undefined;
  let isFinishing = false;
  const start = async () => (isFinishing ? temporaryBlob() : privateFile().catch(temporaryBlob));
  const { write, flush } = buffered(async (block) => (await (file ??= start())).write(block));
  return {
    write,
    async finish() {
      isFinishing = true;
      await flush();
      return (await (file ??= start())).finish();
    },
    discard: async () => (await file)?.discard(),
  };
}
