import { afterEach, expect, test, vi } from 'vitest';
import { versionsOf } from '#record/record.ts';
import { agent, event, file, open, premis, premisIn, tag } from '#support/records.ts';
import { UsageError } from './command.ts';
import { converted } from './conversion.ts';

function convert(xml, version, standalone = true) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const { record } = open(xml);
  const result = converted(record, version, standalone);
  return { record, result, report: write.mock.calls.join('') };
}

afterEach(() => vi.restoreAllMocks());

test('a record’s own version is always fine, and other old ones are wrong use', () => {
  const { record, result, report } = convert(premisIn('2.0', file()), '2.0');
  expect(result).toBe(record);
  expect(report).toBe('');
  expect(() => convert(premis(file()), '2.0')).toThrow(UsageError);
});

test('a wrapper is left behind only for standalone output', () => {
  const xml = tag('box', premis(file()));
  expect(convert(xml, undefined).result.frame.rootName).toBe('premis');
  const { result } = convert(xml, '2.3', false);
  expect([result.frame.rootName, versionsOf(result)]).toEqual(['box', ['2.3']]);
});

test('losses are each reported, and like changes counted', () => {
  const events = ['e1', 'e2'].map((name) =>
    event(name, '2020', tag('eventDetailInformation', tag('eventDetail', 'x'))),
  );
  const agents = ['a1', 'a2'].map((name) => agent(name, tag(`agentType authority="${name}"`, 'person')));
  const { report } = convert(premis(file(), ...events, ...agents), '2.2');
  expect(report).toMatch(/^change: event\[1\].*\(and 1 more like it\)$/m);
  expect(report.match(/^loss: agent\[\d\]\/agentType: .*“a\d”/gm)).toHaveLength(2);
});
