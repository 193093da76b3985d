import { useId } from 'react';
import { useAttempt } from '#ui/account/use-attempt.tsx';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';

interface Props {
  readonly title: string;
  readonly action: string;
  readonly isDanger?: boolean;
  readonly send: () => Promise<unknown>;
  readonly close: () => void;
  readonly children: React.ReactNode;
}

/** Stays open, with what was typed, until the server has agreed. */
export function RequestDialog({ title, action, isDanger, send, close, children }: Props) {
  const id = useId();
  const { onSubmit, isBusy, fault } = useAttempt();
  return (
    <Dialog
      title={title}
      onClose={close}
      dismiss="Cancel"
      actions={
        <Button
          tone={isDanger ? 'danger' : 'primary'}
          type="submit"
          form={id}
          className={isBusy ? 'cursor-wait' : ''}
        >
          {action}
        </Button>
      }
    >
      <form id={id} className="grid gap-3" onSubmit={onSubmit(() => send().then(close))}>
        {children}
        {fault}
      </form>
    </Dialog>
  );
}
