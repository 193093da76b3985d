/**
 * Most values of a CSH document are only carried: whatever is made of it has them as they were. So the work is done
 * once on a copy with stand-ins for those values, and the result serves as a stencil for all documents of that case.
 */
import type { Profile } from '#dictionary/profiles/profile.ts';
import { castOf, textWith, type Mould } from '#formats/csh/mould.ts';
import type { Bytes } from '#formats/encode.ts';
import { decodeAs } from '#formats/encoding.ts';
import { KEYS } from '#formats/json/keys.ts';
import { remembered } from '#record/group.ts';
import { caseOf } from './cases.ts';
import { STAND_IN } from './shapes.ts';
import { freeSlot, slotsOf, type Slot } from './slots.ts';
import { cut, isSame, type Stencil } from './stencil.ts';

/** `extras` are further values that it only carries. The result is plain data, and is never changed afterwards. */
export type Work<Result> = (content: Bytes, extras: readonly string[]) => Result | Promise<Result>;

interface Occasion {
  /** Whatever else the work depends on. */
  readonly key?: string;
  readonly extras?: readonly string[];
}

const MOST_STENCILS = 400;
/** A stencil costs as much as the work that each use of it saves. Where no case repeats, one in twenty is tried. */
const CREDIT = { first: 20, most: 200, use: 1, miss: 0.05 };
/** In bytes. A larger file is not decoded just to look for its mould. */
const LARGEST = 50_000;
const OPENING_BRACE = 0x7b;

async function stencilFor<Result>(
  mould: Mould,
  values: readonly string[],
  standIns: readonly (string | undefined)[],
  work: Work<Result>,
): Promise<Stencil<Result> | undefined> {
  const copy = values.map((value, index) => standIns[index] ?? value);
  const content = new TextEncoder().encode(textWith(mould, copy));
  try {
    return cut(await work(content, copy.slice(mould.fixed.length - 1)), standIns);
  } catch {
    // Work that fails only for a stand-in has looked into it.
    return undefined;
  }
}

/** Remembers the results of one kind of work, under one profile. */
export class Stencils<Result> {
  private readonly profile: Profile | undefined;
  private readonly mentions: string;
  private readonly isMentioned: (value: string) => boolean;
  private readonly moulds = new WeakMap<Mould, { id: number; slots: readonly Slot[] | undefined }>();
  private mouldsSeen = 0;
  private credit = CREDIT.first;
  /** `null` for a case in which the work does more than carry the values. */
  private readonly stencils = new Map<string, Stencil<Result> | null>();

  /** @param mentions holds every text that the work compares values with. */
  constructor(profile: Profile | undefined, mentions = '') {
    this.profile = profile;
    this.mentions = mentions;
    // Almost any text holds some digit, so a number counts only where it stands whole.
    const numbers = new Set(mentions.match(/\d+/g));
    this.isMentioned = (value) => mentions.includes(value) && (numbers.has(value) || /\D/.test(value));
  }

  /** What the work gives for this file, of whatever format. */
  async resultOf(
    content: Bytes,
    work: Work<Result>,
    { key = '', extras = [] }: Occasion = {},
  ): Promise<Result> {
    const text =
      content[0] === OPENING_BRACE && content.length <= LARGEST ? decodeAs(content, 'utf-8') : undefined;
    const cast = text && castOf(text);
    // That key, even as a value, has the document taken for PREMIS JSON.
    if (!text || !cast || cast.values.includes(KEYS.version)) return work(content, extras);
    const { mould, values: own } = cast;
    const { id, slots } = remembered(this.moulds, mould, () => ({
      id: this.mouldsSeen++,
      slots: slotsOf(mould, own.length, this.profile)?.concat(extras.map(freeSlot)),
    }));
    const values = own.concat(extras);
    const found = slots && caseOf(values, slots, this.isMentioned);
    if (!found) return work(content, extras);
    const name = `${id}\n${key}\n${found.key}`;
    const known = this.stencils.get(name);
    this.credit = Math.min(this.credit + (known ? CREDIT.use : CREDIT.miss), CREDIT.most);
    if (known) return known(values);

    const result = await work(content, extras);
    if (known === null || this.credit < 1) return result;
    this.credit--;
    const stencil = STAND_IN.test([text, key, this.mentions, ...extras].join())
      ? undefined
      : await stencilFor(mould, values, found.standIns(), work);
    if (this.stencils.size >= MOST_STENCILS) this.stencils.clear();
    this.stencils.set(name, stencil && isSame(stencil(values), result) ? stencil : null);
    return result;
  }
}
