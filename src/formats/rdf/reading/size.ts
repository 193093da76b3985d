// A million triples take about a gigabyte, so a file with more is refused from its text where that shows it.
// These counts err on the low side, and the graph keeps the exact one.
import { LIMITS } from '#record/limits.ts';
import { ReadError } from '#record/read-error.ts';

/** @throws ReadError */
export function checkTriples(count: number): void {
  if (count <= LIMITS.triples) return;
  const limit = LIMITS.triples.toLocaleString('en');
  throw new ReadError('limit', `The file has more than ${limit} triples, which is the limit. Split it.`);
}

const MARKS_PER_TRIPLE = 5;

/** For a syntax that becomes a tree before it gives a triple: refuses by the mark that parts its values. */
function checkMarks(text: string, mark: string): void {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  checkTriples(count / MARKS_PER_TRIPLE);
}

/** Every element but the root and an `rdf:Description` makes a triple, unless it is part of a literal. */
export function checkRdfXmlSize(text: string): void {
  checkMarks(text, '<');
  if (/parseType\s*=\s*["']Literal/.test(text)) return;
  const marks =
    /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?![/?!]|(?:[\w.-]+:)?(?:Description|RDF)\b)/g;
  let count = 0;
  for (const [mark] of text.matchAll(marks)) if (mark === '<') checkTriples(++count);
}

/** Outside a context, a key that is no keyword makes a triple, and so does each further item of its list. */
export function checkJsonLdSize(text: string): void {
  checkMarks(text, ',');
  const open: { readonly isIgnored: boolean; readonly isPropertyList: boolean }[] = [];
  const marks = /[[\]{},]|"[^"\\]*(?:\\.[^"\\]*)*"?(\s*:)?/g;
  let [count, key] = [0, '"@'];
  for (const [mark, colon] of text.matchAll(marks)) {
    const around = open.at(-1);
    if (colon) key = mark;
    const isProperty = !key.startsWith('"@');
    if (mark === '[' || mark === '{') {
      const isIgnored = around?.isIgnored || /^"@(context|value)"/.test(key);
      // Nesting has a limit of its own, which the parser names.
      if (open.push({ isIgnored, isPropertyList: mark === '[' && isProperty }) > LIMITS.depth) return;
    } else if (mark === ']' || mark === '}') {
      open.pop();
      key = '"@';
    } else if (!around?.isIgnored && (colon ? isProperty : mark === ',' && around?.isPropertyList))
      checkTriples(++count);
  }
}
