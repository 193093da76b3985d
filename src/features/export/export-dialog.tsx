import { useState } from 'react';
import type { FormatName } from '#formats/format.ts';
import { FORMATS } from '#formats/registry.ts';
import type { TargetVersion } from '#record/conversion/convert.ts';
import { versionsOf } from '#record/record.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { Select } from '#ui/controls/select.tsx';
import { download, withExtension } from '#ui/download.ts';
import { ConversionPreview, useConversion, VERSION_OPTIONS } from '#ui/session/conversion.tsx';
import type { Session } from '#ui/session/session.ts';
import { inWorker } from '#ui/work/run.ts';
import { useJob } from '#ui/work/use-job.tsx';

/** `wrapped` is XML with its METS or other wrapper still around it. */
type Choice = FormatName | 'wrapped';

export function ExportDialog({ session, close }: { session: Session; close: () => void }) {
  const { record } = session.state;
  const isWrapped = record.entities[0]?.context.wrapped ?? false;
  const current = versionsOf(record).join(' and ');
  const [choice, setChoice] = useState<Choice>(
    session.origin.format === 'xml' && !isWrapped ? 'json' : 'xml',
  );
  const [version, setVersion] = useState<TargetVersion | 'same'>('same');
  const { name, extension, mediaType, version: onlyVersion } = FORMATS[choice === 'wrapped' ? 'xml' : choice];
  const wanted = onlyVersion ?? version;
  const target = wanted === 'same' || wanted === current ? undefined : wanted;
  const conversion = useConversion(
    session,
    target,
    isWrapped && (choice === 'xml' || onlyVersion !== undefined),
    name,
  );
  const { run, dialog } = useJob();
  const { result } = conversion;

  const formats = [
    ...Object.values(FORMATS).map(({ name, label }) => ({ value: name, label })),
    ...(isWrapped
      ? [
          {
            value: 'wrapped',
            label: `XML with its ${record.frame.rootName === 'mets' ? 'METS' : 'wrapper'}`,
          } as const,
        ]
      : []),
  ];
  const versions = [
    { value: 'same', label: `As it is (${current})` } as const,
    ...VERSION_OPTIONS.filter(({ value }) => value !== current),
  ];

  function save(xml: string): void {
    const suffix = [choice === 'xml' && isWrapped && 'premis', target]
      .filter(Boolean)
      .map((part) => `-${part}`)
      .join('');
    run('Exporting', async ({ signal }) => {
      const bytes = await inWorker(
        (tasks) => tasks.write(xml, name, name === 'csh' ? session.origin : undefined),
        signal,
      );
      download(withExtension(session.autosave.state.target.name, extension, suffix), bytes, mediaType);
      close();
    });
  }
  return (
    <Dialog
      wide
      title="Export a copy"
      onClose={close}
      actions={
        <>
          <Button onPress={close}>Cancel</Button>
          <Button tone="primary" isDisabled={!result} onPress={() => result && save(result.text)}>
            Export
          </Button>
        </>
      }
    >
      <div className="flex gap-3">
        <Select<Choice> label="Format" value={choice} options={formats} onChange={setChoice} />
        {!onlyVersion && (
          <Select<TargetVersion | 'same'>
            label="PREMIS version"
            value={version}
            options={versions}
            onChange={setVersion}
          />
        )}
      </div>
      <ConversionPreview {...conversion} />
      {dialog}
    </Dialog>
  );
}
