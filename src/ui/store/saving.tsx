import { Link, useBlocker } from '@tanstack/react-router';
import { Check, CircleAlert, LoaderCircle } from 'lucide-react';
import { useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react';
import type { Autosave, SaveState } from '#storage/autosave.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { Notice } from '#ui/controls/notice.tsx';
import { useShortcut } from '#ui/controls/use-shortcut.ts';
import { useRefresh, useStore } from './context.ts';
import { forgetUnsaved, leaveUnsaved, type Unsaved } from './unsaved.ts';

export function useSaveState(autosave: Autosave): SaveState {
  return useSyncExternalStore(autosave.subscribe, () => autosave.state);
}

const STATUS = {
  saved: { text: 'Saved', Icon: Check, style: 'text-muted' },
  unsaved: { text: 'Saving…', Icon: LoaderCircle, style: 'text-muted' },
  saving: { text: 'Saving…', Icon: LoaderCircle, style: 'text-muted' },
  failed: { text: 'Could not save', Icon: CircleAlert, style: 'font-medium text-danger' },
};

export function SaveStatus({ autosave }: { autosave: Autosave }) {
  const { text, Icon, style } = STATUS[useSaveState(autosave).status];
  return (
    <output
      className={`flex min-w-18 shrink-0 items-center gap-1 ${style}`}
      title="Records are kept in this browser only"
    >
      <Icon size={14} aria-hidden />
      {text}
    </output>
  );
}

interface Props {
  readonly autosave: Autosave;
  /** The work as it stands, unless it is too large to leave in localStorage. */
  readonly unsaved: () => Unsaved | undefined;
  readonly onDownload: () => void;
  readonly onReload: () => void;
}

/** Leaves the work behind as the page closes, or has the browser ask first where it cannot. */
function useClosingGuard({ autosave, unsaved }: Props): void {
  const leave = useEffectEvent((event: Event) => {
    if (!autosave.isDirty) return;
    const work = unsaved();
    const isLeft = work !== undefined && leaveUnsaved(autosave.state.target, work);
    if (!isLeft || autosave.state.failure) event.preventDefault();
    // The page may live on, if its user decides to stay.
    const { id } = autosave.state.target;
    const stop = autosave.subscribe(() => autosave.isDirty || (forgetUnsaved(id), stop()));
  });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    addEventListener('beforeunload', leave, { signal });
    addEventListener('pagehide', leave, { signal });
    return () => controller.abort();
  }, []);
}

/** Ctrl+S, the guards against leaving unsaved work, and the notices when saving goes wrong. */
export function SaveGuard(props: Props) {
  const { autosave, onDownload, onReload } = props;
  const { target, status, failure, copiedFrom } = useSaveState(autosave);
  const [store, refresh] = [useStore(), useRefresh()];
  const [outdated, setOutdated] = useState<string>();
  useShortcut('mod+s', () => void autosave.flush());
  useClosingGuard(props);
  useEffect(
    () => store.watch((ids) => ids.includes(target.id) && setOutdated(target.id)),
    [store, target.id],
  );
  useEffect(() => () => void refresh(), [refresh]);
  const blocker = useBlocker({
    shouldBlockFn: async ({ current, next }) =>
      current.pathname !== next.pathname && !(await autosave.flush()),
    enableBeforeUnload: false,
    withResolver: true,
  });
  const download = <Button onPress={onDownload}>Download a copy</Button>;

  return (
    <>
      {failure && (
        <Notice
          tone="error"
          actions={
            <>
              {download}
              <Button onPress={() => void autosave.flush()}>Try again</Button>
            </>
          }
        >
          {failure.isFull
            ? 'This browser’s storage is full, so your latest changes are not saved.'
            : `Your latest changes are not saved. ${failure.message}`}{' '}
          They are still here: keep this tab open, or download the record.
        </Notice>
      )}
      {copiedFrom && (
        <Notice tone="warning">
          Conflict: another tab changed{' '}
          <Link className="link" to="/records/$id" params={{ id: copiedFrom.id }}>
            {copiedFrom.name}
          </Link>{' '}
          first. Nothing is lost: that version is untouched, and yours is now this separate record.
        </Notice>
      )}
      {outdated === target.id && status === 'saved' && (
        <Notice tone="warning" actions={<Button onPress={onReload}>Load the newer version</Button>}>
          Another tab has changed this record. If you edit it here, your version is kept as a separate copy.
        </Notice>
      )}
      {blocker.status === 'blocked' && (
        <Dialog
          title="Leave without saving?"
          onClose={blocker.reset}
          actions={
            <>
              <Button
                tone="danger"
                onPress={() => {
                  autosave.abandon();
                  blocker.proceed();
                }}
              >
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
      )}
    </>
  );
}
