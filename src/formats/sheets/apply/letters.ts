/** What saving a sheet in an encoding other than Unicode does to letters. */
import { canEncode, encode } from '#formats/encode.ts';
import { decodeAs } from '#formats/encoding.ts';

/** Whether the two differ only by question marks in place of letters outside ASCII. */
export function hasLostLetters(text: string, stored: string): boolean {
  if (!/[?_\uFFFD]/.test(text)) return false;
  const now = Array.from(text);
  const fits = (before: readonly string[]) =>
    before.length === now.length &&
    before.every((letter, at) => letter === now[at] || (letter > '\x7f' && /[?_\uFFFD]/.test(now[at] ?? '')));
  // Excel writes two marks for an emoji.
  return fits(Array.from(stored)) || fits(Array.from(stored.replace(/[\u{10000}-\u{10FFFF}]/gu, '\x80\x80')));
}

const WESTERN = { name: 'windows-1252', bom: false };
const OTHER_ENCODINGS = [
  'utf-8',
  'macintosh',
  'shift_jis',
  'gb18030',
  'big5',
  'euc-kr',
  ...[0, 1, 3, 4, 5, 6, 7].map((last) => `windows-125${last}`),
];

/** Whether the text is the stored one, saved in some encoding and read as Windows-1252. */
export function isMisread(text: string, stored: string): boolean {
  const isForeign = (value: string) => /[^\s -~]/.test(value);
  if (
    !isForeign(text) ||
    !isForeign(stored) ||
    !Array.from(text).every((letter) => canEncode(letter, WESTERN))
  )
    return false;
  const bytes = encode(text, WESTERN);
  return OTHER_ENCODINGS.some((name) => decodeAs(bytes, name) === stored);
}

const isBeyondWestern = (letter: string) => letter > '\xff' && !canEncode(letter, WESTERN);
const BY_BASE_LETTER = new Intl.Collator('en', { sensitivity: 'base' });

/** Whether it differs only by the nearest plain letters, as `Lódz` from `Łódź`, or by another code page's signs. */
export function hasStandIns(text: string, stored: string): boolean {
  const [now, before] = [Array.from(text), Array.from(stored)];
  const standsIn = (sign: string, letter: string) =>
    letter > '\x7f' &&
    (/^[?_]|[^\p{L}\p{ASCII}]/u.test(sign) ||
      (isBeyondWestern(letter) && BY_BASE_LETTER.compare(sign, letter) === 0));
  return (
    now.length === before.length &&
    !now.some(isBeyondWestern) &&
    before.some((letter, at) => letter !== now[at] && /\p{L}/u.test(letter)) &&
    before.every((letter, at) => letter === now[at] || standsIn(now[at] ?? '', letter))
  );
}

/** Whether a text that was also edited has gained question marks, and lost all letters that Windows-1252 lacks. */
export function hasMarksForLetters(text: string, stored: string): boolean {
  return (
    text.split('?').length > stored.split('?').length &&
    Array.from(stored).some(isBeyondWestern) &&
    !Array.from(text).some(isBeyondWestern)
  );
}
