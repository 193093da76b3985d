import { useRef, useState } from 'react';
import type { ValueEdit } from '#record/bulk/edit.ts';
import { messageOf } from '#record/read-error.ts';
import type { EntityRow } from '#storage/adapter.ts';
import { editJob } from '#ui/bulk/job.ts';
import { useApply } from '#ui/bulk/use-apply.ts';
import { useStore } from '#ui/store/context.ts';
import { quoted } from '#validation/problem.ts';
import type { Editing } from './cell-editor.tsx';
import { nameOfRow } from './row.tsx';

interface Pending extends Editing {
  readonly after: readonly string[];
}

export const isSameEntity = (a: EntityRow, b: EntityRow | undefined) =>
  a.recordId === b?.recordId && a.position === b.position;

function editFor({ column, before, after }: Pending): ValueEdit {
  if (before[0] === '') return { type: 'set', column, value: after[0] ?? '', repeats: 'refuse' };
  if (after.every((value) => value === '')) return { type: 'clear', column };
  const spellings = before.map((old, index): [string, string] => [old, after[index] ?? old]);
  return { type: 'merge', column, spellings: spellings.filter(([from, to]) => from !== to) };
}

/** Stores edits of cells in turn, so that typing never waits, and shows their values until they are stored. */
export function useCellEdits() {
  const [store, apply] = [useStore(), useApply()];
  const [pending, setPending] = useState<readonly Pending[]>([]);
  const [failures, setFailures] = useState<readonly string[]>([]);
  const queue = useRef(Promise.resolve());
  /** What each revision of a record became through an edit here, for the edits that were begun before it was stored. */
  const successors = useRef(new Map<string, string>());

  async function write(edit: Pending): Promise<void> {
    const { recordId, position } = edit.row;
    let { revision } = edit.row;
    for (let next; (next = successors.current.get(`${recordId} ${revision}`));) revision = next;
    await apply(
      editJob(
        `Change ${edit.label.toLowerCase()}`,
        [editFor(edit)],
        [{ recordId, revision, positions: [position] }],
      ),
    );
    const [now, before] = await store.listVersions(recordId);
    if (now && before?.revision === revision) successors.current.set(`${recordId} ${revision}`, now.revision);
  }

  const refuse = (message: string) => setFailures((others) => [...new Set([...others, message])]);
  return {
    isSaving: pending.length > 0,
    failures,
    refuse,
    dismiss: () => setFailures([]),
    save(editing: Editing, after: readonly string[]): void {
      if (after.every((value, index) => value === editing.before[index])) return;
      const edit = { ...editing, after };
      const failed = (error: unknown) =>
        `${edit.label} of ${quoted(nameOfRow(edit.row))} was not changed to “${after.join('”, “')}”. ${messageOf(error)}`;
      setPending((others) => [...others, edit]);
      queue.current = queue.current
        .then(() => write(edit))
        .catch((error: unknown) => refuse(failed(error)))
        .finally(() => setPending((others) => others.filter((other) => other !== edit)));
    },
    withPending(row: EntityRow | undefined): EntityRow | undefined {
      const own = pending.filter((edit) => isSameEntity(edit.row, row));
      if (!row || own.length === 0) return row;
      return {
        ...row,
        values: {
          ...row.values,
          ...Object.fromEntries(
            own.map(({ column, after }) => [column, after.some(Boolean) ? after.filter(Boolean) : ['']]),
          ),
        },
      };
    },
  };
}

export type CellEdits = ReturnType<typeof useCellEdits>;
