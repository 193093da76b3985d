import { parseArgs } from 'node:util';
import { openFile } from '#formats/open.ts';
import { FORMATS } from '#formats/registry.ts';
import { EXIT, UsageError, type Command } from './command.ts';
import { converted } from './conversion.ts';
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
  const { record, origin } = await withPlace(file, openFile);
  const result = converted(record, versionOption(values.premis), format.name === 'xml');
  // A changed record is a new document, which owes nothing to the source's encoding or layout.
  const source = result === record ? origin : undefined;
  for (const { kind, path, message } of format.notes?.(result, source) ?? [])
    process.stderr.write(`${file}: ${kind}: ${message}${path && ` [${path}]`}\n`);
  await writeOutput(values.output, format.write(result, source));
  return EXIT.fine;
};
