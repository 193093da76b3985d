import Papa from 'papaparse';
import type { Decision, Register } from '#scans/registers/page.ts';

const HEADINGS = [
  'Register',
  'Position',
  'Page label',
  'File name',
  'Path',
  'Verdict',
  'Reason',
  'Judged by',
  'Time',
];

/** What a spreadsheet would run as a formula, or turn into a date or another number. */
const MISREAD = /^\s*[=+\-@＝＋－＠]|^[\t\r]|^(0\d+|\d{12,}|\d+(e\d+|([-/.:,]\d+)+))$/i;

/** The pages to scan again, as CSV. The byte order mark has Excel read it as UTF-8. */
export function rescanList(
  registers: readonly Register[],
  decisions: readonly Decision[] = ['rejected'],
): string {
  const data = registers.flatMap(({ title, pages }) =>
    pages.flatMap(({ label, name, path, verdict }, index) =>
      verdict && decisions.includes(verdict.decision)
        ? [[title, index + 1, label, name, path, verdict.decision, verdict.note, verdict.agent, verdict.time]]
        : [],
    ),
  );
  return `\uFEFF${Papa.unparse([HEADINGS, ...data], { escapeFormulae: MISREAD })}\r\n`;
}
