import { useId } from 'react';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { useScope } from './scope.ts';

interface Props {
  readonly title: string;
  readonly isReady: boolean;
  readonly onPreview: () => void;
  readonly wide?: boolean;
  /** For content that is a form already. */
  readonly hasOwnForm?: boolean;
  /** Stands beside the buttons. */
  readonly aside?: React.ReactNode;
  readonly children: React.ReactNode;
}

/** The first of an action's two dialogs, where it is set up. It leads to the preview. */
export function ActionDialog({ title, isReady, onPreview, wide, hasOwnForm, aside, children }: Props) {
  const { isPreviewing, close } = useScope();
  const id = useId();
  if (isPreviewing) return null;
  function submit(event: React.SyntheticEvent): void {
    event.preventDefault();
    if (isReady) onPreview();
  }
  const submitting = hasOwnForm ? { onPress: onPreview } : ({ type: 'submit', form: id } as const);
  return (
    <Dialog
      title={title}
      wide={wide}
      onClose={close}
      actions={
        <>
          {aside && <div className="flex min-w-0 flex-1 items-center gap-3 text-muted">{aside}</div>}
          <Button onPress={close}>Cancel</Button>
          <Button tone="primary" isDisabled={!isReady} {...submitting}>
            Preview
          </Button>
        </>
      }
    >
      {hasOwnForm ? (
        children
      ) : (
        <form id={id} noValidate className="grid grid-cols-1 gap-3" onSubmit={submit}>
          {children}
        </form>
      )}
    </Dialog>
  );
}
