import { useState } from 'react';
import { DEFAULT_ALGORITHM, type Algorithm } from '#scans/fixity/digest.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { Checkbox } from '#ui/controls/inputs.tsx';
import { askToPersist, useRefresh, useStore } from '#ui/store/context.ts';
import { sizeInWords } from '#ui/words.ts';
import { counted } from '#validation/problem.ts';
import { describeDrive, type Described, type Plan, type PlannedRegister } from './describe-drive.ts';
import { FileLines, type Line } from './file-lines.tsx';
import { ReadingDialog, useReading } from './reading.tsx';

const OFFERED: readonly Algorithm[] = ['SHA-256', 'MD5', 'SHA-1', 'SHA-512'];

function lineFor({ path, total, fresh, resized, isOther }: PlannedRegister): Line {
  const known = total - fresh.length;
  const differs = isOther || resized > 0;
  const sentences = [
    `${counted(total, 'file')}${known > 0 ? `, ${fresh.length === 0 ? 'all' : known.toLocaleString('en')} already described` : ''}.`,
    isOther
      ? 'Those tried have the names on record, but not the content.'
      : resized > 0 && `${counted(resized, 'file has', 'files have')} another size than on record.`,
    differs &&
      'They will not be described again. Verify the register; or, if this is another drive, cancel and give it another name.',
  ];
  return { tone: differs ? 'warning' : 'info', path, message: sentences.filter(Boolean).join(' ') };
}

export function DescribeDialog({ plan, close }: { plan: Plan; close: () => void }) {
  const [store, refresh] = [useStore(), useRefresh()];
  const [algorithms, setAlgorithms] = useState<readonly Algorithm[]>([DEFAULT_ALGORITHM]);
  const [result, setResult] = useState<Described>();
  const { reading, follow } = useReading();
  const fresh = plan.registers.reduce((sum, register) => sum + register.fresh.length, 0);
  const litter = plan.litter.map((path): Line => ({
    tone: 'info',
    path,
    message: 'A system file, skipped.',
  }));
  const title = `Describe ${plan.folder.name}`;

  async function start(): Promise<void> {
    void askToPersist();
    const described = await follow((signal, onBytes) =>
      describeDrive(store, plan, algorithms, signal, (read) => onBytes(read, plan.bytes)).then(
        async (done) => (await refresh(), done),
      ),
    );
    setResult(described);
  }

  if (result) {
    const left = fresh - result.added - result.unreadable.length;
    return (
      <Dialog
        wide
        title={title}
        onClose={close}
        actions={
          <Button tone="primary" autoFocus onPress={close}>
            Done
          </Button>
        }
      >
        <p role="alert" className="font-medium">
          Described {counted(result.added, 'scan')}.
          {result.unreadable.length > 0 && ` ${counted(result.unreadable.length, 'file')} could not be read.`}{' '}
          {result.failure}
          {left > 0 &&
            ` ${counted(left, 'file is', 'files are')} left: choose the same folder again to go on.`}
        </p>
        <FileLines
          label="Files left out"
          lines={[...result.unreadable.map((line): Line => ({ tone: 'error', ...line })), ...litter]}
        />
      </Dialog>
    );
  }
  if (reading) {
    return (
      <ReadingDialog title={title} reading={reading}>
        <p className="text-muted">If you cancel, what is finished is kept.</p>
      </ReadingDialog>
    );
  }
  return (
    <Dialog
      wide
      title={title}
      onClose={close}
      dismiss="Cancel"
      actions={
        <Button
          tone="primary"
          isDisabled={algorithms.length === 0 || plan.registers.length === 0}
          onPress={() => void start()}
        >
          Describe {counted(fresh, 'scan')}
        </Button>
      }
    >
      <p>
        {plan.registers.length === 0
          ? 'This folder holds no scans.'
          : `Each folder becomes a register. There are ${sizeInWords(plan.bytes)} to read; the scans stay where they are, and are never altered.`}
      </p>
      <FileLines label="Folders" lines={[...plan.registers.map(lineFor), ...litter]} />
      <fieldset className="flex gap-4">
        <legend className="field-label">Digests to compute</legend>
        {OFFERED.map((name) => (
          <Checkbox
            key={name}
            label={name}
            checked={algorithms.includes(name)}
            onChange={(isOn) =>
              setAlgorithms(OFFERED.filter((other) => (other === name ? isOn : algorithms.includes(other))))
            }
          />
        ))}
      </fieldset>
    </Dialog>
  );
}
