const BYTES_IN_BATCH = 600_000;
const MOST_IN_BATCH = 200;

/** Cuts records into batches of about equal work. Their sizes are known only once some have been read. */
export class Batcher {
  private size = 2;

  *cut<Item>(items: readonly Item[]): Generator<Item[]> {
    for (let start = 0; start < items.length;) yield items.slice(start, (start += this.size));
  }

  learn(read: readonly ({ readonly content: { readonly length: number } } | undefined)[]): void {
    const bytes = read.reduce((sum, record) => sum + (record?.content.length ?? 0), 1);
    const fitting = Math.floor((BYTES_IN_BATCH * read.length) / bytes);
    this.size = Math.max(1, Math.min(fitting, this.size * 4, MOST_IN_BATCH));
  }
}

/** One more than the cores, so that none waits while the page reads the next batch. */
const width = () => (navigator.hardwareConcurrency || 2) + 1;

/**
 * Works on a few items at once and yields the results in order. It runs no further ahead than that, which bounds
 * memory. Whatever ends it also stops the work in hand.
 */
export async function* inParallel<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Result> {
  const ended = new AbortController();
  const stop = signal ? AbortSignal.any([signal, ended.signal]) : ended.signal;
  const running: Promise<Result>[] = [];
  try {
    for (const item of items) {
      stop.throwIfAborted();
      const result = work(item, stop);
      // A failure is met when its turn comes.
      result.catch(() => undefined);
      const due = running.push(result) >= width() ? running.shift() : undefined;
      if (due) yield await due;
    }
    for (let due = running.shift(); due; due = running.shift()) yield await due;
    stop.throwIfAborted();
  } finally {
    ended.abort();
  }
}
