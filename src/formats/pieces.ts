import { looseDecoder } from './encoding.ts';

export const PIECE_BYTES = 1_000_000;
const PROBE_BYTES = 65_536;

/** Nowhere inside sound JSON does one object follow another without a comma. */
const BETWEEN_DOCUMENTS = /\}[ \t]*[\r\n]+(?=\{)/;

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

/**
 * Cuts a run of CSH documents into pieces that hold whole documents, reading only a little around each cut.
 * Any other file is one piece.
 */
export async function piecesOf(file: Blob, size = PIECE_BYTES): Promise<Blob[]> {
  const head = await bytesOf(file.slice(0, PROBE_BYTES));
  const { decode, width } = looseDecoder(head);
  if (!/^(\uFEFF|ï»¿)?\s*\{[^]*"premis"\s*:\s*\{/.test(decode(head))) return [file];
  const pieces: Blob[] = [];
  let start = 0;
  for (let offset = size; offset < file.size;) {
    const match = BETWEEN_DOCUMENTS.exec(decode(await bytesOf(file.slice(offset, offset + PROBE_BYTES))));
    if (match) {
      const end = offset + (match.index + match[0].length) * width;
      pieces.push(file.slice(start, end));
      [start, offset] = [end, end + size];
    } else offset += PROBE_BYTES;
  }
  return [...pieces, file.slice(start)];
}
