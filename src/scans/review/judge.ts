import { timestamp } from '#record/draft.ts';
import { changesTo, type Changes } from '#scans/recording/changes.ts';
import { withEvents } from '#scans/recording/events.ts';
import { REVIEW } from '#scans/registers/history.ts';
import type { Decision, Page } from '#scans/registers/page.ts';

export interface Judgement {
  readonly decision: Decision;
  readonly note?: string | undefined;
  /** Without a name, the event has no agent. */
  readonly archivist: string;
  /** As `timestamp` gives it; now, if absent. */
  readonly time?: string;
}

const OUTCOMES = { accepted: 'success', flagged: 'warning', rejected: 'fail' } as const;

/** A validation event for each page. Earlier verdicts stay on record. */
export function judgePages(
  pages: readonly Page[],
  { decision, note, archivist, time = timestamp() }: Judgement,
): Changes {
  const verdict = {
    type: 'validation',
    time,
    detail: `${REVIEW}: ${decision}`,
    outcome: OUTCOMES[decision],
    note,
  };
  return changesTo(pages, (record, found) =>
    withEvents(
      record,
      found.map(([, object]) => ({ ...verdict, objects: [object] })),
      { type: 'person', name: archivist, role: 'validator' },
    ),
  );
}
