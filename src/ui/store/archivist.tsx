import { useId, useState } from 'react';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { TextInput } from '#ui/controls/inputs.tsx';
import { archivistName, setArchivistName } from './archivist-name.ts';

/** Asks for the name that events give as their agent, unless it is known. */
export function ArchivistQuestion() {
  const [isOpen, setOpen] = useState(() => archivistName() === '');
  const [name, setName] = useState('');
  const id = useId();
  if (!isOpen) return null;
  const close = () => setOpen(false);
  function submit(event: React.SyntheticEvent): void {
    event.preventDefault();
    setArchivistName(name);
    close();
  }
  return (
    <Dialog
      title="Who is working here?"
      onClose={close}
      actions={
        <>
          <Button onPress={close}>Not now</Button>
          <Button tone="primary" type="submit" form={id} isDisabled={!name.trim()}>
            Continue
          </Button>
        </>
      }
    >
      <p>
        What you do here is recorded in PREMIS events, with you as their agent. You are asked once, and can
        change the name under Profiles.
      </p>
      <form id={id} onSubmit={submit}>
        <TextInput label="Your name" autoFocus value={name} onChange={setName} />
      </form>
    </Dialog>
  );
}
