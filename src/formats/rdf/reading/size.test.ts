import { expect, test, vi } from 'vitest';
import { readBack, SYNTAXES, triplesOf, written } from '#support/rdf.ts';
import { everyUnitIn } from '#support/every-unit.ts';

const limits = vi.hoisted(() => ({ triples: Infinity }));
vi.mock('#record/limits.ts', async (original) => {
  const real = await original();
  return { ...real, LIMITS: Object.assign(limits, real.LIMITS) };
});

test.each(SYNTAXES)(
  '%s with as many triples as the limit is read, and with one more is not',
  async (syntax) => {
    limits.triples = Infinity;
    const count = triplesOf((await written(everyUnitIn('3.0'))).text).length;
    const { text } = await written(everyUnitIn('3.0'), syntax);
    limits.triples = count;
    await expect(readBack(text)).resolves.toBeDefined();
    limits.triples = count - 1;
    await expect(readBack(text)).rejects.toMatchObject({ rule: 'limit' });
  },
);
