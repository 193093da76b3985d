import type { Profile } from '#dictionary/profiles/profile.ts';
import { extractPremis, type Note } from '#record/conversion/convert.ts';
import { readRecord } from '#record/read.ts';
import type { Bytes } from './encode.ts';
import { openFile } from './open.ts';
import { FORMATS } from './registry.ts';

/** A record's file in another format, with what that does to it. PREMIS leaves any wrapper behind. */
export function reformat(
  content: Bytes,
  name: 'xml' | 'json',
  profile: Profile | undefined,
): { content: Bytes; notes: Note[] } {
  const opened = openFile(content, { profile });
  const isWrapped = opened.record.entities.some(({ context }) => context.wrapped);
  const extracted = isWrapped ? extractPremis(opened.record, undefined) : undefined;
  const record = extracted ? readRecord(extracted.text, { profile }).record : opened.record;
  const format = FORMATS[name];
  const notes = [...(extracted?.notes ?? []), ...(format.notes?.(record, opened.origin) ?? [])];
  return { content: format.write(record, opened.origin), notes };
}
