import { MOST_SHOWN, type Tally } from '#exports/findings.ts';
import { ToneIcon } from '#ui/controls/notice.tsx';
import { Progress } from '#ui/controls/progress.tsx';
import { NoteList, Notes } from '#ui/session/conversion.tsx';
import { counted } from '#validation/problem.ts';
import type { ExportState } from './use-export.ts';

export function Fault({ children }: { children: string }) {
  return (
    <p role="alert" className="flex gap-2 rounded-md bg-danger-soft px-2.5 py-1.5">
      <ToneIcon tone="error" className="mt-0.75" />
      {children}
    </p>
  );
}

export function Findings({
  tally: { counts, first },
  namesRecords,
  save,
}: {
  tally: Tally;
  namesRecords: boolean;
  save: () => void;
}) {
  const placed = first.map((finding) => ({
    ...finding,
    path: [namesRecords && finding.record, finding.path].filter(Boolean).join(' · '),
  }));
  const errors = placed.filter(({ kind }) => kind === 'error');
  return (
    <>
      {counts.error > 0 && (
        <>
          <p className="flex gap-2 rounded-md bg-warning-soft px-2.5 py-1.5">
            <ToneIcon tone="warning" className="mt-0.75" />
            The result has {counted(counts.error, 'error')}, so other systems may refuse it.
          </p>
          <NoteList
            label="Errors"
            notes={errors}
            className={errors.length < placed.length ? 'max-h-32 shrink-0' : 'max-h-64'}
          />
        </>
      )}
      <Notes notes={placed.filter(({ kind }) => kind !== 'error')} whole={{ counts, save }} />
      {Object.values(counts).some((count) => count > MOST_SHOWN) && (
        <p className="text-xs text-muted">
          The first {MOST_SHOWN} of each kind are shown. The saved report has them all.
        </p>
      )}
    </>
  );
}

export function Unfinished({ fault, progress }: ExportState) {
  if (fault) return <Fault>{fault}</Fault>;
  if (!progress) return <Progress label="Working out the result" fraction={undefined} />;
  const { done, total } = progress;
  return done < total ? (
    <Progress
      label={`Checked ${done.toLocaleString('en')} of ${counted(total, 'record')}`}
      fraction={done / total}
    />
  ) : (
    <Progress label="Putting the file together" fraction={undefined} />
  );
}
