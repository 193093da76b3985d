import { transfer } from 'comlink';
import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import { openFile } from '#formats/open.ts';
import { clustersOf } from '#record/bulk/clusters.ts';
import { ReadError } from '#record/read-error.ts';
import { entitiesIn, type RecordFile } from '#storage/adapter.ts';
import type { Values } from '#storage/columns.ts';
import { recordFileOf, unreadableFile } from '#storage/summary.ts';
import type { Item, Order } from './rewrite.ts';

function fileOf(content: Bytes, profile: Profile | undefined): RecordFile {
  try {
    return recordFileOf(content, openFile(content, { profile }));
  } catch (error) {
    if (error instanceof ReadError) return unreadableFile(content, profile);
    throw error;
  }
}

/** The workers' share of bulk edits. */
export const bulkTasks = {
  async rewriteBatch(items: readonly Item[], order: Order, mostSamples: number) {
    const result = await (await import('./rewrite.ts')).rewrite(items, order, mostSamples);
    return transfer(result, [result.pack.buffer]);
  },

  summariseBatch: (contents: readonly Bytes[], profile: Profile | undefined) =>
    contents.map((content) => {
      const { summary, index } = fileOf(content, profile);
      return { summary, index };
    }),

  /** The values of the chosen entities, in these columns only. */
  readValues(
    records: readonly { content: Bytes; positions: readonly number[] }[],
    columns: readonly string[],
    profile: Profile | undefined,
  ): Values[] {
    const wanted = new Set(columns);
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
