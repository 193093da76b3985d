/** Works on a few items at a time, so that one file is read while another is hashed. */
export async function inPool<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  // More would have a spinning disk seek between files.
  const width = 2;
  const queue = items.values();
  let hasFailed = false;
  const drain = async () => {
    for (const item of queue) if (!signal?.aborted && !hasFailed) await work(item);
  };
  try {
    await Promise.all(Array.from({ length: width }, drain));
  } catch (error) {
    hasFailed = true;
    throw error;
  }
}
