import { useState } from 'react';
import { FormDialog } from '#ui/controls/dialog.tsx';
import { TextInput } from '#ui/controls/inputs.tsx';
import { archivistName, setArchivistName } from './archivist-name.ts';

/** Asks for the name that events give as their agent, unless it is known. */
export function ArchivistQuestion() {
  const [isOpen, setOpen] = useState(() => archivistName() === '');
  const [name, setName] = useState('');
  if (!isOpen) return null;
  return (
    <FormDialog
      title="Who is working here?"
      action="Continue"
      cancel="Not now"
      isDisabled={!name.trim()}
      onSubmit={() => setArchivistName(name)}
      close={() => setOpen(false)}
    >
      <p>
        What you do here is recorded in PREMIS events, with you as their agent. You are asked once, and can
        change the name under Profiles.
      </p>
      <TextInput label="Your name" autoFocus value={name} onChange={setName} />
    </FormDialog>
  );
}
