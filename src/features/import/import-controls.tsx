import { FilePlus, FolderOpen, Upload } from 'lucide-react';
import { useState } from 'react';
import type { Profile } from '#dictionary/profiles/profile.ts';
import { Button } from '#ui/controls/button.tsx';
import { FilePicker } from '#ui/controls/file-picker.tsx';
import { chosenFrom, dropped } from './sources.ts';
import type { Importer } from './use-import.tsx';

const newRecord = async (profile: Profile | undefined) =>
  (await import('#record/edits/entities.ts')).newRecordText(profile);
const sample = async () => (await import('./sample.xml?raw')).default;

export function ImportButtons({ importer }: { importer: Importer }) {
  const start = (files: File[]) => importer.start(chosenFrom(files));
  return (
    <>
      <FilePicker label="Import files" icon={Upload} tone="primary" kind="many" onPick={start} />
      <FilePicker label="Import a folder" icon={FolderOpen} kind="folder" onPick={start} />
      <Button icon={FilePlus} onPress={() => importer.create('untitled.xml', newRecord)}>
        New record
      </Button>
    </>
  );
}

export function SampleButton({ importer }: { importer: Importer }) {
  return (
    <Button tone="link" onPress={() => importer.create('sample-register.xml', sample)}>
      Try a sample
    </Button>
  );
}

/** Takes files, folders and zips dropped anywhere on its children. */
export function DropZone({ importer, children }: { importer: Importer; children: React.ReactNode }) {
  const [isOver, setOver] = useState(false);
  return (
    // oxlint-disable-next-line no-static-element-interactions -- dropping is a shortcut for the buttons inside
    <div
      className="relative flex h-dvh flex-col"
      onDragOver={(event) => {
        if (!event.dataTransfer.types.includes('Files')) return;
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={({ relatedTarget }) => relatedTarget === null && setOver(false)}
      onDrop={(event) => {
        if (!event.dataTransfer.types.includes('Files')) return;
        event.preventDefault();
        setOver(false);
        importer.start(dropped(event.dataTransfer));
      }}
    >
      {children}
      {isOver && (
        <p className="pointer-events-none absolute inset-2 flex items-center justify-center rounded-xl border-2 border-dashed border-accent bg-accent-soft/90 text-lg font-medium text-accent">
          Drop files, folders or zips to import them
        </p>
      )}
    </div>
  );
}
