/**
 * Works on up to `width` items at once and yields the results in order. It runs no further ahead than that, which
 * bounds memory. Whatever ends it also stops the work in hand.
 */
export async function* inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
  width: number,
  signal?: AbortSignal,
): AsyncGenerator<Result> {
  const ended = new AbortController();
  const stop = signal ? AbortSignal.any([signal, ended.signal]) : ended.signal;
  const running: Promise<Result>[] = [];
  try {
    for await (const item of items) {
      stop.throwIfAborted();
      const result = work(item, stop);
      // A failure is met when its turn comes.
      result.catch(() => undefined);
      const due = running.push(result) >= width ? running.shift() : undefined;
      if (due) yield await due;
    }
    for (let due = running.shift(); due; due = running.shift()) yield await due;
    stop.throwIfAborted();
  } finally {
    ended.abort();
  }
}
