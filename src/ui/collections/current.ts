import { collectionRenamed } from '#ui/store/signals.ts';
import type { Collection } from './kind.ts';
import { allCollections, kindOf } from './kinds.ts';
import {
  choose,
  chosenId,
  FIRST_COLLECTION,
  keepInThisTab,
  listCollection,
  listedCollections,
  localName,
} from './list.ts';

/** A page has one collection for its whole life, so nothing that it holds in memory can reach another. */
let current = FIRST_COLLECTION;

export function currentCollection(): Collection {
  return current;
}

/** Held by every tab that has the collection open. */
export const openLock = (collection: Collection) => `${localName(collection)} is open`;

/** Called once, as the page starts. */
export async function findCurrentCollection(): Promise<Collection> {
  const { all } = await allCollections();
  current = all.find(({ id }) => id === chosenId()) ?? all[0] ?? FIRST_COLLECTION;
  keepInThisTab(current);
  void navigator.locks?.request(openLock(current), { mode: 'shared' }, () => new Promise(() => undefined));
  // A link opened in a new tab must find the collection of the tab that it came from.
  addEventListener(
    'focus',
    () => listedCollections().length > 1 && chosenId() === current.id && choose(current),
  );
  return current;
}

export function rename(collection: Collection, name: string): void {
  listCollection({ ...collection, name });
  if (collection.id !== current.id) return;
  current = { ...current, name };
  collectionRenamed.send();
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
