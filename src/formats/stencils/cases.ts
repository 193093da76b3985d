import { timeOf } from '#record/values/date-spellings.ts';
import { standIn, type Shape } from './shapes.ts';
import type { Slot } from './slots.ts';

/** All that the result of some work on a document depends on, besides the values that it copies. */
export interface Case {
  readonly key: string;
  /** For each value, or nothing where the value itself decides. */
  standIns(): (string | undefined)[];
}

/** Where each value first stands. A `Map` would hash every character, which took a third of a stencil's time. */
function firstPlacesOf(values: readonly string[], slots: readonly Slot[]): number[] {
  // Small numbers are often equal by chance, and each such chance would be a case of its own.
  const isEqual = (a: number, b: number) =>
    values[a] === values[b] && (slots[a]?.circle === slots[b]?.circle || !/^\d{1,4}$/.test(values[a] ?? ''));
  const signs = values.map(
    (value) =>
      value.length ^ (value.charCodeAt(value.length - 1) << 9) ^ (value.charCodeAt(value.length >> 1) << 16),
  );
  return signs.map((sign, index) => {
    let first = signs.indexOf(sign);
    while (first < index && !isEqual(first, index)) first = signs.indexOf(sign, first + 1);
    return first;
  });
}

/** Each moment's place in time, unless two spell one instant differently. */
function ranksOf(moments: readonly string[]): Map<string, number> | undefined {
  if (moments.length < 2) return new Map(moments.map((moment) => [moment, 0]));
  const timed = moments.map((moment) => ({ moment, time: timeOf(moment) })).sort((a, b) => a.time - b.time);
  if (timed.some(({ time }, index) => time === timed[index - 1]?.time)) return undefined;
  return new Map(timed.map(({ moment }, rank) => [moment, rank]));
}

/**
 * Equal values share a stand-in, so the case is made of the deciding values, and of the shapes and equalities of
 * the others. A value that the work mentions decides.
 */
export function caseOf(
  values: readonly string[],
  slots: readonly Slot[],
  isMentioned: (value: string) => boolean,
): Case | undefined {
  const places = firstPlacesOf(values, slots);
  /** At the first place of each value. */
  const shapes: (Shape | undefined)[] = [];
  values.forEach((value, index) => {
    const first = places[index] ?? index;
    shapes.push(undefined);
    if (first === index) shapes[index] = isMentioned(value) ? undefined : slots[index]?.shapeOf(value);
    else shapes[first] &&= slots[index]?.shapeOf(value, shapes[first]);
  });
  if (places.some((first, index) => slots[index]?.isDate && !shapes[first])) return undefined;
  const ranks = ranksOf(values.filter((_, index) => shapes[index] === 'moment'));
  if (!ranks) return undefined;

  const parts = values.map((value, index) => {
    const [first, shape] = [places[index], shapes[index]];
    if (first !== index) return first;
    if (!shape) return `"${value.length}:${value}`;
    return shape === 'moment' ? `@${ranks.get(value)}` : shape === 'digest' ? `#${value.length}` : shape;
  });
  return {
    key: parts.join(),
    standIns: () =>
      values.map((value, index) => {
        const first = places[index] ?? index;
        const shape = shapes[first];
        return shape && standIn(shape, ranks.get(value) ?? first, value.length);
      }),
  };
}
