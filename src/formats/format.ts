import type { Note, TargetVersion } from '#record/conversion/convert.ts';
import type { PremisRecord } from '#record/record.ts';
import type { Bytes } from './encode.ts';
import type { Encoding } from './encoding.ts';

export type FormatName = 'xml' | 'json' | 'csh';

/** How a record's file was written, and so how it is written again. */
export interface Origin {
  readonly format: FormatName;
  readonly encoding: Encoding;
  /** The file's text, for formats other than XML: a record holds XML itself. */
  readonly source?: string;
}

/** One document of a text that holds several, with its own id if it has one. */
export interface DocumentText {
  readonly name: string | undefined;
  readonly start: number;
  readonly text: string;
}

/** A format that a record can be kept in. Each is read into, and written from, the text of a record. */
export interface RecordFormat {
  readonly name: FormatName;
  readonly label: string;
  readonly extension: string;
  readonly mediaType: string;
  /** For a format that holds only standalone PREMIS of one version, to which a record is converted first. */
  readonly version?: TargetVersion;
  /** Judges by content, never by a file's name. */
  recognises(text: string): boolean;
  /** @throws ReadError */
  toXml(text: string): string;
  /** For a format other than XML: finds where in the file the unit with a problem's path stands. */
  locator?(text: string): (path: string) => number;
  /** With an origin in this format, only the parts that changed are written anew. */
  write(record: PremisRecord, origin?: Origin): Bytes;
  /** For a format that cannot hold every record as it is: what `write` would do to this one. */
  notes?(record: PremisRecord, origin?: Origin): Note[];
  /** For a format whose files may hold many records: each one's text and offset, unless the file is just one. */
  split?(text: string): DocumentText[] | undefined;
}
