import { sharedEnds } from '#record/xml/change.ts';

/**
 * What a value becomes when its text area reads `typed`. A text area reports every line end as a line feed, so
 * those outside the edit are taken from the value.
 */
export function withOwnLineEnds(value: string, typed: string): string {
  if (!value.includes('\r')) return typed;
  const pieces = value.match(/\r\n|[^]/g) ?? [];
  const shown = pieces.map((piece) => (piece.startsWith('\r') ? '\n' : piece));
  const [start, end] = sharedEnds(shown, typed);
  const inserted = typed.slice(start, typed.length - end).replaceAll('\n', /\r\n?/.exec(value)?.[0] ?? '\n');
  return pieces.slice(0, start).join('') + inserted + pieces.slice(pieces.length - end).join('');
}
