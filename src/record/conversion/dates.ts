import type { Unit } from '#dictionary/unit.ts';
import { fitsDatatype } from '#record/values/datatypes.ts';
import { standardSpellings } from '#record/values/date-spellings.ts';
import { textOf } from '#record/xml/tree.ts';
import type { Job } from './job.ts';
import { holding, type Part } from './part.ts';

/** The only way in which version 2 can say that a date is not known. */
const UNKNOWN_DATE = 'UNKNOWN/UNKNOWN';

function respelt(text: string): string {
  const [only, other] = standardSpellings(text);
  const standard = only && !other ? only : text.trim();
  return standard.replace(/(T\d\d:\d\d)(?=$|[Z+-])/, '$1:00');
}

function asMoment(end: string, time: string): string {
  return /^\d{4}-\d\d-\d\d$/.test(end) ? `${end}T${time}` : end.replace(/\.\d+/, '');
}

function asMonth(end: string, open: string): string {
  if (end === '..') return open;
  return /^\d{4}(-(0[1-9]|1[0-2]))?(?![\dX])/.exec(end)?.[0] ?? (end === 'OPEN' ? open : 'UNKNOWN');
}

/** Spellings that say more or less than the original, the nearest first. */
function approximations(ends: readonly string[]): string[] {
  const [start = '', end] = ends;
  if (end !== undefined) {
    return [
      `${asMoment(start, '00:00:00')}/${asMoment(end, '23:59:59')}`,
      `${asMonth(start, 'UNKNOWN')}/${asMonth(end, 'OPEN')}`,
    ];
  }
  const vague = start.replaceAll('X', '?').replace(/%$/, '~?');
  const basic = vague.replace(/^(\d{4})-(\d\d)-([\d?]{2})(?=[~?]*$)/, '$1$2$3');
  return [vague, basic, /^\d{4}-\d\d-\d\d(?=[T ])/.exec(start)?.[0] ?? ''];
}

/** A date in a spelling that the target accepts, or nothing if it has none and may be left out. */
export function conformDate(part: Part, unit: Unit, job: Job): Part | undefined {
  const text = textOf(part);
  const fits = (candidate: string) => fitsDatatype(unit.datatype, candidate);
  if (fits(text) || !fitsDatatype(part.sourceUnit?.datatype ?? 'string', text)) return part;
  const written = (date: string) =>
    holding(
      part,
      date,
      part.children.filter(({ type }) => type !== 'text'),
    );
  const refusal = `PREMIS ${job.to} does not accept the date “${text.trim()}”.`;
  job.settleText(part);

  const ends = text.split('/').map(respelt);
  const same = [text.trim(), respelt(text), ends.join('/')].find(fits);
  if (same) {
    job.note('change', part, `The date “${text}” is written “${same}”, as PREMIS ${job.to} demands.`);
    return written(same);
  }
  const near =
    ends.length > 2 ? undefined : approximations(ends).find((date) => date !== UNKNOWN_DATE && fits(date));
  if (near) {
    job.note('loss', part, `${refusal} The nearest that it accepts is written instead: “${near}”.`);
    return written(near);
  }
  if (text.trim()) job.note('loss', part, `${refusal} It is left out.`);
  else if (!unit.required) job.note('change', part, 'An empty date is left out.');
  if (!unit.required) return undefined;
  return written(textOf(job.supply(unit.name, part, UNKNOWN_DATE)));
}
