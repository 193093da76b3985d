import { FilePlus, FolderOpen, Upload, type LucideIcon } from 'lucide-react';
import { useState } from 'react';
import { Button, buttonClass, type Look } from '#ui/controls/button.tsx';
import { chosenFrom, dropped } from './sources.ts';
import type { Importer } from './use-import.tsx';

interface PickerProps extends Look {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly importer: Importer;
  readonly isFolder?: boolean;
}

function Picker({ label, icon: Icon, importer, isFolder, tone }: PickerProps) {
  return (
    <label
      className={`${buttonClass({ tone })} relative outline-offset-2 outline-accent has-focus-visible:outline-2`}
    >
      <Icon size={15} aria-hidden />
      {label}
      <input
        type="file"
        multiple
        {...(isFolder && { webkitdirectory: '' })}
        className="absolute inset-0 cursor-pointer opacity-0 file:hidden"
        onChange={({ target }) => {
          if (target.files?.length) importer.start(chosenFrom(target.files));
          // Or choosing the same file again would raise no event.
          target.value = '';
        }}
      />
    </label>
  );
}

const newRecord = async () => (await import('#record/edits/entities.ts')).newRecordText();
const sample = async () => (await import('./sample.xml?raw')).default;

export function ImportButtons({ importer }: { importer: Importer }) {
  return (
    <>
      <Picker label="Import files" icon={Upload} tone="primary" importer={importer} />
      <Picker label="Import a folder" icon={FolderOpen} importer={importer} isFolder />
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
