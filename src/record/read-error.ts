export type ReadRule = 'empty' | 'not-well-formed' | 'not-premis' | 'encoding' | 'limit' | 'unreadable';

/** A file that cannot become a record. The message gives the cause in an archivist's words. */
export class ReadError extends Error {
  readonly rule: ReadRule;
  readonly line: number;

  constructor(rule: ReadRule, message: string, line = 1) {
    super(message);
    this.rule = rule;
    this.line = line;
  }
}

/** Turns offsets into line numbers, counting from 1. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    if (!starts) {
      starts = [0];
      const lineEnd = /\r\n?|\n/g;
      while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
    }
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
