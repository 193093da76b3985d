import type { ReadOptions } from '#record/read.ts';
import { checkFile, type CheckedFile } from './check-file.ts';
import type { Imported } from './imports.ts';
import type { ReportedProblem } from './report.ts';

/**
 * The problems of a converted file, after what its conversion lost or supplied. The lines of the XML would
 * mislead, so each problem is placed by its path alone.
 */
export function checkImported({ bytes, notes }: Imported, options: ReadOptions): CheckedFile {
  const checked = checkFile(bytes, options);
  const warnings = notes
    .filter(({ kind }) => kind !== 'change')
    .map(({ kind, path, message }): ReportedProblem => {
      return { severity: 'warning', source: 'dictionary', rule: `import-${kind}`, path, line: 1, message };
    });
  return { ...checked, problems: [...warnings, ...checked.problems.map((found) => ({ ...found, line: 1 }))] };
}
