import type { EntityKind } from '#dictionary/definition.ts';
import type { Heading } from './rows.ts';

export interface TableColumn extends Pick<Heading, 'header' | 'holds'> {
  /** Offered in the cell. Where they are closed, the spreadsheet asks before it takes another value. */
  readonly terms?: { readonly values: readonly string[]; readonly isClosed: boolean } | undefined;
  /** In characters. */
  readonly width?: number | undefined;
}

/** What a writer is given. A cell that is missing is empty. */
export interface Table {
  readonly name: string;
  readonly columns: readonly TableColumn[];
  readonly batches: AsyncIterable<Rows> | Iterable<Rows>;
}

export type Rows = readonly (readonly (string | undefined)[])[];

export const SHEET_NAMES: Readonly<Record<EntityKind, string>> = {
  object: 'Objects',
  event: 'Events',
  agent: 'Agents',
  rights: 'Rights',
};

/** The sheet of a template that explains the others. Importing passes over it. */
export const GUIDE_NAME = 'Guide to the columns';
