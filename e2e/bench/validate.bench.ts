import { rmSync } from 'node:fs';
import { test } from '@playwright/test';
import { COMMAND } from '#support/command.ts';
import { referencePath } from '#support/reference.ts';
import { largeMets, largeRecord } from './large-record.ts';
import { race, report, scratchFile, seconds } from './measure.ts';

const TELL_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak "+process.resourceUsage().maxRSS))';
const validate = (path: string) =>
  seconds(process.execPath, ['--import', TELL_PEAK, COMMAND, 'validate', path]);

test('validate against xmllint', () => {
  const [alone, mets] = [
    scratchFile('alone.xml', largeRecord(10_000)),
    scratchFile('mets.xml', largeMets(10_000)),
  ];
  const schema = referencePath('standards/xsd/premis-v3-0.xsd');
  const [theirs, ours, inMets] = race(
    5,
    () => seconds('xmllint', ['--nonet', '--noout', '--schema', schema, alone]),
    () => validate(alone),
    () => validate(mets),
  );
  report('xmllint --schema, 10,000 files and 30,000 events', theirs, 's');
  report('validate, the same', ours, 's');
  report('validate : xmllint', ours / theirs, '×', 3);
  report('validate inside METS : standalone', inMets / ours, '×', 2);
});

test('validate as the record grows', () => {
  const runs = [1000, 10_000, 100_000].map((files) => {
    const path = scratchFile('growing.xml', largeRecord(files));
    const { time, stderr } = validate(path);
    rmSync(path);
    const memory = Number(/peak (\d+)/.exec(stderr)[1]);
    report(`validate, ${files.toLocaleString('en')} files: time`, time, 's');
    report(`validate, ${files.toLocaleString('en')} files: peak memory`, memory / 1000, 'MB');
    return { time, memory };
  });
  // Linear growth makes the last step's cost per file equal to the first's; a quarter more is noise.
  for (const cost of ['time', 'memory']) {
    report(
      `${cost} per added file, to 100,000 : to 10,000`,
      (runs[2][cost] - runs[1][cost]) / 10 / (runs[1][cost] - runs[0][cost]),
      '×',
      1.25,
    );
  }
});
