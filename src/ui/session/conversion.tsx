import { useQuery } from '@tanstack/react-query';
import { proxy } from 'comlink';
import { useMemo, useState } from 'react';
import type { FormatName } from '#formats/format.ts';
import type { Conversion, Note, TargetVersion } from '#record/conversion/convert.ts';
import { Button } from '#ui/controls/button.tsx';
import { ToneIcon } from '#ui/controls/notice.tsx';
import { Progress } from '#ui/controls/progress.tsx';
import { VirtualList } from '#ui/controls/virtual-list.tsx';
import { download } from '#ui/download.ts';
import { inWorker } from '#ui/work/run.ts';
import { counted } from '#validation/problem.ts';
import type { Session } from './session.ts';

export const VERSION_OPTIONS: readonly { value: TargetVersion; label: string }[] = [
  { value: '3.0', label: 'PREMIS 3.0' },
  { value: '2.3', label: 'PREMIS 2.3' },
  { value: '2.2', label: 'PREMIS 2.2' },
];

interface Previewed extends Conversion {
  readonly errors: number;
}

/** Converts the open record in a worker, for a preview. Closing the dialog cancels it. */
export function useConversion(
  session: Session,
  version: TargetVersion | undefined,
  standalone: boolean,
  copyFormat?: FormatName,
) {
  const [isCopy, format] = [copyFormat !== undefined, copyFormat ?? 'xml'];
  const [fraction, setFraction] = useState<number>();
  const { data, error } = useQuery({
    queryKey: ['conversion', session.serial, session.snapshot.epoch, version, standalone, format],
    async queryFn({ signal }): Promise<Previewed> {
      const xml = await (isCopy ? session.xml() : session.workingXml());
      return inWorker(async (tasks) => {
        const { text, notes } =
          version || standalone
            ? await tasks.convert(xml, version, standalone, proxy(setFraction))
            : { text: xml, notes: [] };
        const foreseen = await tasks.foresee(text, format, session.origin, session.profile);
        return { text, notes: [...notes, ...foreseen.notes], errors: foreseen.errors };
      }, signal);
    },
    structuralSharing: false,
    gcTime: 0,
  });
  return { result: data, error, fraction };
}

const KINDS = {
  loss: { tone: 'error', rank: 0, name: 'Lost' },
  default: { tone: 'warning', rank: 1, name: 'Filled in' },
  change: { tone: 'info', rank: 2, name: 'Changed' },
} as const;

export function Notes({ notes }: { notes: readonly Note[] }) {
  const sorted = useMemo(() => notes.toSorted((a, b) => KINDS[a.kind].rank - KINDS[b.kind].rank), [notes]);
  const count = (kind: Note['kind']) => notes.filter((note) => note.kind === kind).length;
  const save = () =>
    download(
      'conversion-report.txt',
      sorted.map(({ kind, path, message }) => `${KINDS[kind].name}\t${path}\t${message}\n`).join(''),
      'text/plain',
    );
  return (
    <>
      <div className="flex items-center justify-between gap-2">
        <p className={count('loss') > 0 ? 'font-medium text-danger' : ''}>
          {count('loss') > 0
            ? `${counted(count('loss'), 'thing')} cannot be carried over.`
            : 'Every value is carried over.'}
          {count('default') > 0 && ` ${counted(count('default'), 'default')} filled in.`}
          {count('change') > 0 && ` ${counted(count('change'), 'change')} of form.`}
        </p>
        {notes.length > 0 && (
          <Button small tone="link" onPress={save}>
            Save this report
          </Button>
        )}
      </div>
      {notes.length > 0 && (
        <VirtualList
          label="What the conversion does"
          items={sorted}
          rowHeight={56}
          className="max-h-72 rounded-md border border-line"
        >
          {({ kind, path, message }, index) => (
            <div className={`flex gap-2 px-2.5 py-1.5 ${index > 0 ? 'border-t border-line' : ''}`}>
              <ToneIcon tone={KINDS[kind].tone} className="mt-0.75" />
              <div className="min-w-0">
                <p className="line-clamp-6">{message}</p>
                <p className="text-xs text-muted">{[KINDS[kind].name, path].filter(Boolean).join(' · ')}</p>
              </div>
            </div>
          )}
        </VirtualList>
      )}
    </>
  );
}

export function ConversionPreview({ result, error, fraction }: ReturnType<typeof useConversion>) {
  if (error)
    return (
      <p role="alert" className="text-danger">
        {error.message}
      </p>
    );
  if (!result) return <Progress label="Working out the result" fraction={fraction} />;
  return (
    <>
      {result.errors > 0 && (
        <p className="flex gap-2 rounded-md bg-warning-soft px-2.5 py-1.5">
          <ToneIcon tone="warning" className="mt-0.75" />
          The result has {counted(result.errors, 'error')}, so other systems may refuse it.
        </p>
      )}
      <Notes notes={result.notes} />
    </>
  );
}
