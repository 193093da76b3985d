import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzzing } from '#support/fuzz.ts';
import { dataOf, jsonOf } from './gaps.ts';

const fixed = fc.constantFrom('', 'é', '0', '"', '\\', '\u0001', String.raw`\u0001`, '\u00011\u0001');
const text = fc.array(fc.oneof(fixed, fc.nat(2)), { maxLength: 4 });
const values = fc.array(fc.constantFrom('a', '$&', '1', 'O’Brien'), { minLength: 3, maxLength: 3 });

test('JSON with gaps reads as the whole JSON does', () => {
  const escaped = (part) => (typeof part === 'string' ? JSON.stringify(part).slice(1, -1) : part);
  fc.assert(
    fc.property(text, text, values, values, (first, second, ...records) => {
      const parts = [
        '[{"a":["',
        ...first.map(escaped),
        '",1],"b":{"c":"',
        ...second.map(escaped),
        '"}},null]',
      ];
      const form = { parts: JSON.stringify(parts) };
      const read = records.map((own) => [dataOf({ form, values: own }), jsonOf({ form, values: own })]);
      const whole = records.map((own) => {
        const filled = (list) => list.map((part) => (typeof part === 'string' ? part : own[part])).join('');
        const data = [{ a: [filled(first), 1], b: { c: filled(second) } }, null];
        return [data, JSON.stringify(data)];
      });
      expect(read).toEqual(whole);
    }),
    fuzzing(300),
  );
});
