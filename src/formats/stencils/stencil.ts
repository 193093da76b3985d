import { fillerOf, jsonOf, textOf, type FilledJson, type Filler } from '#record/gaps.ts';
import { DAY_LENGTH, shapeOf, STAND_IN } from './shapes.ts';

/** Gives a result with a document's own values in the places of the stand-ins. */
export type Stencil<Result> = Filler<Result>;

type Holes = ReadonlyMap<string, Stencil<string>>;

/** A result's member of this name is JSON, and a stencil gives it as `FilledJson`. */
const JSON_MEMBER = 'index';

const [encoder, decoder] = [new TextEncoder(), new TextDecoder('utf-8', { ignoreBOM: true })];

function holesFor(standIns: readonly (string | undefined)[]): Holes {
  const holes = new Map<string, Stencil<string>>();
  standIns.forEach((text, index) => {
    if (!text) return;
    holes.set(text, (values) => values[index] ?? '');
    // A summary has the day of a fixity check.
    if (shapeOf(text) === 'moment')
      holes.set(text.slice(0, DAY_LENGTH), (values) => values[index]?.slice(0, DAY_LENGTH) ?? '');
  });
  return holes;
}

/** The form of a text, and the way to the values for its gaps. */
function gapsIn(text: string, holes: Holes) {
  const used: Stencil<string>[] = [];
  const parts = text.split(STAND_IN).map((part) => {
    const hole = holes.get(part);
    return hole ? (used.includes(hole) ? used.indexOf(hole) : used.push(hole) - 1) : part;
  });
  // A stand-in makes V8 hold the text, and all that is cut from it, at two bytes a character. This undoes that.
  const form = { parts: decoder.decode(encoder.encode(JSON.stringify(parts))) };
  return { form, valuesFrom: (values: readonly string[]) => used.map((hole) => hole(values)) };
}

function stencilOfLeaf(leaf: string | Uint8Array, key: string, holes: Holes): Stencil<unknown> | undefined {
  const isText = typeof leaf === 'string';
  // Only text is shared. Bytes are made anew each time, since they may be handed to another thread.
  if (isText && !STAND_IN.test(leaf)) return undefined;
  const { form, valuesFrom } = gapsIn(isText ? leaf : decoder.decode(leaf), holes);
  if (isText && key === JSON_MEMBER) return (values): FilledJson => ({ form, values: valuesFrom(values) });
  const parts = JSON.parse(form.parts);
  const text = (values: readonly string[]) => textOf(parts, valuesFrom(values));
  return isText ? text : (values) => encoder.encode(text(values));
}

/** The result is plain data or UTF-8. Its parts without a stand-in are shared by all that the stencil gives. */
export function cut<Result>(result: Result, standIns: readonly (string | undefined)[]): Stencil<Result> {
  const holes = holesFor(standIns);
  return fillerOf(result, (leaf, key) => stencilOfLeaf(leaf, key, holes));
}

/** Whether what a stencil gave holds the same as what the work gave. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a instanceof Uint8Array)
    return b instanceof Uint8Array && a.length === b.length && a.every((byte, index) => byte === b[index]);
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const members = Object.entries(a);
  return (
    members.length === Object.keys(b).length &&
    members.every(([key, member]) =>
      isSame(key === JSON_MEMBER ? jsonOf(member) : member, Reflect.get(b, key)),
    )
  );
}
