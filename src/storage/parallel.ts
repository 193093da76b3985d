/** Each call on a file or a server spends its time waiting, so several at once are much quicker. */
const AT_A_TIME = 12;

/** After a failure it starts no more, and throws once those under way have ended. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  const queue = items.entries();
  async function lane(): Promise<void> {
    for (const [index, item] of queue) {
      if (failures.length > 0) return;
      await work(item).then(
        (result) => (results[index] = result),
        (error: unknown) => failures.push(error),
      );
    }
  }
  await Promise.all(Array.from({ length: AT_A_TIME }, lane));
  if (failures.length > 0) throw failures[0];
  return results;
}
