import { useEffect, useState } from 'react';
import type { Profile } from '#dictionary/profiles/profile.ts';
import { messageOf } from '#record/read-error.ts';
import { ConflictError, type Change, type StorageAdapter } from '#storage/adapter.ts';
import { basisOf } from '#storage/basis.ts';
import { useIsViewer } from '#ui/account/signed-in.ts';
import { Notice } from '#ui/controls/notice.tsx';
import { Progress } from '#ui/controls/progress.tsx';
import { inWorker, type Control } from '#ui/work/run.ts';
import { usePractice, useRefresh, useStore } from './context.ts';

const AT_A_TIME = 100;

/** Returns whether there was anything to do. */
async function recheck(
  store: StorageAdapter,
  profile: Profile | undefined,
  { signal, onProgress }: Control,
): Promise<boolean> {
  const exceptBasis = basisOf(profile);
  for (let done = 0; ;) {
    const { rows, total } = await store.listRecords({ exceptBasis, sort: 'serial', limit: AT_A_TIME });
    if (total === 0) return done > 0;
    const changes: Change[] = [];
    for (const { id } of rows) {
      onProgress?.((done + changes.length) / (done + total));
      const stored = await store.read(id);
      if (!stored) continue;
      const { file } = await inWorker((tasks) => tasks.inspect(stored.content, profile), signal);
      changes.push({ type: 'summarise', id, expected: stored.revision, file });
    }
    // A record that was saved meanwhile comes round again, if it still needs to.
    await store
      .write(changes)
      .catch((error: unknown) => error instanceof ConflictError || Promise.reject(error));
    done += rows.length;
  }
}

/** Makes the summaries again that another profile or release made. Leaving the screen only pauses it. */
export function Recheck() {
  const [store, refresh, practice] = [useStore(), useRefresh(), usePractice()];
  const [state, setState] = useState<number | string>();
  const isViewer = useIsViewer();
  useEffect(() => {
    if (!practice || isViewer) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    recheck(store, practice.profile, { signal, onProgress: setState })
      .then((didAny) => (didAny ? refresh() : undefined))
      .then(
        () => setState(undefined),
        (error: unknown) => setState(signal.aborted ? undefined : messageOf(error)),
      );
    return () => controller.abort();
  }, [store, refresh, practice, isViewer]);
  if (typeof state === 'string')
    return <Notice tone="error">The counts of problems are out of date. {state}</Notice>;
  return (
    state !== undefined && (
      <div className="flex shrink-0 border-b border-line bg-panel px-4 py-2.5">
        <Progress label="Checking the records again" fraction={state} />
      </div>
    )
  );
}
