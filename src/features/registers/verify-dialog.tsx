import { proxy } from 'comlink';
import { useState } from 'react';
import { groupBy } from '#record/group.ts';
import { messageOf } from '#record/read-error.ts';
import { isFault, type Status, type Verification } from '#scans/fixity/verify.ts';
import { allPages } from '#scans/registers/merge.ts';
import type { Register } from '#scans/registers/page.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { Checkbox } from '#ui/controls/inputs.tsx';
import { download } from '#ui/download.ts';
import { connect, openEntries, type ScanFolder } from '#ui/scans/folders.ts';
import { filesByPage } from '#ui/scans/page-files.ts';
import { useRefresh, useStore } from '#ui/store/context.ts';
import { inWorker } from '#ui/work/run.ts';
import { counted } from '#validation/problem.ts';
import { addToRecords } from './add-to-records.ts';
import { asReport, FileLines, Tally, type Line } from './file-lines.tsx';
import { ReadingDialog, useReading } from './reading.tsx';

interface Props {
  readonly folder: ScanFolder;
  readonly registers: readonly Register[];
  readonly close: () => void;
}

interface Result extends Verification {
  readonly remark: string;
}

function linesOf({ checks, unrecorded }: Verification): Line[] {
  const line = ({ status, file, page, message }: Verification['checks'][number]): Line => ({
    tone: isFault(status) ? 'error' : status === 'unchecked' ? 'warning' : 'info',
    path: file ?? page.path,
    message: `${status.charAt(0).toUpperCase()}${status.slice(1)}. ${message}`,
  });
  const strays = unrecorded.map((path): Line => ({
    tone: 'warning',
    path,
    message: 'Unrecorded. No record describes this file.',
  }));
  return [
    ...checks.filter(({ status }) => isFault(status)).map(line),
    ...strays,
    ...checks.filter(({ status }) => !isFault(status)).map(line),
  ];
}

function Outcome({ result, title, close }: { result: Result; title: string; close: () => void }) {
  const count = (...statuses: Status[]) =>
    result.checks.filter(({ status }) => statuses.includes(status)).length;
  const others = count('ambiguous', 'unreadable', 'unchecked');
  const lines = linesOf(result);
  return (
    <Dialog
      wide
      title={title}
      onClose={close}
      actions={
        <>
          <Button onPress={() => download('fixity-report.txt', asReport(lines), 'text/plain')}>
            Save this report
          </Button>
          <Button tone="primary" autoFocus onPress={close}>
            Done
          </Button>
        </>
      }
    >
      <Tally
        counts={[
          ['Intact', count('intact')],
          ['Changed', count('changed')],
          ['Missing', count('missing')],
          ['Unrecorded', result.unrecorded.length],
          ...(others > 0 ? [['Not checked', others] as const] : []),
        ]}
      />
      <p role="alert">{result.remark}</p>
      <FileLines label="Files that need a look" lines={lines.filter(({ tone }) => tone !== 'info')} />
    </Dialog>
  );
}

export function VerifyDialog({ folder, registers, close }: Props) {
  const [store, refresh] = [useStore(), useRefresh()];
  const [files] = useState(() => filesByPage(registers, folder));
  const foundIn = ({ pages }: Register) => pages.filter(({ id }) => files.has(id)).length;
  // A register that is on another drive must not be recorded as missing.
  const [present] = useState(() => registers.filter((register) => foundIn(register) > 0));
  const [chosen, setChosen] = useState<readonly Register[]>(present);
  const [result, setResult] = useState<Result>();
  const { reading, follow } = useReading();
  const title = `Verify against ${folder.name}`;

  async function verify(
    signal: AbortSignal,
    onBytes: (read: number, total: number) => void,
  ): Promise<Result> {
    const pages = allPages(chosen);
    const own = new Set(pages.map(({ id }) => files.get(id)));
    const others = new Set([...files.values()].filter((file) => !own.has(file)));
    const entries = await openEntries(folder.files.filter((file) => !others.has(file)));
    connect(
      folder,
      present.map(({ key }) => key),
    );
    const verification = await inWorker((tasks) =>
      tasks.verify(
        pages,
        folder.name,
        entries,
        proxy((read: number, total: number) => (onBytes(read, total), signal.aborted)),
      ),
    );
    const additions = new Map(
      Array.from(
        groupBy(verification.checks, ({ page }) => page.recordId),
        ([id, checks]) => [id, { type: 'checks', checks } as const],
      ),
    );
    const stopped = signal.aborted
      ? `Cancelled after ${verification.checks.length.toLocaleString('en')} of ${counted(pages.length, 'file')}. `
      : '';
    const recorded = await addToRecords(store, additions, {}).then(
      () => 'The checks are recorded as fixity check events. No stored digest was changed.',
      (error: unknown) => `The checks could not be recorded, so save this report. ${messageOf(error)}`,
    );
    await refresh();
    return { ...verification, remark: stopped + recorded };
  }
  const start = () =>
    follow(verify).then(setResult, (error: unknown) =>
      setResult({ checks: [], unrecorded: [], litter: [], remark: messageOf(error) }),
    );

  if (result) return <Outcome result={result} title={title} close={close} />;
  if (reading) return <ReadingDialog title={title} reading={reading} />;
  return (
    <Dialog
      wide
      title={title}
      onClose={close}
      dismiss="Cancel"
      actions={
        <Button tone="primary" isDisabled={chosen.length === 0} onPress={() => void start()}>
          Verify {counted(allPages(chosen).length, 'scan')}
        </Button>
      }
    >
      <p>
        Each scan is read in full and compared with its digests on record. Choose the registers that should be
        in this folder.
      </p>
      <div>
        {[...present, ...registers.filter((register) => !present.includes(register))]
          .slice(0, 500)
          .map((register) => (
            <Checkbox
              key={register.key}
              label={`${register.title} (${foundIn(register).toLocaleString('en')} of ${register.pages.length.toLocaleString('en')} found by name)`}
              checked={chosen.includes(register)}
              onChange={(isOn) =>
                setChosen(isOn ? [...chosen, register] : chosen.filter((other) => other !== register))
              }
            />
          ))}
      </div>
    </Dialog>
  );
}
