import { useBlocker } from '@tanstack/react-router';
import { useEffect, useEffectEvent } from 'react';
import type { Autosave } from '#storage/autosave.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { useShortcut } from '#ui/controls/use-shortcut.ts';
import { useRefresh } from './context.ts';
import { forgetUnsaved, leaveUnsaved, type Unsaved } from './unsaved.ts';

/** A record that is being worked on. */
export interface Work {
  readonly autosave: Autosave;
  /** The work as it stands, unless it is too large to leave in localStorage. */
  unsaved(): Unsaved | undefined;
}

interface Props {
  readonly works: () => readonly Work[];
  /** Changes that have yet to reach their records. */
  readonly pending?: () => Promise<unknown> | undefined;
  readonly download: React.ReactNode;
}

/** Returns whether the page can close without loss. */
function leaveBehind(work: Work): boolean {
  const { autosave } = work;
  const { target, failure } = autosave.state;
  const unsaved = work.unsaved();
  // The page may live on, if its user decides to stay.
  const stop = autosave.subscribe(() => {
    if (autosave.isDirty) return;
    forgetUnsaved(target.id);
    stop();
  });
  return unsaved !== undefined && leaveUnsaved(target, unsaved) && !failure;
}

/** Saves on Ctrl+S and before leaving the screen. A closing page leaves its work behind, or else asks first. */
export function LeaveGuard({ works, pending, download }: Props) {
  const refresh = useRefresh();
  async function flush(): Promise<boolean> {
    await pending?.();
    return (await Promise.all(works().map(({ autosave }) => autosave.flush()))).every(Boolean);
  }
  useShortcut('mod+s', () => void flush());
  const onClosing = useEffectEvent((event: Event) => {
    const left = works()
      .filter(({ autosave }) => autosave.isDirty)
      .map(leaveBehind);
    if (left.includes(false) || pending?.()) event.preventDefault();
  });
  useEffect(() => {
    const controller = new AbortController();
    addEventListener('beforeunload', onClosing, { signal: controller.signal });
    addEventListener('pagehide', onClosing, { signal: controller.signal });
    return () => {
      controller.abort();
      void refresh();
    };
  }, [refresh]);
  const blocker = useBlocker({
    shouldBlockFn: async ({ current, next }) => current.pathname !== next.pathname && !(await flush()),
    enableBeforeUnload: false,
    withResolver: true,
  });
  if (blocker.status !== 'blocked') return null;
  const abandon = () => {
    for (const { autosave } of works()) autosave.abandon();
    blocker.proceed();
  };
  return (
    <Dialog
      title="Leave without saving?"
      onClose={blocker.reset}
      actions={
        <>
          <Button tone="danger" onPress={abandon}>
            Leave and lose the changes
          </Button>
          {download}
          <Button tone="primary" onPress={blocker.reset}>
            Stay
          </Button>
        </>
      }
    >
      <p>Your latest changes could not be saved. Download a copy first if you want to keep them.</p>
    </Dialog>
  );
}
