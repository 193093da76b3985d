import type { Profile } from '#dictionary/profiles/profile.ts';
import { withoutPositions } from '#formats/sheets/paths.ts';
import { readPlace, type RowPlace } from '#formats/sheets/place.ts';
import type { Cell } from './damage.ts';
import { cellIn, columnsWhere, ownText, type Row, type Source } from './rows.ts';

/** What a row says about which entity it is. */
export interface Key extends RowPlace {
  readonly row: Row;
  readonly source: Source;
  /** The column of its first identifier that is filled. */
  readonly column: number | undefined;
  readonly identifier: Cell;
  readonly type: string;
  readonly recordName: string;
  /** The identifier of the first object that it links to. */
  readonly object: string;
}

const OBJECT_LINK = /(^|\/)linkingObject(IdentifierValue)?$/;

function keyReader(source: Source, profile: Profile | undefined): (row: Row) => Key {
  const where = (test: Parameters<typeof columnsWhere>[2]) => columnsWhere(source, profile, test);
  const first = where((path, { identifier }) => path === identifier.value);
  const values = [...first, ...where((path, { identifier }) => withoutPositions(path) === identifier.value)];
  const types = where((path, { identifier }) => path === identifier.type);
  const objects = where((path) => OBJECT_LINK.test(path));
  return (row) => {
    const filled = (columns: readonly number[]) => columns.find((at) => row.cells[at]?.trim());
    const cell = (at: number | undefined) => cellIn(row, at ?? -1, source);
    const column = filled(values);
    return {
      row,
      source,
      column,
      identifier: cell(column),
      type: column !== undefined && first.includes(column) ? cell(filled(types)).text : '',
      recordName: ownText(row, 'record', source),
      ...readPlace(ownText(row, 'place', source)),
      object: cell(filled(objects)).text,
    };
  };
}

export function keysOf(
  rows: readonly Row[],
  sources: readonly Source[],
  profile: Profile | undefined,
): Key[] {
  const readers = sources.map((source) => keyReader(source, profile));
  return rows.flatMap((row) => readers[row.source]?.(row) ?? []);
}
