import { browserKind } from './browser.ts';
import { folderKind } from './folder.ts';
import type { Collection, StoreKind } from './kind.ts';
import { listedCollections } from './list.ts';
import { teamKind } from './team.ts';

/** To add a kind of store, add it here. */
export const STORE_KINDS: readonly StoreKind[] = [browserKind, folderKind, teamKind];

export function kindOf({ kind, name }: Collection): StoreKind {
  const found = STORE_KINDS.find(({ id }) => id === kind);
  if (!found) throw new Error(`“${name}” is in a kind of store, “${kind}”, that this release does not have.`);
  return found;
}

/** Those that come with the address first, under any name that they were given here. */
export async function allCollections(): Promise<{ all: Collection[]; provided: Collection[] }> {
  const offers = await Promise.all(STORE_KINDS.map(async (kind) => (await kind.provided?.()) ?? []));
  const listed = listedCollections();
  const provided = offers
    .flat()
    .map((offer) => ({ ...offer, name: listed.find(({ id }) => id === offer.id)?.name ?? offer.name }));
  const own = listed.filter(({ id }) => !provided.some((offer) => offer.id === id));
  return { all: [...provided, ...own], provided };
}
