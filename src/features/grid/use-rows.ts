import { keepPreviousData, useQueries, useQuery } from '@tanstack/react-query';
import type { EntityQuery, EntityRow, Paging, StorageAdapter } from '#storage/adapter.ts';
import { STORED, useStore } from '#ui/store/context.ts';

export type RowQuery = Omit<EntityQuery, keyof Paging>;

const PAGE = 100;

const pageOf = (store: StorageAdapter, query: RowQuery, page: number) => ({
  queryKey: [STORED, 'grid', query, page],
  queryFn: async () => ({
    query,
    ...(await store.findEntities({ ...query, valuesOnly: true, offset: page * PAGE, limit: PAGE })),
  }),
  gcTime: 5000,
  structuralSharing: false,
});

/** The query whose answer is on show, and its total. It stays the old one until the new one's first page has come. */
export function useAnswer(query: RowQuery) {
  const { data, error, isPlaceholderData } = useQuery({
    ...pageOf(useStore(), query, 0),
    placeholderData: keepPreviousData,
  });
  return { answer: data, error, isWaiting: isPlaceholderData };
}

/** Loads the pages that hold these rows, and returns the way to look a row up. */
export function useRows(
  query: RowQuery,
  indexes: readonly number[],
): (index: number) => EntityRow | undefined {
  const store = useStore();
  const pages = [...new Set(indexes.map((index) => Math.floor(index / PAGE)))];
  const results = useQueries({ queries: pages.map((page) => pageOf(store, query, page)) });
  return (index) => results[pages.indexOf(Math.floor(index / PAGE))]?.data?.rows[index % PAGE];
}
