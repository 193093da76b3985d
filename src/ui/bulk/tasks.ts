import { transfer } from 'comlink';
import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import { clustersOf } from '#record/bulk/clusters.ts';
import { entitiesIn } from '#storage/adapter.ts';
import type { Values } from '#storage/columns.ts';
import { inspect } from '#ui/work/inspect.ts';
import { knownProfile } from '#ui/work/known-profile.ts';
import type { Item, Order } from './rewrite.ts';

const fileOf = (content: Bytes, profile: Profile | undefined) => inspect(content, profile).file;

/** The workers' share of bulk edits. */
export const bulkTasks = {
  async rewriteBatch(items: readonly Item[], order: Order, mostSamples: number) {
    const result = await (await import('./rewrite.ts')).rewrite(items, order, mostSamples);
    return transfer(result, [result.pack.buffer]);
  },

  summariseBatch(contents: readonly Bytes[], copy: Profile | undefined) {
    const profile = knownProfile(copy);
    return contents.map((content) => {
      const { summary, index } = fileOf(content, profile);
      return { summary, index };
    });
  },

  /** The values of the chosen entities, in these columns only. */
  readValues(
    records: readonly { content: Bytes; positions: readonly number[] }[],
    columns: readonly string[],
    copy: Profile | undefined,
  ): Values[] {
    const [wanted, profile] = [new Set(columns), knownProfile(copy)];
    return records.flatMap(({ content, positions }) => {
      const chosen = new Set(positions);
      return entitiesIn(fileOf(content, profile))
        .filter(({ position }) => chosen.has(position))
        .map(({ values }) =>
          Object.fromEntries(Object.entries(values).filter(([column]) => wanted.has(column))),
        );
    });
  },

  clustersOf,
};
