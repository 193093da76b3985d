import { useEffect, useMemo } from 'react';
import { timestamp, uuid } from '#record/draft.ts';
import type { Rename } from '#record/edits/rename.ts';
import { sameIdentity } from '#record/links.ts';
import type { Change } from '#storage/adapter.ts';
import { danglingLinks } from '#storage/summary.ts';
import { Button } from '#ui/controls/button.tsx';
import { Notice } from '#ui/controls/notice.tsx';
import type { Session, Snapshot } from '#ui/session/session.ts';
import { archivistName } from '#ui/store/archivist-name.ts';
import { useEntityPage, useRefresh, useStore } from '#ui/store/context.ts';
import { noteOf } from '#ui/store/note.ts';
import { inWorker, type Control } from '#ui/work/run.ts';
import type { RunJob } from '#ui/work/use-job.tsx';
import { counted, quoted } from '#validation/problem.ts';

/** Looked up at one time. Those that are found stop dangling, which lets the next ones in. */
const MOST_LOOKED_UP = 2000;

/** Looks in the rest of the collection for the targets that this record's links lack. */
export function useLinksElsewhere(session: Session, { record, report }: Snapshot, recordId: string): void {
  const links = useMemo(() => danglingLinks(record, report, MOST_LOOKED_UP), [record, report]);
  const { rows } = useEntityPage(
    links.length > 0 ? { identifiedBy: links, exceptRecord: recordId, limit: 5 * MOST_LOOKED_UP } : undefined,
  );
  useEffect(() => session.learnElsewhere(rows), [session, rows]);
}

interface Props {
  readonly session: Session;
  readonly renames: readonly Rename[];
  readonly recordId: string;
  readonly run: RunJob;
}

/** Offers to carry a rename into other records. That is not done unasked, since undo here cannot reach them. */
export function RenameNotice({ session, renames, recordId, run }: Props) {
  const [store, refresh] = [useStore(), useRefresh()];
  const former = renames.map(({ from }) => from);
  const ask = (query: object) =>
    former.length > 0 ? { ...query, exceptRecord: recordId, limit: Number.MAX_SAFE_INTEGER } : undefined;
  const owners = useEntityPage(ask({ identifiedBy: former })).rows;
  // Where another record has the old identifier too, links to it may well mean that one.
  const orphaned = renames.filter(
    ({ from }) => !owners.some(({ identifiers }) => identifiers.some((own) => sameIdentity(own, from))),
  );
  const referrers = useEntityPage(ask({ linkingTo: orphaned.map(({ from }) => from) })).rows;
  const ids = [...new Set(referrers.map((row) => row.recordId))];
  const first = orphaned.find(({ from }) =>
    referrers.some(({ links }) => links.some((link) => sameIdentity(link, from))),
  );
  if (!first) return null;

  async function update({ signal, onProgress }: Control): Promise<void> {
    if (!(await session.autosave.flush())) throw new Error('This record must be saved first.');
    const changes: Change[] = [];
    for (const id of ids) {
      const stored = await store.read(id);
      if (!stored) continue;
      const visit = session.visit && { archivist: archivistName(), eventId: uuid(), time: timestamp() };
      const file = await inWorker(
        (tasks) => tasks.relinkFile(stored.content, orphaned, session.profile, visit),
        signal,
      );
      changes.push({ type: 'put', id, expected: stored.revision, name: stored.name, file });
      onProgress?.(changes.length / ids.length);
    }
    await store.write(changes, noteOf('Updated links to a renamed entity'));
    session.carriedElsewhere(orphaned);
    await refresh();
  }
  return (
    <Notice
      tone="info"
      actions={<Button onPress={() => run('Updating other records', update)}>Update their links</Button>}
    >
      {counted(ids.length, 'other record still links', 'other records still link')} to{' '}
      {quoted(first.from.value)}, which is now {quoted(first.to.value)}.
    </Notice>
  );
}
