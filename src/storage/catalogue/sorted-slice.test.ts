import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedSlice } from './sorted-slice.ts';

test('a slice is that of a whole sort', () => {
  const property = fc.property(
    fc.array(fc.nat(20), { maxLength: 60, size: 'max' }),
    fc.nat(65),
    fc.nat(65),
    (keys, from, length) => {
      const compare = (a, b) => keys[a] - keys[b] || a - b;
      const whole = [...keys.keys()].toSorted(compare);
      expect([...sortedSlice(Uint32Array.from(keys.keys()), from, from + length, compare)]).toEqual(
        whole.slice(from, from + length),
      );
    },
  );
  fc.assert(property, { seed: 6, numRuns: 2000 });
});
