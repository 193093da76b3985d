import { parseArgs } from 'node:util';
import { openFile } from '#formats/open.ts';
import { FORMATS } from '#formats/registry.ts';
import { EXIT, UsageError, type Command } from './command.ts';
import { converted, report } from './conversion.ts';
import { versionOption, withPlace, writeOutput } from './files.ts';

export const run: Command = async (args) => {
  const options = {
    to: { type: 'string' },
    premis: { type: 'string' },
    output: { type: 'string', short: 'o' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [file] = positionals;
  if (!file || positionals.length > 1) throw new UsageError('Name one file to convert.');
  const format = Object.values(FORMATS).find(({ name }) => name === values.to?.toLowerCase());
  if (!format) throw new UsageError(`--to takes one of ${Object.keys(FORMATS).join(', ')}.`);
  const { record, origin, fileProblems } = await withPlace(file, openFile);
  // A guessed encoding would otherwise change letters without a word.
  for (const { message } of fileProblems) process.stderr.write(`${file}: warning: ${message}\n`);
  const version = versionOption(values.premis);
  if (format.version && version && version !== format.version)
    throw new UsageError(`${format.label} is always PREMIS ${format.version}.`);
  const result = converted(record, format.version ?? version, format.name !== 'json');
  // A changed record is a new document, which owes nothing to the source's encoding or layout.
  const source = result === record ? origin : undefined;
  process.stderr.write(report(format.notes?.(result, source) ?? []));
  await writeOutput(values.output, format.write(result, source));
  return EXIT.fine;
};
