import { OWN_HEADERS, type Columns } from '#formats/sheets/columns.ts';
import { continuing } from '#formats/sheets/continuation.ts';
import { withoutPositions } from '#formats/sheets/paths.ts';
import { cellName } from '#formats/sheets/sheet.ts';
import { quoted, type Severity } from '#validation/problem.ts';
import { readCell } from './cell.ts';
import type { Place, SheetProblem } from './findings.ts';
import type { Assignment } from './match.ts';
import { cellIn, ownText, type Source } from './rows.ts';

/** A value that a cell asks for. An empty one clears. */
export interface Asked extends Place {
  readonly row: number;
  readonly column: number;
  readonly text: string;
}

export interface Demands {
  /** By path, for the values that differ from those stored. */
  readonly asked: Map<string, Asked>;
  readonly problems: SheetProblem[];
  /** How many empty cells stood for a stored value, and left it. */
  readonly leftByEmpty: number;
}

const OWN = new Set<string>(Object.values(OWN_HEADERS));

/** What the rows about one entity, or one statement, would change in it. */
export function demandsOf(
  assignments: readonly Assignment[],
  sources: readonly Source[],
  columns: Columns,
  stored: ReadonlyMap<string, string>,
): Demands {
  const filled = new Map<string, Asked>();
  const emptied = new Map<string, Asked>();
  const spared = new Set<string>();
  const problems: SheetProblem[] = [];

  function read({ row, identifier, column: keyColumn }: Assignment, source: Source): void {
    const name = ownText(row, 'continues', source);
    const rebased = name ? continuing(name) : undefined;
    const clears = (source.empty ?? (ownText(row, 'place', source) ? 'clear' : 'keep')) === 'clear';
    // A row that names its entity by another of its identifiers does not mean to replace the first.
    const isNamedByOther =
      stored.get(columns.identifier.value) !== identifier &&
      [...stored].some(
        ([path, value]) => value === identifier && withoutPositions(path) === columns.identifier.value,
      );
    let continues = false;

    source.targets.forEach((target, column) => {
      // A short row of a text file says nothing about the cells that it lacks.
      if (!target || OWN.has(target) || (!source.isTyped && column >= row.cells.length)) return;
      const place = { sheet: source.sheet, row: row.row, column };
      const report = (severity: Severity, message: string) => problems.push({ ...place, severity, message });
      const cell =
        column === keyColumn ? ({ text: identifier, type: 'text' } as const) : cellIn(row, column, source);
      const own = columns.pathFor(target);
      const unit = own ? columns.at(own)?.unit : undefined;
      if (!own || !unit) {
        if (cell.text)
          report('error', `This entity is in PREMIS ${columns.root.version}, which has no ${target}.`);
        return;
      }
      const isKey = own === columns.identifier.value || own === columns.identifier.type;
      if (isKey && (isNamedByOther || !cell.text)) return;
      const continued = rebased?.(own);
      const path = continued ?? own;
      const before = stored.get(path) ?? '';
      continues ||= continued !== undefined;
      if (!cell.text) {
        // Another version's header may be readable as this unit without being its column.
        if (!before || (rebased && !continued) || columns.headerFor(own) !== target) return;
        if (clears && unit.kind !== 'category') emptied.set(path, { ...place, text: '' });
        else spared.add(path);
        return;
      }
      const { value: text = before, warning, error } = readCell(cell, before, unit, source.dates);
      if (warning) report('warning', warning);
      const rival = filled.get(path);
      if (error) report('error', error);
      else if (!rival) filled.set(path, { ...place, text });
      else if (rival.text !== text) {
        const other = `Cell ${cellName(rival.row, rival.column)} gives the same entity ${quoted(rival.text)} as its ${target}`;
        report(
          'error',
          `${other}, and this one ${quoted(text)}. Keep one of them, or put a repeat in a numbered column.`,
        );
      }
    });
    if (name && !continues) {
      const message = `${quoted(name)} does not name a unit that this sheet has columns for.`;
      problems.push({
        severity: 'error',
        sheet: source.sheet,
        row: row.row,
        column: source.targets.indexOf(OWN_HEADERS.continues),
        message,
      });
    }
  }

  for (const assignment of assignments) {
    const source = sources[assignment.row.source];
    if (source) read(assignment, source);
  }
  const asked = [...new Map([...emptied, ...filled])].filter(
    ([path, { text }]) => text !== (stored.get(path) ?? ''),
  );
  return {
    asked: new Map(asked),
    problems,
    leftByEmpty: [...spared].filter((path) => !filled.has(path)).length,
  };
}
