import type { Bytes } from '#formats/encode.ts';

/** Takes the next part of a file. The chunk is not changed afterwards. Text is written as UTF-8. */
export type Write = (chunk: Bytes | string) => Promise<void>;

/** Somewhere to keep what is too large for memory. */
export interface TemporaryFile {
  readonly write: Write;
  /** The content, readable until the file is discarded. */
  finish(): Promise<Blob>;
  discard(): Promise<void>;
}

const encoder = new TextEncoder();
export const bytesOf = (chunk: Bytes | string): Bytes =>
  typeof chunk === 'string' ? encoder.encode(chunk) : chunk;

export function concatenated(chunks: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  return whole;
}

const BLOCK_BYTES = 2 ** 21;

/** Gathers small chunks into blocks, since each write to a file or to another thread has a fixed cost. */
export function buffered(target: (block: Bytes) => Promise<unknown>): {
  write: Write;
  flush: () => Promise<void>;
} {
  let chunks: Bytes[] = [];
  let size = 0;
  async function flush(): Promise<void> {
    const [first, ...others] = chunks;
    [chunks, size] = [[], 0];
    if (first) await target(others.length > 0 ? concatenated([first, ...others]) : first);
  }
  async function write(chunk: Bytes | string): Promise<void> {
    const bytes = bytesOf(chunk);
    chunks.push(bytes);
    size += bytes.length;
    if (size >= BLOCK_BYTES) await flush();
  }
  return { write, flush };
}

/** Browsers move blobs to disk when memory runs short. */
export function temporaryBlob(): TemporaryFile {
  const parts: Blob[] = [];
  const { write, flush } = buffered(async (block) => parts.push(new Blob([block])));
  return {
    write,
    finish: () => flush().then(() => new Blob(parts)),
    discard: async () => void parts.splice(0),
  };
}

/** Texts as UTF-8, each led by its length. */
export function framed(texts: readonly string[]): Bytes {
  return concatenated(
    texts.filter(Boolean).flatMap((text) => {
      const bytes = encoder.encode(text);
      return [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes];
    }),
  );
}

export async function* unframed(file: Blob): AsyncGenerator<string> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  for (let start = 0, wanted = BLOCK_BYTES; start < file.size;) {
    const view = new DataView(await file.slice(start, start + wanted).arrayBuffer());
    let offset = 0;
    let length = 0;
    while (offset + 4 <= view.byteLength) {
      length = 4 + view.getUint32(offset, true);
      if (offset + length > view.byteLength) break;
      yield decoder.decode(new Uint8Array(view.buffer, offset + 4, length - 4));
      offset += length;
    }
    if (offset === 0 && view.byteLength < wanted) throw new Error('A temporary file was cut short.');
    start += offset;
    wanted = Math.max(BLOCK_BYTES, length);
  }
}
