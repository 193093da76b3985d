/** Data that many records share, apart from the values in its gaps. */
import { remembered } from './group.ts';

export type Filler<Data> = (values: readonly string[]) => Data;

/** Gives nothing for what has no gap. */
type LeafFiller = (leaf: string | Uint8Array, key: string) => Filler<unknown> | undefined;

function openIn(data: unknown, key: string, ofLeaf: LeafFiller): Filler<unknown> | undefined {
  if (typeof data === 'string' || data instanceof Uint8Array) return ofLeaf(data, key);
  if (typeof data !== 'object' || data === null) return undefined;
  const open = Object.entries(data).flatMap(([name, member]) => {
    const fill = openIn(member, name, ofLeaf);
    return fill ? { name: Array.isArray(data) ? Number(name) : name, fill } : [];
  });
  if (open.length === 0) return undefined;
  return (values) => {
    const copy = (Array.isArray(data) ? [...data] : { ...data }) as Record<string | number, unknown>;
    for (const { name, fill } of open) copy[name] = fill(values);
    return copy;
  };
}

/** The parts of the data that have no gap are shared by all that the filler gives. */
export function fillerOf<Data>(data: Data, ofLeaf: LeafFiller): Filler<Data> {
  return (openIn(data, '', ofLeaf) ?? (() => data)) as Filler<Data>;
}

/** Fixed text, and the numbers of the values between. */
export type Parts = readonly (string | number)[];

export const textOf = (parts: Parts, values: readonly string[]) =>
  parts.map((part) => (typeof part === 'string' ? part : values[part])).join('');

/** JSON whose strings have gaps, and one record's values for them, none of which needs escaping. */
export interface FilledJson {
  /** Its `Parts` as JSON. Being an object, it passes between threads once for all the records that share it. */
  readonly form: { readonly parts: string };
  readonly values: readonly string[];
}

const MOST_FORMS = 1000;
/** As a character, and as JSON spells it. */
const GAP = { mark: '\u0001', spelt: String.raw`\u0001` };

function readerOf(parts: Parts): Filler<unknown> {
  if (parts.some((part) => String(part).includes(GAP.spelt)))
    return (values) => JSON.parse(textOf(parts, values));
  const marked = parts.map((part) => (typeof part === 'string' ? part : GAP.spelt + part + GAP.spelt));
  return fillerOf(JSON.parse(marked.join('')), (leaf) => {
    if (typeof leaf !== 'string' || !leaf.includes(GAP.mark)) return undefined;
    const own = leaf.split(GAP.mark).flatMap((part, index) => (index % 2 === 1 ? Number(part) : part || []));
    const [only, other] = own;
    if (typeof only === 'number' && other === undefined) return (values) => values[only];
    return (values) => textOf(own, values);
  });
}

interface Form {
  readonly parts: Parts;
  read?: Filler<unknown>;
}

const forms = new Map<string, Form>();

function formOf({ form }: FilledJson): Form {
  if (forms.size >= MOST_FORMS) forms.clear();
  return remembered(forms, form.parts, (): Form => ({ parts: JSON.parse(form.parts) }));
}

export const jsonOf = (json: string | FilledJson): string =>
  typeof json === 'string' ? json : textOf(formOf(json).parts, json.values);

/** Filling in a form that was parsed once is several times quicker than parsing. The result must not be changed. */
export function dataOf(json: string | FilledJson): unknown {
  if (typeof json === 'string') return JSON.parse(json);
  const form = formOf(json);
  return (form.read ??= readerOf(form.parts))(json.values);
}
