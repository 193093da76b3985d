import { cutShort } from './fault.ts';

/** Reads parts of a file, so that a large one need never be in memory whole. */
export class Source {
  readonly #file: Blob;
  readonly #readAhead: number;
  #start = 0;
  #held = new Uint8Array();

  /** Each read of a blob is slow to start, so neighbouring parts are fetched together. */
  constructor(file: Blob, readAhead = 1 << 16) {
    this.#file = file;
    this.#readAhead = readAhead;
  }

  async bytes(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    if (offset + length > this.#file.size) throw cutShort();
    if (offset < this.#start || offset + length > this.#start + this.#held.length) {
      const part = this.#file.slice(offset, offset + Math.max(length, this.#readAhead));
      this.#held = await bytesOf(part);
      this.#start = offset;
    }
    return this.#held.subarray(offset - this.#start, offset - this.#start + length);
  }

  async view(offset: number, length: number): Promise<DataView> {
    const bytes = await this.bytes(offset, length);
    return new DataView(bytes.buffer, bytes.byteOffset, length);
  }
}

export const bytesOf = async (file: Blob) => new Uint8Array(await file.arrayBuffer());

/** Where `pattern` first occurs at or after `from`, or -1. */
export function find(bytes: Uint8Array, pattern: readonly number[], from = 0): number {
  const [first = 0] = pattern;
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1))
    if (pattern.every((byte, index) => bytes[at + index] === byte)) return at;
  return -1;
}

export const ascii = (text: string) => Array.from(text, (letter) => letter.charCodeAt(0));
