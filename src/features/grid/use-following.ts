import { useState } from 'react';
import type { EntityRow } from '#storage/adapter.ts';
import { isSameEntity } from './use-cell-edits.ts';

/** An entity that has gone further than this has left the screen, and the cursor stays behind. */
const FURTHEST = 30;

interface Rows {
  /** Names the filter and the sort. */
  readonly shown: string;
  readonly rowAt: (index: number) => EntityRow | undefined;
  /** Pages of rows are renewed one by one after an edit, and an entity can be on none of them meanwhile. */
  readonly isSaving: boolean;
}

/** Keeps the cursor on its entity when an edit sorts or filters a row away, so that the next value goes where it was meant to. */
export function useFollowing(
  index: number,
  { shown, rowAt, isSaving }: Rows,
  moveTo: (index: number) => void,
) {
  const [held, setHeld] = useState<{ shown: string; index: number; row: EntityRow }>();
  const row = rowAt(index);
  if (!row) return;
  if (held?.index !== index || held.shown !== shown) return setHeld({ shown, index, row });
  if (isSameEntity(held.row, row)) return;
  const near = Array.from({ length: 2 * FURTHEST + 1 }, (_, step) => index - FURTHEST + step);
  const found = near.find((other) => isSameEntity(held.row, rowAt(other)));
  if (found !== undefined) moveTo(found);
  else if (!isSaving) setHeld({ shown, index, row });
}
