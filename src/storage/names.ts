import type { StorageAdapter } from './adapter.ts';

/** `a.xml` with the remark `2` is `a (2).xml`. */
export function withRemark(name: string, remark: string): string {
  return name.replace(/(\.\w+)?$/, (extension) => ` (${remark})${extension}`);
}

/** The name itself, or the first numbered form of it that no record has and that is not `taken`. */
export async function unusedName(
  store: StorageAdapter,
  name: string,
  taken: ReadonlySet<string> = new Set(),
): Promise<string> {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? name : withRemark(name, String(number));
    if (!taken.has(candidate) && (await store.listRecords({ names: [candidate], limit: 0 })).total === 0)
      return candidate;
  }
}
