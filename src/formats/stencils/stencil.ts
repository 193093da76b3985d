import { DAY_LENGTH, shapeOf, STAND_IN } from './shapes.ts';

/** Gives a result with a document's own values in the places of the stand-ins. */
export type Stencil<Result> = (values: readonly string[]) => Result;

type Holes = ReadonlyMap<string, Stencil<string>>;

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

function stencilOfText(text: string, holes: Holes): Stencil<string> {
  const parts = text.split(STAND_IN).map((part) => holes.get(part) ?? part);
  return (values) => parts.map((part) => (typeof part === 'string' ? part : part(values))).join('');
}

/** Gives nothing for data without a stand-in. */
function stencilOf(data: unknown, holes: Holes): Stencil<unknown> | undefined {
  if (typeof data === 'string') return STAND_IN.test(data) ? stencilOfText(data, holes) : undefined;
  if (data instanceof Uint8Array) {
    const text = stencilOfText(decoder.decode(data), holes);
    return (values) => encoder.encode(text(values));
  }
  if (typeof data !== 'object' || data === null) return undefined;
  const open = Object.entries(data).flatMap(([key, member]) => {
    const stencil = stencilOf(member, holes);
    return stencil ? { key, stencil } : [];
  });
  if (open.length === 0) return undefined;
  return (values) => {
    const copy: object = Array.isArray(data) ? [...data] : { ...data };
    for (const { key, stencil } of open) Reflect.set(copy, key, stencil(values));
    return copy;
  };
}

/** The result is plain data or UTF-8. Its parts without a stand-in are shared by all that the stencil gives. */
export function cut<Result>(result: Result, standIns: readonly (string | undefined)[]): Stencil<Result> {
  return (stencilOf(result, holesFor(standIns)) ?? (() => result)) as Stencil<Result>;
}

/** Whether two results hold the same. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a instanceof Uint8Array)
    return b instanceof Uint8Array && a.length === b.length && a.every((byte, index) => byte === b[index]);
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const members = Object.entries(a);
  return (
    members.length === Object.keys(b).length &&
    members.every(([key, member]) => isSame(member, Reflect.get(b, key)))
  );
}
