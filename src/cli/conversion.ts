import type { Finding } from '#formats/exporter.ts';

/** Changes that read alike are counted on one line, as a large record has thousands. */
export function report(notes: readonly Finding[]): string {
  const line = ({ kind, path, message }: Finding) => `${kind}: ${path && `${path}: `}${message}`;
  const changes = new Map<string, { first: Finding; more: number }>();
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
