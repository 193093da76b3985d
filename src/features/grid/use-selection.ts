import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { groupBy } from '#record/group.ts';
import type { EntityFilter, EntityRow, Selected, StorageAdapter } from '#storage/adapter.ts';
import { STORED, useStore } from '#ui/store/context.ts';
import type { GridSelection } from '#ui/store/selection.ts';
import { holds, including, sizeOf, toggled, type Ranges } from './ranges.ts';
import type { RowQuery } from './use-rows.ts';

const AT_A_TIME = 1000;

export function filterIn({ kind, search, searchIn, where }: RowQuery): EntityFilter {
  return { kind, search, searchIn, where };
}

async function entitiesAt(
  store: StorageAdapter,
  query: RowQuery,
  ranges: Ranges,
  signal: AbortSignal | undefined,
): Promise<Selected[]> {
  const rows: EntityRow[] = [];
  for (const [first, last] of ranges) {
    for (let offset = first; offset <= last; offset += AT_A_TIME) {
      signal?.throwIfAborted();
      const limit = Math.min(AT_A_TIME, last + 1 - offset);
      rows.push(...(await store.findEntities({ ...query, valuesOnly: true, offset, limit })).rows);
    }
  }
  return Array.from(
    groupBy(rows, ({ recordId }) => recordId),
    ([recordId, own]) => ({
      recordId,
      revision: own[0]?.revision ?? '',
      positions: own.map(({ position }) => position).sort((a, b) => a - b),
    }),
  );
}

interface State {
  /** The filter and sort that the ranges count in. */
  readonly view: string;
  readonly ranges: Ranges | 'all';
  /** Where a range that is being extended starts, and what was selected before it. */
  readonly anchor?: { readonly row: number; readonly before: Ranges } | undefined;
  /** The entities that the ranges meant when they were chosen, and how many rows there were. */
  readonly meant?: string | undefined;
}

export interface Selector extends GridSelection {
  readonly isAll: boolean;
  has(row: number): boolean;
  toggle(row: number): void;
  /** Selects from where the cursor stood when extending began. */
  extend(from: number, to: number): void;
  /** Ends a range, so that the next starts anew. */
  release(): void;
  selectAll(): void;
  clear(): void;
}

/** Rows are selected by their place. If a change brings other entities to those places, the selection ends. */
export function useSelection(query: RowQuery, total: number): Selector {
  const store = useStore();
  const filter = filterIn(query);
  const ordered = { ...filter, sort: query.sort, descending: query.descending };
  const view = JSON.stringify(ordered);
  const none: State = { view, ranges: [] };
  const [kept, setState] = useState(none);
  if (kept.view !== view) setState(none);
  const state = kept.view === view ? kept : none;
  const isAll = state.ranges === 'all' && total > 0;
  const ranges: Ranges = state.ranges !== 'all' ? state.ranges : isAll ? [[0, total - 1]] : [];

  async function lookUp(signal?: AbortSignal) {
    const selected = await entitiesAt(store, ordered, ranges, signal);
    const now = (await store.findEntities({ ...filter, limit: 0 })).total;
    return {
      selected,
      meant: JSON.stringify([now, selected.map(({ recordId, positions }) => [recordId, positions])]),
    };
  }
  const { data } = useQuery({
    queryKey: [STORED, 'selected', ordered, ranges],
    queryFn: ({ signal }) => lookUp(signal),
    enabled: !isAll && ranges.length > 0,
    gcTime: 0,
    structuralSharing: false,
  });
  if (data && state === kept && !isAll && data.meant !== state.meant)
    setState(state.meant === undefined ? { ...state, meant: data.meant } : none);

  return {
    count: sizeOf(ranges),
    filter: isAll ? filter : undefined,
    isAll,
    async resolve() {
      if (isAll) return store.selectEntities(filter);
      return (data ?? (await lookUp())).selected;
    },
    has: (row) => holds(ranges, row),
    toggle(row) {
      const next = toggled(ranges, row);
      setState({ view, ranges: next, anchor: { row, before: next } });
    },
    extend(from, to) {
      const anchor = state.anchor ?? { row: from, before: ranges };
      const next = including(anchor.before, anchor.row, to);
      setState({ view, ranges: sizeOf(next) === total ? 'all' : next, anchor });
    },
    release: () => state.anchor && setState({ ...state, anchor: undefined }),
    selectAll: () => setState({ view, ranges: 'all' }),
    clear: () => setState(none),
  };
}
