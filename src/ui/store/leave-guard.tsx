import { useBlocker } from '@tanstack/react-router';
import { useEffect, useEffectEvent } from 'react';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { useShortcut } from '#ui/controls/use-shortcut.ts';
import { useRefresh } from './context.ts';
import { accessChanged } from './signals.ts';
import type { Sitting } from './sitting.ts';
import type { Unsaved } from './unsaved.ts';

/** A record that is being worked on. */
export interface Work {
  readonly autosave: Sitting;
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
  if (work.autosave.isSafe) return true;
  const unsaved = work.unsaved();
  return unsaved !== undefined && work.autosave.leave(unsaved);
}

/** Saves on Ctrl+S and before leaving the screen. A closing page leaves its work behind, or else asks first. */
export function LeaveGuard({ works, pending, download }: Props) {
  const refresh = useRefresh();
  async function flush(): Promise<boolean> {
    await pending?.();
    return (await Promise.all(works().map(({ autosave }) => autosave.checkpoint()))).every(Boolean);
  }
  const retry = useEffectEvent(() => works().forEach(({ autosave }) => void autosave.flush()));
  useShortcut('mod+s', () => void flush());
  const onClosing = useEffectEvent((event: Event) => {
    if (works().map(leaveBehind).includes(false) || pending?.()) event.preventDefault();
  });
  useEffect(() => {
    const controller = new AbortController();
    addEventListener('beforeunload', onClosing, { signal: controller.signal });
    addEventListener('pagehide', onClosing, { signal: controller.signal });
    addEventListener('online', retry, { signal: controller.signal });
    const stop = accessChanged.listen((access) => access === 'given' && retry());
    return () => {
      stop();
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
  const isKept = works().every(({ autosave }) => autosave.isSafe);
  const release = () => {
    for (const { autosave } of works()) if (autosave.isDirty) void autosave.release();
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
          {isKept ? <Button onPress={release}>Save later</Button> : download}
          <Button tone="primary" onPress={blocker.reset}>
            Stay
          </Button>
        </>
      }
    >
      <p>
        Your latest changes could not be saved.{' '}
        {isKept
          ? 'This browser can keep them until they can be.'
          : 'Download a copy first if you want to keep them.'}
      </p>
    </Dialog>
  );
}
