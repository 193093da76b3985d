import { useMemo, useState } from 'react';
import { groupBy } from '#record/group.ts';
import { compareList, type Comparison, type Pair } from '#scans/lists/compare.ts';
import type { FileList } from '#scans/lists/list.ts';
import { allPages } from '#scans/registers/merge.ts';
import type { Page, Register } from '#scans/registers/page.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { download } from '#ui/download.ts';
import { useRefresh, useStore } from '#ui/store/context.ts';
import type { Addition } from '#ui/work/scan-tasks.ts';
import type { RunJob } from '#ui/work/use-job.tsx';
import { counted } from '#validation/problem.ts';
import { addToRecords } from './add-to-records.ts';
import { asReport, FileLines, Tally, type Line } from './file-lines.tsx';

interface Props {
  readonly name: string;
  readonly list: FileList;
  readonly registers: readonly Register[];
  readonly run: RunJob;
  readonly close: () => void;
}

const pairsIn = ({ matching, differing, uncompared }: Comparison<Page>) => [
  ...matching,
  ...differing,
  ...uncompared,
];

/** Only registers that the list mentions can have files that it lacks. */
function compare(list: FileList, registers: readonly Register[]): Comparison<Page> {
  const comparison = compareList(list, allPages(registers));
  const listed = new Set(pairsIn(comparison).map(({ file }) => file));
  const concerned = new Set(
    allPages(registers.filter(({ pages }) => pages.some((page) => listed.has(page)))),
  );
  return { ...comparison, unlisted: comparison.unlisted.filter((page) => concerned.has(page)) };
}

function linesOf(
  list: FileList,
  name: string,
  { differing, absent, ambiguous, unlisted }: Comparison<Page>,
): Line[] {
  const lines = (files: readonly { path: string }[], tone: Line['tone'], message: string) =>
    files.map(({ path }) => ({ tone, path, message }));
  return [
    ...differing.map(({ file, differences }): Line => ({
      tone: 'error',
      path: file.path,
      message: `The list gives another ${differences.join(' and ')}.`,
    })),
    ...lines(absent, 'error', 'In the list, but not in the delivery.'),
    ...lines(ambiguous, 'warning', 'This could be any of several files.'),
    ...lines(unlisted, 'warning', 'In the delivery, but not in the list.'),
    ...list.warnings.map((message): Line => ({ tone: 'warning', path: name, message })),
  ];
}

function additionsFor(list: FileList, name: string, comparison: Comparison<Page>): Map<string, Addition> {
  const byRecord = (pairs: readonly Pair<Page>[]) => groupBy(pairs, ({ file }) => file.recordId);
  const [matching, differing, uncompared] = [
    byRecord(comparison.matching),
    byRecord(comparison.differing),
    byRecord(comparison.uncompared),
  ];
  return new Map(
    [...byRecord(pairsIn(comparison)).keys()].map((id) => {
      const own = {
        matching: matching.get(id) ?? [],
        differing: differing.get(id) ?? [],
        uncompared: uncompared.get(id) ?? [],
        absent: [],
        ambiguous: [],
        unlisted: [],
      };
      return [id, { type: 'list', name, list: { ...list, files: [] }, comparison: own }];
    }),
  );
}

/** Compares a checksum list or an identification report with what is on record, and offers to add what it says. */
export function ListDialog({ name, list, registers, run, close }: Props) {
  const [store, refresh] = [useStore(), useRefresh()];
  const [comparison] = useState(() => compare(list, registers));
  const [changed, setChanged] = useState<number>();
  const lines = linesOf(list, name, comparison);
  const { matching, differing, uncompared, absent, unlisted } = comparison;
  const staysUncompared = useMemo(
    () => changed !== undefined && compare(list, registers).uncompared.length > 0,
    [changed, list, registers],
  );
  const add = () =>
    run('Adding to the records', async (control) => {
      const count = await addToRecords(store, additionsFor(list, name, comparison), control);
      await refresh();
      setChanged(count);
    });
  return (
    <Dialog
      wide
      title={`Compare with ${name}`}
      onClose={close}
      actions={
        <>
          {lines.length > 0 && (
            <Button onPress={() => download('comparison.txt', asReport(lines), 'text/plain')}>
              Save this report
            </Button>
          )}
          <Button onPress={close}>Close</Button>
          {changed === undefined && (
            <Button tone="primary" isDisabled={pairsIn(comparison).length === 0} onPress={add}>
              Import its digests and formats
            </Button>
          )}
        </>
      }
    >
      <p>
        This {list.kind} names {counted(list.files.length, 'file')}.
        {uncompared.length > 0 &&
          ' Some cannot be compared, as the records have no digest by the same algorithm.'}
      </p>
      <Tally
        counts={[
          ['Matching', matching.length],
          ['Differing', differing.length],
          ['Not comparable', uncompared.length],
          ['Absent', absent.length],
          ['Unlisted', unlisted.length],
        ]}
      />
      <FileLines label="Differences" lines={lines} />
      {changed !== undefined && (
        <p role="alert" className="font-medium">
          {changed > 0
            ? `Added to ${counted(changed, 'record')}, beside what was there.`
            : 'The records had all of this already.'}
          {uncompared.length > 0 &&
            (staysUncompared
              ? ' Some files are still not comparable. Where an object may hold only one digest, as under CSH, the list’s is kept in an event, and verifying does not check it.'
              : ' Verify the folder to check the files against the new digests.')}
        </p>
      )}
    </Dialog>
  );
}
