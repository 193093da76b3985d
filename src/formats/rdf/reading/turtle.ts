import { Parser } from 'n3';
import { LIMITS } from '#record/limits.ts';
import { lineFinder, messageOf, ReadError } from '#record/read-error.ts';
import { NO_BASE, type Graph } from './graph.ts';

/** Brackets, and the starts of the things inside which a bracket is only a character. */
const MARK = /<<|>>|[[\]()]|\\[^]|"""|'''|["'<#]/g;

function endOf(text: string, opening: string, from: number): number {
  const closing = opening === '<' ? '>' : opening === '#' ? '\n' : opening;
  for (let at = from; at < text.length; at++) {
    if (text.startsWith(closing, at) || (opening === '#' && text[at] === '\r')) return at + closing.length;
    if (text[at] === '\\' && opening !== '#') at++;
  }
  return text.length;
}

function checkDepth(text: string): void {
  const marks = new RegExp(MARK);
  let depth = 0;
  for (let found = marks.exec(text); found; found = marks.exec(text)) {
    const [mark] = found;
    if (mark === ']' || mark === ')' || mark === '>>') depth--;
    else if (mark === '[' || mark === '(' || mark === '<<') depth++;
    else if (!mark.startsWith('\\')) marks.lastIndex = endOf(text, mark, marks.lastIndex);
    if (depth > LIMITS.depth) {
      const message = `The Turtle is nested more than ${LIMITS.depth} deep, which is the limit.`;
      throw new ReadError('limit', message, lineFinder(text)(found.index));
    }
  }
}

function parse(text: string) {
  try {
    return new Parser({ baseIRI: NO_BASE }).parse(text);
  } catch (error) {
    // The parser stumbles over a prefix whose address it has refused, before it can say so.
    if (error instanceof TypeError) {
      const at = text.search(/prefix\s+\S*:\s*<(?![a-z][\w+.-]*:)[^>/]*:/i);
      const message = 'The Turtle is badly written: the address of a prefix is not an IRI.';
      throw new ReadError('not-well-formed', message, lineFinder(text)(Math.max(at, 0)));
    }
    const [, cause = messageOf(error), line = '1'] = /^([^]*) on line (\d+)\.$/.exec(messageOf(error)) ?? [];
    const told = cause.replaceAll(NO_BASE, '').slice(0, 200);
    throw new ReadError('not-well-formed', `The Turtle is badly written: ${told}.`, Number(line));
  }
}

/** Also reads N-Triples, and TriG and N-Quads as one graph. @throws ReadError */
export function parseTurtle(text: string, graph: Graph): void {
  checkDepth(text);
  for (const { subject, predicate, object } of parse(text)) graph.add(subject, predicate, object);
}
