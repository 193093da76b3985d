import { parseArgs } from 'node:util';
import { openFile } from '#formats/open.ts';
import { FORMATS } from '#formats/registry.ts';
import { EXIT, UsageError, type Command } from './command.ts';
import { withPlace, writeOutput } from './files.ts';

export const run: Command = async (args) => {
  const options = { to: { type: 'string' }, output: { type: 'string', short: 'o' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [file] = positionals;
  if (!file || positionals.length > 1) throw new UsageError('Name one file to convert.');
  const format = Object.values(FORMATS).find(({ name }) => name === values.to?.toLowerCase());
  if (!format) throw new UsageError(`--to takes one of ${Object.keys(FORMATS).join(', ')}.`);
  const { record, origin } = await withPlace(file, openFile);
  for (const { kind, path, message } of format.notes?.(record, origin) ?? [])
    process.stderr.write(`${file}: ${kind}: ${message}${path && ` [${path}]`}\n`);
  await writeOutput(values.output, format.write(record, origin));
  return EXIT.fine;
};
