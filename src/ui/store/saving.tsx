import { Link } from '@tanstack/react-router';
import { Check, CircleAlert, LoaderCircle } from 'lucide-react';
import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Autosave, SaveState } from '#storage/autosave.ts';
import { storeWords } from '#ui/collections/current.ts';
import { Button } from '#ui/controls/button.tsx';
import { Notice } from '#ui/controls/notice.tsx';
import { useStore } from './context.ts';
import { LeaveGuard, type Work } from './leave-guard.tsx';

export function useSaveState(autosave: Autosave): SaveState {
  return useSyncExternalStore(autosave.subscribe, () => autosave.state);
}

const STATUS = {
  saved: { text: 'Saved', Icon: Check, style: 'text-muted' },
  unsaved: { text: 'Saving…', Icon: LoaderCircle, style: 'text-muted' },
  saving: { text: 'Saving…', Icon: LoaderCircle, style: 'text-muted' },
  failed: { text: 'Could not save', Icon: CircleAlert, style: 'font-medium text-danger' },
};

export function StatusMark({ status }: Pick<SaveState, 'status'>) {
  const { text, Icon, style } = STATUS[status];
  return (
    <output
      className={`flex min-w-18 shrink-0 items-center gap-1 ${style}`}
      title={`Records are kept ${storeWords().place}`}
    >
      <Icon size={14} aria-hidden />
      {text}
    </output>
  );
}

export function SaveStatus({ autosave }: { autosave: Autosave }) {
  return <StatusMark status={useSaveState(autosave).status} />;
}

/** Says so when saving fails, or when a conflict has made a copy. */
export function SaveNotices({
  state: { failure, copiedFrom, target },
  download,
  onRetry,
}: {
  state: SaveState;
  download: React.ReactNode;
  onRetry: () => void;
}) {
  return (
    <>
      {failure && (
        <Notice
          tone="error"
          actions={
            <>
              {download}
              <Button onPress={onRetry}>Try again</Button>
            </>
          }
        >
          {failure.isFull
            ? 'The storage is full, so your latest changes are not saved.'
            : `Your latest changes are not saved. ${failure.message}`}{' '}
          They are still here: keep this tab open, or download the record.
        </Notice>
      )}
      {copiedFrom && (
        <Notice tone="warning">
          Conflict: {storeWords().others.toLowerCase()} changed{' '}
          <Link className="link" to="/records/$id" params={{ id: copiedFrom.id }}>
            {copiedFrom.name}
          </Link>{' '}
          first. Nothing is lost: that version is untouched, and yours is now the separate record “
          {target.name}”.
        </Notice>
      )}
    </>
  );
}

/** All that guards the saving of one record on a screen of its own. */
export function SaveGuard({
  work,
  onDownload,
  onReload,
}: {
  work: Work;
  onDownload: () => void;
  onReload: () => void;
}) {
  const state = useSaveState(work.autosave);
  const { id } = state.target;
  const store = useStore();
  const [outdated, setOutdated] = useState<string>();
  useEffect(() => store.watch((ids) => ids.includes(id) && setOutdated(id)), [store, id]);
  const download = <Button onPress={onDownload}>Download a copy</Button>;
  return (
    <>
      <SaveNotices state={state} download={download} onRetry={() => void work.autosave.flush()} />
      {outdated === id && state.status === 'saved' && (
        <Notice tone="warning" actions={<Button onPress={onReload}>Load the newer version</Button>}>
          {storeWords().others} has changed this record. If you edit it here, your version is kept as a
          separate copy.
        </Notice>
      )}
      <LeaveGuard works={() => [work]} download={download} />
    </>
  );
}
