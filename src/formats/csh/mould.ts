/**
 * The documents of a collection mostly differ only in their values. One is read with a mark in the place of each, and
 * the XML of the others is then that XML with their values put in.
 */
import { interned } from '#dictionary/memoised.ts';
import type { Unit } from '#dictionary/unit.ts';
import { parseJson, sourceOf, type JsonNode } from '#formats/json-text.ts';
import { textOf, type Parts } from '#record/gaps.ts';
import { patternOf, plainText } from '#record/patterns.ts';
import { Shelf } from '#record/shelf.ts';
import { cshRoot, RAW_XML, unitForKey } from './keys.ts';
import { documentsToXml } from './read.ts';
import { isNumeric } from './scalars.ts';
import { readSource } from './source.ts';

export interface Mould {
  readonly pattern: RegExp;
  /** The JSON around the values. */
  readonly fixed: readonly string[];
  readonly xml: Parts;
}

/** These read the same in JSON and in XML, and no text of them is taken for JSON itself. */
const TEXT = `(?![{[])${plainText(String.raw`"\\\t\n`)}`;
const NUMBER = String.raw`0|[1-9]\d{0,14}`;
const [IS_TEXT, IS_NUMBER] = [new RegExp(`^${TEXT}$`), new RegExp(`^(?:${NUMBER})$`)];

export const isOpenText = (text: string) => IS_TEXT.test(text);

/** A mark must pass for a number too. */
const MARK = '73109582641';
const MARKS = new RegExp(String.raw`${MARK}(\d{4})`, 'g');
const markFor = (number: number) => MARK + String(number).padStart(4, '0');
/** Engines refuse a pattern that is much longer. */
const MOST_VALUES = 500;
const LONGEST_TEXT = 25_000;

/** Whether the reader looks at this unit's value, and does not merely copy it. */
function isDeciding(unit: Unit, node: JsonNode): boolean {
  if (isNumeric(unit)) return node.type !== 'number';
  const impliesUris = unit.narrowing?.rule.vocabulary && unit.terms.some(({ source }) => source);
  return unit.kind === 'category' || unit.name === 'eventType' || Boolean(impliesUris);
}

/** The values that can be left open. */
function openValuesIn(text: string, node: JsonNode, unit: Unit | undefined): JsonNode[] {
  if (node.type === 'array') return (node.children ?? []).flatMap((item) => openValuesIn(text, item, unit));
  if (unit && isDeciding(unit, node)) return [];
  if (node.type === 'string') return IS_TEXT.test(sourceOf(text, node).slice(1, -1)) ? [node] : [];
  if (node.type === 'number') return IS_NUMBER.test(sourceOf(text, node)) ? [node] : [];
  return (node.children ?? []).flatMap(({ children: [keyNode, value] = [] }) => {
    const key = String(keyNode?.value);
    if (!value || key === RAW_XML || key.startsWith('$number')) return [];
    // An item of a list is wrapped in its own name.
    const inner = unit && (unitForKey(unit, key) ?? (key === unit.name ? unit : undefined));
    return openValuesIn(text, value, inner ?? (key === 'premis' ? cshRoot() : undefined));
  });
}

const readToXml = (text: string) => documentsToXml(readSource(text).readers);

/** The document that has these values. */
export const textWith = ({ fixed }: Pick<Mould, 'fixed'>, values: readonly string[]) =>
  fixed.reduce((before, part, number) => before + values[number - 1] + part);

const marksFor = (fixed: readonly string[]) => fixed.map((_, index) => markFor(index + 1));

export const markedXmlOf = (mould: Mould) => textOf(mould.xml, marksFor(mould.fixed));

/** The numbers, from 1, of the values whose marks a text holds. */
export const marksIn = (text: string) => Array.from(text.matchAll(MARKS), ([, number]) => Number(number));

function mouldOf(source: string, expected: string): Mould | undefined {
  if (source.length > LONGEST_TEXT || expected.includes(MARK)) return undefined;
  const text = interned(source);
  const nodes = openValuesIn(text, parseJson(text), undefined);
  if (nodes.length > MOST_VALUES) return undefined;
  let end = 0;
  const fixed = nodes.map(({ type, offset, length }) => {
    const quote = type === 'string' ? 1 : 0;
    const before = text.slice(end, offset + quote);
    end = offset + length - quote;
    return before;
  });
  fixed.push(text.slice(end));
  const mould = {
    pattern: patternOf(fixed, (index) => (nodes[index]?.type === 'string' ? TEXT : NUMBER)),
    fixed,
    xml: readToXml(textWith({ fixed }, marksFor(fixed)))
      .split(MARKS)
      .map((part, index) => (index % 2 === 1 ? Number(part) - 1 : part)),
  };
  const match = mould.pattern.exec(text);
  return match && textOf(mould.xml, match.slice(1)) === expected ? mould : undefined;
}

const shelf = new Shelf<Mould>();

export function castOf(text: string): { mould: Mould; values: string[] } | undefined {
  const found = shelf.match(text, 0);
  return found?.match[0].length === text.length
    ? { mould: found.mould, values: found.match.slice(1) }
    : undefined;
}

/** @throws ReadError */
export function cshToXml(text: string): string {
  const cast = castOf(text);
  if (cast) return textOf(cast.mould.xml, cast.values);
  const { readers } = readSource(text);
  const xml = documentsToXml(readers);
  if (readers.length === 1 && text.startsWith('{')) shelf.missed(() => mouldOf(text, xml));
  return xml;
}
