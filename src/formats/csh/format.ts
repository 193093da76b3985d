import { UTF8 } from '#formats/encoding.ts';
import type { RecordFormat } from '#formats/format.ts';
import {
  encodeJson,
  jsonIn,
  ONE_LINE,
  parseJson,
  patchJson,
  readJson,
  stringify,
  type Json,
  type JsonObject,
} from '#formats/json-text.ts';
import { lineFinder, ReadError } from '#record/read-error.ts';
import { readRecord } from '#record/read.ts';
import type { PremisRecord } from '#record/record.ts';
import { documentsOf } from './grouping.ts';
import { nodeInDocument } from './locate.ts';
import { cshNotes } from './notes.ts';
import { documentsToXml } from './read.ts';
import { displayed } from './scalars.ts';
import { onOneLine, spansIn, type Span } from './split.ts';
import { blocksOf, documentOf } from './write.ts';

function documentAt(text: string, { start, end }: Span): JsonObject {
  const own = text.slice(start, end);
  try {
    if (!/^[{[]/.test(own))
      throw new ReadError(
        'not-well-formed',
        'This line is not a JSON document, which starts with {. Remove it.',
      );
    const document = jsonIn(own, parseJson(own));
    if (document instanceof Map && document.get('premis') instanceof Map) return document;
    throw new ReadError('not-premis', 'This is not a CSH document: it has no object under the key “premis”.');
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    throw new ReadError(error.rule, error.message, error.line + lineFinder(text)(start) - 1);
  }
}

function idOf(text: string): Json | undefined {
  const document = readJson(text);
  return document instanceof Map ? document.get('_id') : undefined;
}

const toXml = (text: string) => documentsToXml(spansIn(text).map((span) => documentAt(text, span)));

const asLines = (documents: readonly string[]) => documents.map((document) => `${document}\n`).join('');

/** The source with only what was edited written anew, provided that it still has as many documents. */
function patched(source: string, record: PremisRecord): string | undefined {
  const spans = spansIn(source);
  const original = readRecord(toXml(source)).record;
  // One document stays one whatever is added to it, and keeps its blocks even if its object is replaced.
  const blocks = spans.length === 1 ? blocksOf(original.entities) : undefined;
  const [before = [], after = []] = [original, record].map((state) =>
    spans.length === 1 ? [documentOf({ entities: state.entities, blocks })] : documentsOf(state),
  );
  if (after.length !== spans.length) return undefined;
  const pieces = spans.map(({ start, end }, index) => {
    const gap = source.slice(spans[index - 1]?.end ?? 0, start);
    return gap + patchJson(source.slice(start, end), before[index] ?? null, after[index] ?? null);
  });
  return pieces.join('') + source.slice(spans.at(-1)?.end);
}

/** Refuses namesakes, such as a record and its conflicting copy, as an upsert would keep only the last. */
function join(texts: readonly string[]): string {
  const lines = texts.flatMap((text) =>
    spansIn(text).map(({ start, end }) => onOneLine(text.slice(start, end))),
  );
  const seen = new Set<string>();
  for (const line of lines) {
    const id = idOf(line);
    if (id === undefined) continue;
    const key = stringify(id, ONE_LINE);
    if (seen.has(key))
      throw new Error(
        `Two records have the _id “${displayed(id)}”, and MongoDB would keep only one. Search the list for it, and delete the record that you do not want.`,
      );
    seen.add(key);
  }
  return asLines(lines);
}

export const cshFormat: RecordFormat = {
  name: 'csh',
  label: 'CSH JSON',
  extension: 'json',
  version: '3.0',
  mediaType: 'application/json',
  recognises: (text) => /^[ \t]*[[{]/m.test(text) && /"premis"\s*:\s*\{/.test(text),
  toXml,
  locator(text) {
    // A file of several documents is split before it is checked.
    const { start = 0, end } = spansIn(text)[0] ?? {};
    const root = parseJson(text.slice(start, end));
    return (path) => start + nodeInDocument(root, path).offset;
  },
  write(record, origin) {
    const text = origin?.format === 'csh' && origin.source ? patched(origin.source, record) : undefined;
    if (origin && text !== undefined) return encodeJson(text, origin.encoding);
    return encodeJson(asLines(documentsOf(record).map((document) => stringify(document, ONE_LINE))), UTF8);
  },
  notes: (record, origin) => (origin?.format === 'csh' ? [] : cshNotes(record)),
  split(text) {
    const spans = spansIn(text);
    if (spans.length === 1 && /^\s*\{/.test(text)) return undefined;
    return spans.map(({ start, end }) => {
      const own = text.slice(start, end);
      return { start, text: own, name: displayed(idOf(own) ?? null) || undefined };
    });
  },
  join,
};
