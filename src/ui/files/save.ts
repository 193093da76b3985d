import { safeName } from '#exports/names.ts';
import { buffered, type TemporaryFile, type Write } from '#exports/streams.ts';
import { download } from '#ui/download.ts';
import { explained, temporaryFile } from './temporary.ts';

declare global {
  interface Window {
    showSaveFilePicker?: (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;
  }
}

/** Nothing tells a page that a download has ended, so the file stays for as long as a slow drive would need. */
export function discardAfterDownload(file: TemporaryFile, size: number): void {
  setTimeout(() => void file.discard(), 60_000 + size / 2000);
}

async function saveAs(handle: FileSystemFileHandle, fill: (write: Write) => Promise<void>): Promise<void> {
  const stream = await handle.createWritable();
  const { write, flush } = buffered((block) => stream.write(block).catch(explained));
  try {
    await fill(write);
    await flush();
    await stream.close().catch(explained);
  } catch (error) {
    await stream.abort().catch(() => undefined);
    throw error;
  }
}

/**
 * Downloads a file of any size in flat memory; if `fill` throws, nothing is saved. With `ask`, which must come
 * straight from a click, it is written where the user says if the browser allows, and so needs no room twice.
 * @returns false if the user chose no place.
 */
export async function saveStream(
  name: string,
  mediaType: string,
  fill: (write: Write) => Promise<void>,
  { ask = false } = {},
): Promise<boolean> {
  if (ask && window.showSaveFilePicker) {
    const handle = await window
      .showSaveFilePicker({ suggestedName: safeName(name) })
      .catch((error: unknown) => {
        if (!(error instanceof DOMException) || error.name !== 'AbortError') throw error;
      });
    if (handle) await saveAs(handle, fill);
    return Boolean(handle);
  }
  const file = await temporaryFile();
  try {
    await fill(file.write);
    const content = await file.finish();
    download(safeName(name), content, mediaType);
    discardAfterDownload(file, content.size);
    return true;
  } catch (error) {
    await file.discard();
    throw error;
  }
}
