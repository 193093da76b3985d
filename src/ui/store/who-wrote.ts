import type { WriteNote } from '#storage/adapter.ts';
import { storeWords } from '#ui/collections/current.ts';
import { archivistName } from './archivist-name.ts';

/** Names the maker of a version that is not this page's, at the start of a sentence or within one. */
export function whoWrote({ author }: WriteNote, place: 'first' | 'within'): string {
  if (author && author !== archivistName()) return author;
  const others = author ? 'Another tab' : storeWords().others;
  return place === 'first' ? others : others.toLowerCase();
}
