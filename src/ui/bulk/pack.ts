import type { Bytes } from '#formats/encode.ts';
import type { Change } from '#storage/adapter.ts';

type Put = Extract<Change, { type: 'put' }>;
export type Stored = Exclude<Change, { type: 'summarise' }>;
type Head =
  | Exclude<Stored, Put>
  | (Omit<Put, 'file'> & { file: Pick<Put['file'], 'summary'>; sizes: [number, number] });

/** Changes as one run of bytes, which passes between threads at no cost and can wait in a Blob. */
export function packed(changes: readonly Stored[]): Bytes {
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  const heads = changes.map((change): Head => {
    if (change.type !== 'put') return change;
    const { content, summary, index } = change.file;
    const encoded = encoder.encode(index);
    pieces.push(content, encoded);
    return { ...change, file: { summary }, sizes: [content.length, encoded.length] };
  });
  // JSON on one line holds no line break, so the first ends it.
  pieces.unshift(encoder.encode(`${JSON.stringify(heads)}\n`));
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((offset, piece) => (bytes.set(piece, offset), offset + piece.length), 0);
  return bytes;
}

export function unpacked(bytes: Bytes): Stored[] {
  const decoder = new TextDecoder();
  let offset = 0;
  const take = (length: number) => bytes.subarray(offset, (offset += length));
  const heads: Head[] = JSON.parse(decoder.decode(take(bytes.indexOf(0x0a) + 1)));
  return heads.map((head) => {
    if (head.type !== 'put') return head;
    const { sizes, file, ...change } = head;
    return {
      ...change,
      file: { ...file, content: take(sizes[0]).slice(), index: decoder.decode(take(sizes[1])) },
    };
  });
}
