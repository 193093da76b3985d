/* oxlint-disable no-control-regex -- they are what is being respelt */
import { hash } from 'node:crypto';

/**
 * PostgreSQL's text can hold neither NUL nor half a surrogate pair, and sorts by code point. This spelling holds
 * any string, and sorts as JavaScript does. It differs only for the first two control characters and from U+D800 up.
 */
export function toSql(text: string): string {
  return text.replace(/[^\x02-\ud7ff]/g, (character) => {
    const unit = character.charCodeAt(0);
    return unit < 2 ? String.fromCharCode(1, unit + 1) : String.fromCodePoint(0xf0000 + unit);
  });
}

export function fromSql(text: string): string {
  return text.replace(/\x01.|[\u{fd800}-\u{fffff}]/gu, (spelling) =>
    String.fromCharCode(
      spelling < '\x02' ? spelling.charCodeAt(1) - 1 : (spelling.codePointAt(0) ?? 0) - 0xf0000,
    ),
  );
}

export const optionalToSql = (text: string | undefined): string | null =>
  text === undefined ? null : toSql(text);
export const optionalFromSql = (text: string | null): string | undefined =>
  text === null ? undefined : fromSql(text);

/** A `bigint` that stands for a text. */
export const keyOf = (text: string): string => hash('sha256', text, 'buffer').readBigInt64BE().toString();
