import type { Version } from '#dictionary/versions.ts';
import { changeVersion, extractPremis, TARGET_VERSIONS, type Note } from '#record/conversion/convert.ts';
import { readRecord } from '#record/read.ts';
import { recordText, versionsOf, type PremisRecord } from '#record/record.ts';
import { UsageError } from './command.ts';

/** Changes that read alike are counted on one line, as a large record has thousands. */
export function report(notes: readonly Note[]): string {
  const line = ({ kind, path, message }: Note) => `${kind}: ${path && `${path}: `}${message}`;
  const changes = new Map<string, { first: Note; more: number }>();
  for (const note of notes.filter(({ kind }) => kind === 'change')) {
    // A change that quotes a value is told in full; only the places that it names may differ.
    const key = note.message.replace(/\w+\[\d+\]/g, '');
    const alike = changes.get(key);
    if (alike) alike.more++;
    else changes.set(key, { first: note, more: 0 });
  }
  return [
    ...[...changes.values()].map(
      ({ first, more }) => line(first) + (more > 0 ? ` (and ${more} more like it)` : ''),
    ),
    ...notes.filter(({ kind }) => kind !== 'change').map(line),
  ]
    .map((text) => `${text}\n`)
    .join('');
}

/** The record in the version asked for, and if need be out of its wrapper. What changed goes to standard error. */
export function converted(
  record: PremisRecord,
  version: Version | undefined,
  standalone: boolean,
): PremisRecord {
  const target = TARGET_VERSIONS.find((candidate) => candidate === version);
  if (version && !target && versionsOf(record).some((own) => own !== version))
    throw new UsageError(
      `A record can be changed to PREMIS ${TARGET_VERSIONS.join(', ')}, but not to ${version}.`,
    );
  const conversion = standalone ? extractPremis(record, target) : target && changeVersion(record, target);
  if (!conversion) return record;
  process.stderr.write(report(conversion.notes));
  return conversion.text === recordText(record) ? record : readRecord(conversion.text).record;
}
