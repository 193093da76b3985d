import { sortKey } from '#storage/columns.ts';

/** A column as it is stored. One text and one array are far quicker to store and fetch than many values. */
export interface Part {
  readonly text: string;
  readonly codes: Uint32Array;
}

/** XML cannot hold either. */
const [BETWEEN_VALUES, BETWEEN_CELLS] = ['\0', '\u0001'];
// oxlint-disable-next-line no-control-regex
const SEPARATORS = /[\0\u0001]/g;

const cleaned = (value: string) =>
  value.includes(BETWEEN_VALUES) || value.includes(BETWEEN_CELLS)
    ? value.replace(SEPARATORS, '\uFFFD')
    : value;

export const valuesIn = (cell: string | undefined): string[] => (cell ? cell.split(BETWEEN_VALUES) : []);

export class ColumnBuilder {
  private readonly cells = new Map([['', 0]]);
  private readonly codes: Uint32Array;
  /** Most columns repeat one value from row to row, and comparing it is quicker than looking it up. */
  private last = { value: '', code: 0 };

  constructor(rows: number) {
    this.codes = new Uint32Array(rows);
  }

  set(row: number, values: readonly string[]): void {
    const value = values.length === 1 ? values[0] : undefined;
    if (value === this.last.value) return void (this.codes[row] = this.last.code);
    const cell = value === undefined ? values.map(cleaned).join(BETWEEN_VALUES) : cleaned(value);
    let code = this.cells.get(cell);
    if (code === undefined) this.cells.set(cell, (code = this.cells.size));
    this.codes[row] = code;
    if (value !== undefined) this.last = { value, code };
  }

  finish(): Part {
    return { text: [...this.cells.keys()].join(BETWEEN_CELLS), codes: this.codes };
  }
}

/** One column of a segment. Each distinct cell stands once, so a question is asked of it once. */
export class Column {
  /** The first is the empty cell. */
  readonly cells: readonly string[];
  /** Each row's place in `cells`. */
  readonly codes: Uint32Array;
  readonly bytes: number;
  private keys: readonly string[] | undefined;

  constructor({ text, codes }: Part) {
    this.cells = text.split(BETWEEN_CELLS);
    this.codes = codes;
    this.bytes = text.length + 40 * this.cells.length + codes.byteLength;
  }

  cellAt(row: number): string {
    return this.cells[this.codes[row] ?? 0] ?? '';
  }

  /** The `sortKey` of each cell's first value. */
  sortKeys(): readonly string[] {
    return (this.keys ??= this.cells.map((cell) => {
      const end = cell.indexOf(BETWEEN_VALUES);
      return sortKey(end < 0 ? cell : cell.slice(0, end));
    }));
  }
}

/** Stands for a column in which no row of a segment has a value. */
export const EMPTY_COLUMN = new Column({ text: '', codes: new Uint32Array() });
