import { endOfMatch } from '#record/xml/names.ts';

/** Where a document stands in its file. It may be broken, which reading it will show. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A string cannot run over a line's end, so one that is never closed stops there. */
const STRING = String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?`;
/** Matches up to a bracket, or else a good way, and captures nothing: it is tried for every bracket of a file. */
const UP_TO_BRACKET = new RegExp(String.raw`(?:[^"{}[\]]+|${STRING}){0,1000}`, 'y');
const STRINGS = new RegExp(STRING, 'g');
const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|[ \t\r\n]+/g;

function searchFrom(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

/** The last bracket, comma, colon or quotation mark before `end`, outside strings. `from` is outside one too. */
function markBefore(text: string, from: number, end: number): string {
  const last = text.charAt(end - 1);
  if (':,['.includes(last)) return last;
  return (
    text
      .slice(from, end)
      .replace(STRINGS, '"')
      .match(/["{}[\],:]/g)
      ?.at(-1) ?? ''
  );
}

/** Where the brackets that open at `start` close, unless another object begins where none can. */
function balancedEnd(text: string, start: number): number | undefined {
  const open = ['{'];
  for (let bracket = start, cursor = start + 1; cursor < text.length;) {
    cursor = endOfMatch(UP_TO_BRACKET, text, cursor);
    const mark = text.charAt(cursor);
    if (mark === '{') {
      const previous = markBefore(text, bracket, cursor);
      if (previous !== ':' && !(open.at(-1) === '[' && '[,'.includes(previous))) return undefined;
    }
    if (mark === '{' || mark === '[') open.push(mark);
    else if (mark === '}' || mark === ']') open.pop();
    else continue;
    bracket = cursor++;
    if (open.length === 0) return cursor;
  }
  return undefined;
}

/** Whether more of a document follows where its brackets balance, as after a bracket too many. */
function goesOn(text: string, start: number, end: number): boolean {
  const isIndented = /[\r\n]/.test(text.slice(start, end));
  return searchFrom(isIndented ? /[\s,]*["}]/y : /[ \t,]*[^\s,{\]]/y, text, end) !== null;
}

/** Where the next document starts after a broken one: on a line indented no further, or at an `_id` in a list. */
function resumeAfter(text: string, start: number, isInList: boolean): number {
  const indent = /[ \t]*$/.exec(text.slice(Math.max(0, start - 40), start))?.[0].length ?? 0;
  const next = new RegExp(`[\\r\\n][ \\t]{0,${indent}}\\{${isInList ? '|,\\s*\\{\\s*"_id"' : ''}`, 'g');
  return searchFrom(next, text, start + 1)?.index ?? text.length;
}

/** Finds the documents in one document, an array of them, or a run of them on one line or several each. */
export function spansIn(text: string): Span[] {
  const spans: Span[] = [];
  let list: number | undefined;
  let cursor = 0;
  for (let match; (match = searchFrom(/[^\s,]/g, text, cursor));) {
    const start = match.index;
    cursor = start + 1;
    if (list === undefined && /^\[\s*[{\]]/.test(text.slice(start, start + 200))) list = start;
    else if (list !== undefined && match[0] === ']') list = undefined;
    else {
      const balanced = match[0] === '{' ? balancedEnd(text, start) : undefined;
      const isWhole = balanced !== undefined && !goesOn(text, start, balanced);
      cursor = isWhole ? balanced : resumeAfter(text, start, list !== undefined);
      spans.push({ start, end: cursor });
      if (cursor === text.length && !isWhole) list = undefined;
    }
  }
  // A list that is never closed has lost its last documents.
  return list === undefined ? spans : [...spans, { start: list, end: list + 1 }];
}

/** Sound JSON on one line, with every value spelt as it was. */
export function onOneLine(json: string): string {
  return /[\r\n]/.test(json) ? json.replace(STRING_OR_SPACE, '$1') : json;
}
