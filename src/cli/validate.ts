import { parseArgs } from 'node:util';
import { openFile } from '#formats/open.ts';
import { reportOn, type FileReport } from '#formats/report.ts';
import { ReadError } from '#record/read-error.ts';
import { countsOf } from '#record/record.ts';
import { counted } from '#validation/problem.ts';
import { EXIT, UsageError, type Command } from './command.ts';
import { readInput } from './files.ts';

async function validate(file: string): Promise<FileReport & { status: number }> {
  try {
    const report = reportOn(openFile(await readInput(file)));
    return {
      ...report,
      status: report.problems.some(({ severity }) => severity === 'error') ? EXIT.errorsFound : EXIT.fine,
    };
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { rule, line, message } = error;
    const source = rule === 'not-premis' ? 'schema' : 'syntax';
    return {
      counts: countsOf([]),
      problems: [{ severity: 'error', source, rule, path: '', line, message }],
      status: EXIT.unreadable,
    };
  }
}

function asText(file: string, { problems }: FileReport): string {
  const lines = problems.map(
    ({ line, severity, message, path, source }) =>
      `${file}:${line}: ${severity}: ${message} [${[source, path].filter(Boolean).join(', ')}]\n`,
  );
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const verdict =
    problems.length === 0
      ? 'no problems'
      : `${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}`;
  return `${lines.join('')}${file}: ${verdict}\n`;
}

export const run: Command = async (args) => {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: { json: { type: 'boolean' } },
  });
  if (files.length === 0) throw new UsageError('Name at least one file to validate.');
  let worst: number = EXIT.fine;
  for (const [index, file] of files.entries()) {
    const { status, ...report } = await validate(file);
    worst = Math.max(worst, status);
    process.stdout.write(
      values.json
        ? `${index === 0 ? '[' : ',\n '}${JSON.stringify({ file, ...report })}`
        : asText(file, report),
    );
  }
  if (values.json) process.stdout.write(']\n');
  return worst;
};
