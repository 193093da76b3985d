import { useRefresh, useStore } from '#ui/store/context.ts';
import type { BulkJob } from './job.ts';
import { underWay } from './steps.ts';

/** Stores a job without a preview. If any of it is refused, it stores nothing and rejects with the reason. */
export function useApply(): (job: BulkJob) => Promise<void> {
  const [store, refresh] = [useStore(), useRefresh()];

  async function apply(job: BulkJob): Promise<void> {
    const [{ prepareHere }, { commit }] = await Promise.all([import('./prepare.ts'), import('./commit.ts')]);
    const prepared = await prepareHere(store, job, {});
    const [refusal] = prepared.preview.refusals;
    if (refusal) throw new Error(refusal.message);
    await commit(store, prepared, {});
    await refresh();
  }

  return (job) => {
    const work = apply(job).finally(() => underWay.delete(work));
    underWay.add(work);
    return work;
  };
}
