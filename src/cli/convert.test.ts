import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { versionsOf } from '#record/record.ts';
import { agent, event, file, open, premis, premisIn, tag } from '#support/records.ts';
import { UsageError } from './command.ts';
import { run } from './convert.ts';

const folder = mkdtempSync(join(tmpdir(), 'convert-'));

async function convert(xml, to, ...args) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const [input, output] = [join(folder, 'in.xml'), join(folder, 'out')];
  writeFileSync(input, xml);
  await run([input, '--to', to, '-o', output, ...args]);
  return { text: readFileSync(output, 'utf8'), report: write.mock.calls.join('') };
}

afterEach(() => vi.restoreAllMocks());
afterAll(() => rmSync(folder, { recursive: true }));

test('a record’s own version is always fine, and other old ones are wrong use', async () => {
  const text = premisIn('2.0', file());
  expect(await convert(text, 'xml', '--premis', '2.0')).toEqual({ text, report: '' });
  await expect(convert(premis(file()), 'xml', '--premis', '2.0')).rejects.toThrow(UsageError);
});

test('a wrapper is left behind only for standalone output', async () => {
  const xml = tag('box', premis(file()));
  expect(open((await convert(xml, 'xml')).text).record.frame.rootName).toBe('premis');
  const { record } = open((await convert(xml, 'json', '--premis', '2.3')).text);
  expect([record.frame.rootName, versionsOf(record)]).toEqual(['box', ['2.3']]);
});

test('losses are each reported, and like changes counted', async () => {
  const events = ['e1', 'e2'].map((name) =>
    event(name, '2020', tag('eventDetailInformation', tag('eventDetail', 'x'))),
  );
  const agents = ['a1', 'a2'].map((name) => agent(name, tag(`agentType authority="${name}"`, 'person')));
  const { report } = await convert(premis(file(), ...events, ...agents), 'xml', '--premis', '2.2');
  expect(report).toMatch(/^change: event\[1\].*\(and 1 more like it\)$/m);
  expect(report.match(/^loss: agent\[\d\]\/agentType: .*“a\d”/gm)).toHaveLength(2);
});
