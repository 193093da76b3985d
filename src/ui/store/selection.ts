import type { EntityFilter, Selected } from '#storage/adapter.ts';

/** The entities that an action of the grid applies to. */
export interface GridSelection {
  readonly count: number;
  /** Present when it is all that match, so that the store can be asked about it without reading records. */
  readonly filter?: EntityFilter | undefined;
  resolve(): Promise<Selected[]>;
}
