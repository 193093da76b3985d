import { expect, test } from 'vitest';
import { withOwnLineEnds } from './line-ends.ts';

test.each([
  ['a\nb', 'a\nb\nc', 'a\nb\nc'],
  ['a\r\nb', 'a\nb\nc', 'a\r\nb\r\nc'],
  ['a\rb', 'a\nb!', 'a\rb!'],
  ['a\rb\r\nc\nd', 'a\nB\nc\nd', 'a\rB\r\nc\nd'],
  ['a\r\nb\nc', 'ab\nc', 'ab\nc'],
  ['😀\r\nb', '😁\nb', '😁\r\nb'],
])('%j typed over as %j keeps its other line ends', (value, typed, expected) => {
  expect(withOwnLineEnds(value, typed)).toBe(expected);
});
