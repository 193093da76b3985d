import { timestamp } from '#record/draft.ts';
import type { Examined } from '#scans/examining/examine.ts';
import type { Decision, Page, Register } from '#scans/registers/page.ts';
import { judgePages } from '#scans/review/judge.ts';
import { labelPages } from '#scans/review/labels.ts';
import { orderAfterMove, reorderPages } from '#scans/review/reorder.ts';
import { insertRescan, type Position } from '#scans/review/rescan.ts';
import { DECISIONS } from '#ui/scans/progress-bar.tsx';
import { archivistName } from '#ui/store/archivist-name.ts';
import { batchesOf } from '#ui/work/slices.ts';
import { inWords } from './dialogs.tsx';
import type { Action } from './review-session.ts';

const AT_A_TIME = 100;

/** A page's identifier may have been edited since the action was asked for. */
function asTheyAre(pages: readonly Page[], register: Register): Page[] {
  const byId = new Map(register.pages.map((page) => [page.id, page]));
  return pages.map((page) => byId.get(page.id) ?? page);
}

export function judging(pages: readonly Page[], decision: Decision, note?: string): Action {
  const judgement = { decision, note, archivist: archivistName(), time: timestamp() };
  return {
    label: `${DECISIONS[decision].verb} ${inWords(pages)}`,
    pageId: pages[0]?.id,
    isEvent: true,
    plan: (register) => ({
      steps: batchesOf(asTheyAre(pages, register), AT_A_TIME).map((some) => judgePages(some, judgement)),
    }),
  };
}

export function labelling(pages: readonly Page[], labels: readonly string[]): Action {
  return {
    label: `Label ${inWords(pages)}`,
    pageId: pages[0]?.id,
    plan: (register) => ({
      steps: batchesOf(asTheyAre(pages, register), AT_A_TIME).map((some, index) =>
        labelPages(some, labels.slice(index * AT_A_TIME)),
      ),
    }),
  };
}

export function moving(pages: readonly Page[], index: number): Action {
  const ids = new Set(pages.map(({ id }) => id));
  const plan = (register: Register) => ({
    steps: [reorderPages(register, orderAfterMove(register.pages, ids, index))],
  });
  return { label: `Move ${inWords(pages)}`, pageId: pages[0]?.id, plan };
}

export function ordering(order: readonly string[]): Action {
  return {
    label: 'Order the pages by file name',
    plan: (register) => ({ steps: [reorderPages(register, order)] }),
  };
}

export function inserting(examined: Examined, position: Position, page: Page): Action {
  return {
    label: 'Insert a rescan',
    pageId: page.id,
    plan(register) {
      const { changes, document } = insertRescan(register, examined, position, page);
      return { steps: [changes], document };
    },
  };
}
