import { lineFinder } from '#record/read-error.ts';
import { encode, type Bytes } from './encode.ts';
import { UTF8 } from './encoding.ts';
import type { RecordFormat } from './format.ts';
import { encodeJson } from './json-text.ts';
import { decodeFile } from './open.ts';
import { formatOf } from './registry.ts';

/** One document of a file that holds several. */
export interface FilePart {
  /** What its own store calls it: a CSH document's `_id`. */
  readonly name?: string | undefined;
  /** The line of the file on which it starts. */
  readonly line: number;
  readonly bytes: Bytes;
}

/** Spares a large XML file from being decoded twice. */
const looksLikeXml = (bytes: Uint8Array) => bytes.find((byte) => byte > 0x20 && byte < 0x7f) === 0x3c;

/**
 * The documents of a file, each a record; or nothing if the file is one record as it stands. A broken document
 * is a part like any other, and opening it gives the cause.
 * @throws ReadError where the file is not text.
 */
export function splitFile(bytes: Uint8Array): FilePart[] | undefined {
  if (looksLikeXml(bytes)) return undefined;
  const { text, encoding, doubt } = decodeFile(bytes);
  const lineAt = lineFinder(text);
  return formatOf(text)
    ?.split?.(text)
    ?.map((part) => ({
      name: part.name,
      line: lineAt(part.start),
      // A guessed encoding stays, so that each document that it affects is warned about.
      bytes: encodeJson(part.text, doubt ? encoding : UTF8),
    }));
}

/** One file in UTF-8 for stored records, which must all be in this format already. */
export function joinFiles(format: RecordFormat, files: readonly Uint8Array[]): Bytes {
  const texts = files.map((bytes) => decodeFile(bytes).text);
  if (!format.join) throw new Error(`A file of ${format.label} holds only one record.`);
  if (texts.some((text) => formatOf(text) !== format))
    throw new Error(`Not all of these records are ${format.label}.`);
  return encode(format.join(texts), UTF8);
}
