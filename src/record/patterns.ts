/** The source of a pattern that matches just this text. */
export const literally = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** Sticky, with a group for a value between each two fixed parts. */
export function patternOf(fixed: readonly string[], valueAt: (index: number) => string): RegExp {
  const parts = fixed.map(literally);
  return new RegExp(
    parts.reduce((source, part, index) => `${source}(${valueAt(index - 1)})${part}`),
    'y',
  );
}

/** Matches text that XML holds just as it is written, with no space at either end and none of some more characters. */
export function plainText(without = ''): string {
  const barred = String.raw`<>&\0-\x08\x0B-\x1F\uD800-\uDFFF\uFFFE\uFFFF${without}`;
  return String.raw`(?!\s)[^${barred}]+(?<!\s)`;
}
