import { expect, test } from 'vitest';
import { IdentityIndex } from './links.ts';

const identity = (type) => ({ kind: 'object' as const, type, value: 'local' });

test('identifiers that share a value are told apart by type, however many they are', () => {
  const index = new IdentityIndex<number>();
  const numbers = Array.from({ length: 50_000 }, (_, number) => number);
  for (const number of numbers) index.add(identity(`Page ${number}`), number);
  expect(numbers.map((number) => index.find(identity(`page ${number}`)))).toEqual(numbers);
  expect([index.find(identity('other')), index.find(identity(undefined))]).toEqual([undefined, 0]);

  index.add(identity('PAGE 7'), -1);
  expect(index.findAll(identity('page 7'))).toEqual([7, -1]);
  index.remove(identity('Page 7'), 7);
  expect(index.findAll(identity('page 7'))).toEqual([-1]);
  index.add(identity(undefined), -2);
  expect(index.find(identity('other'))).toBe(-2);
});
