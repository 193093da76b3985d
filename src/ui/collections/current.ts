import type { Collection } from './kind.ts';
import { allCollections, kindOf } from './kinds.ts';
import { choose, chosenId, FIRST_COLLECTION, keepInThisTab } from './list.ts';

/** A page has one collection for its whole life, so nothing that it holds in memory can reach another. */
let current = FIRST_COLLECTION;

export function currentCollection(): Collection {
  return current;
}

/** Called once, as the page starts. */
export async function findCurrentCollection(): Promise<Collection> {
  const { all } = await allCollections();
  current = all.find(({ id }) => id === chosenId()) ?? all[0] ?? FIRST_COLLECTION;
  keepInThisTab(current);
  // A link opened in a new tab must find the collection of the tab that it came from.
  if (all.length > 1) addEventListener('focus', () => chosenId() === current.id && choose(current));
  return current;
}

export function switchTo(collection: Collection): void {
  choose(collection);
  history.replaceState(null, '', '#/');
  location.reload();
}

/** Words that fit the current store: `in this browser`, `Another tab`. */
export function storeWords(): { place: string; others: string } {
  const kind = kindOf(current);
  return { place: kind.place(current), others: kind.others };
}

export function missingRecord(): Error {
  return new Error(`It is not ${storeWords().place}. It may have been deleted, or be in another collection.`);
}
