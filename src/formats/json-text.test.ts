import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open } from '#support/records.ts';
import { jsonIn, ONE_LINE, parseJson, plainJson, stringify } from './json-text.ts';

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

test('the quick reader gives what the tree gives, or nothing', () => {
  const string = fc.constantFrom(
    '"a"',
    '"b"',
    '"\\u0061"',
    '"7"',
    '"2"',
    '"__proto__"',
    '"x\\":1,\\\\"',
    '""',
  );
  const scalar = fc.constantFrom('1', '1.0', '-0', '1E+400', '9007199254740993', 'true', 'false', 'null');
  const { value } = fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      string,
      scalar,
      fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items.join(' ,')}]`),
      fc
        .array(fc.tuple(string, tie('value')), { maxLength: 3 })
        .map((members) => `{${members.map((member) => member.join(' :\n')).join(',')}}`),
    ),
  }));
  const texts = fc.sample(value, { numRuns: 2000, seed: 1 });
  const read = texts.filter((text) => plainJson(text) !== undefined);
  expect(read.length).toBeGreaterThan(1000);
  for (const text of read)
    expect(stringify(plainJson(text), ONE_LINE)).toBe(stringify(jsonIn(text, parseJson(text)), ONE_LINE));
});

test('the quick reader leaves nesting past the limit to the tree', () => {
  expect(plainJson('['.repeat(200) + ']'.repeat(200))).toBeDefined();
  expect(plainJson('['.repeat(201) + ']'.repeat(201))).toBeUndefined();
});
