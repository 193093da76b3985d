import { CSH_SCOPE } from '#formats/csh/keys.ts';
import { isOpenText } from '#formats/csh/mould.ts';
import { literally } from '#record/patterns.ts';
import { isRealDay } from '#record/values/datatypes.ts';

/** Values of one shape are treated alike wherever they are only carried. */
export type Shape = 'uuid' | 'moment' | 'digest' | 'number' | 'text';

export const SHAPES: readonly Shape[] = ['uuid', 'moment', 'digest', 'number', 'text'];

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;
const MOMENT =
  /^[12]\d{3}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-](?:0\d|1[0-3]):[0-5]\d)?$/;
const DIGEST = /^[\da-f]{24,128}$/;
const NUMBER = /^(?:0|[1-9]\d{0,14})$/;
/** Writers declare each namespace whose prefix is mentioned. */
const PREFIX = new RegExp(`(?:${[...CSH_SCOPE.keys()].filter(Boolean).join('|')}):|:type`);
const LONGEST_TEXT = 300;

const isOnRealDay = (moment: string) =>
  isRealDay(Number(moment.slice(0, 4)), Number(moment.slice(5, 7)), Number(moment.slice(8, 10)));

export function shapeOf(value: string): Shape | undefined {
  const { length } = value;
  if (length === 36 && UUID.test(value)) return 'uuid';
  if (length > 10 && value[10] === 'T' && MOMENT.test(value))
    return isOnRealDay(value) ? 'moment' : undefined;
  if (length < 16 ? NUMBER.test(value) : DIGEST.test(value)) return length < 16 ? 'number' : 'digest';
  const isPlain = length <= LONGEST_TEXT && isOpenText(value) && !PREFIX.test(value);
  return isPlain ? 'text' : undefined;
}

/** The length of the day at the start of a moment. */
export const DAY_LENGTH = 10;

const [MARK, DAY, TIME] = ['582049173', '-07-19', 'T13:47:29.5+05:45'];
/** As long and as awkward as any text, so that work which cuts, escapes or takes apart a value gives itself away. */
const AWKWARD = "/=É/O’Brien's  100%, e\u0301;|#?".padEnd(LONGEST_TEXT, 'aZ.');

/** A value of this shape for each number below 600. Later moments have higher numbers. */
export function standIn(shape: Shape, number: number, digestLength: number): string {
  const digits = MARK + String(number).padStart(3, '0');
  switch (shape) {
    case 'uuid':
      return `fedcba98-abcd-4ef0-8abc-${digits}`;
    case 'moment':
      return `${1000 + number}${DAY}${TIME}`;
    case 'digest':
      return `f${digits}`.padEnd(digestLength, 'e');
    case 'number':
      return `999${digits}`;
    case 'text':
      return AWKWARD + digits;
  }
}

/** Any stand-in, or the day of one that is a moment. */
export const STAND_IN = new RegExp(
  String.raw`((?:fedcba98-abcd-4ef0-8abc-|999|${literally(AWKWARD)})${MARK}\d{3}|f${MARK}\d{3}e+|1[0-5]\d\d${DAY}(?:${literally(TIME)})?)`,
);
