import { parseArgs } from 'node:util';
import { jsonSchemaFor } from '#formats/json/schema.ts';
import { EXIT, type Command } from './command.ts';
import { versionOption, writeOutput } from './files.ts';

export const run: Command = async (args) => {
  const { values } = parseArgs({
    args,
    options: { premis: { type: 'string' }, output: { type: 'string', short: 'o' } },
  });
  await writeOutput(
    values.output,
    `${JSON.stringify(jsonSchemaFor(versionOption(values.premis) ?? '3.0'), null, 2)}\n`,
  );
  return EXIT.fine;
};
