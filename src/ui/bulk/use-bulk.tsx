import { lazy, Suspense, useState } from 'react';
import { useRefresh, useStore } from '#ui/store/context.ts';
import type { BulkJob } from './job.ts';
import type { JobSource } from './review-dialog.tsx';
import { underWay } from './steps.ts';

const ReviewDialog = lazy(() => import('./review-dialog.tsx'));

export interface Bulk {
  /** Shows what the job would do, and stores it if the user agrees. */
  readonly review: (source: JobSource, onDone?: () => void) => void;
  /** Stores the job at once. If any of it is refused, it stores nothing and rejects with the reason. */
  readonly apply: (job: BulkJob) => Promise<void>;
  readonly dialog: React.ReactNode;
}

export function useBulk(): Bulk {
  const [store, refresh] = [useStore(), useRefresh()];
  const [shown, setShown] = useState<{ source: JobSource; onDone: (() => void) | undefined }>();
  const close = () => setShown(undefined);

  async function applyNow(job: BulkJob): Promise<void> {
    const [{ prepareHere }, { commit }] = await Promise.all([import('./prepare.ts'), import('./commit.ts')]);
    const prepared = await prepareHere(store, job, {});
    const [refusal] = prepared.preview.refusals;
    if (refusal) throw new Error(refusal.message);
    await commit(store, prepared, {});
    await refresh();
  }

  function apply(job: BulkJob): Promise<void> {
    const work = applyNow(job).finally(() => underWay.delete(work));
    underWay.add(work);
    return work;
  }

  function finish(): void {
    close();
    shown?.onDone?.();
  }
  return {
    review: (source, onDone) => setShown({ source, onDone }),
    apply,
    dialog: shown && (
      <Suspense>
        <ReviewDialog source={shown.source} onDone={finish} close={close} />
      </Suspense>
    ),
  };
}
