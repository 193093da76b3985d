import { expect, test } from 'vitest';
import { open } from '#support/records.ts';

const agentWith = (members, version = '1') =>
  `{"premisJsonVersion": ${version}, "agent": [{"agentName": "a", ${members}}]}`;

test.each([
  [String.raw`"agentNote": "C:\scans"`, 'write each one twice'],
  [String.raw`"agentNote": "C:\users"`, 'write each one twice'],
  ['"agentNote": "a",', 'a comma too many'],
  ['"agentNote": “a”', 'straight double quotation marks'],
  ['"agentNote": "a" /* b */', 'cannot hold comments'],
  ['"agentNote" "a"', 'a missing comma, colon or bracket'],
])('JSON with %s is refused with what to do', (members, advice) => {
  expect(() => open(agentWith(members))).toThrow(advice);
});

test('a newer editor is advised only for a newer format', () => {
  const stating = (version) => () => open(agentWith('"agentNote": "a"', version));
  expect(stating('1.0')).not.toThrow();
  expect(stating('2')).toThrow('Use a newer');
  expect(stating('"n/a"')).toThrow('must be the number 1');
});
