import { momentOf } from '#formats/sheets/read/xlsx-numbers.ts';
import { standardSpellings } from '#record/values/date-spellings.ts';
import { readDate } from '#record/values/dates.ts';

export type DateOrder = 'dmy' | 'mdy';

const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2\d{2}(\d{2})?(?!\d)/;

/** The order that a date shows by itself, as 18/03/2024 does. */
export function orderShownBy(text: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(text.trim()) ?? [];
  return Number(first) > 12 ? 'dmy' : Number(second) > 12 ? 'mdy' : undefined;
}

/** The text in a standard spelling, if the order of day and month is all that it left open. */
export function inOrder(text: string, order: DateOrder | undefined): string {
  const [dayFirst, monthFirst] = standardSpellings(text);
  return (order && monthFirst && (order === 'dmy' ? dayFirst : monthFirst)) || text;
}

/** The day or moment that a bare serial number stands for, between 1927 and 2173. */
export function serialReading(text: string): string | undefined {
  const moment = /^[1-9]\d{4}([.,]\d+)?$/.test(text)
    ? momentOf(Math.round(Number(text.replace(',', '.')) * 86_400) / 86_400)
    : undefined;
  return moment?.replace('T00:00:00', '');
}

/** Everything that a date in a spreadsheet's spelling could mean. A year of two digits is given this century. */
export function readingsOf(text: string, century: string, order?: DateOrder): string[] {
  const long = text.replace(
    /^((?:\d{1,2}[-/. ])?(?:\d{1,2}(?=[-/.]\d\d(?![-/.\d]))|[a-z]{3,9})[-/. ])(\d\d)(?=$| )/i,
    `$1${century}$2`,
  );
  const readings = standardSpellings(inOrder(long.replace(/^([a-z]+)-(\d{4})$/i, '$1 $2'), order));
  return [...readings, serialReading(text), typeof readDate(text) === 'object' ? text : undefined].flatMap(
    (reading) => reading ?? [],
  );
}

const withoutIdleZeros = (date: string) =>
  date.replace(/(T\d\d:\d\d):00(\.0+)?$/, '$1').replace(/T00:00$/, '');

/** Whether the text is the stored date spelt another way, is so only in one of two readings, or is part of it. */
export function dateLikeness(
  text: string,
  stored: string,
  order?: DateOrder,
): 'same' | 'either' | 'partial' | undefined {
  const olds = readingsOf(stored, '20').map(withoutIdleZeros);
  const news = readingsOf(text, olds[0]?.slice(0, 2) ?? '20', order).map(withoutIdleZeros);
  if (news.some((reading) => olds.includes(reading))) return new Set(news).size > 1 ? 'either' : 'same';
  const isPartial = (old: string, reading: string) =>
    reading === `${old}-01` || (reading.length >= 10 && old.startsWith(reading) && !old.includes('/'));
  return olds.some((old) => news.some((reading) => isPartial(old, reading))) ? 'partial' : undefined;
}
