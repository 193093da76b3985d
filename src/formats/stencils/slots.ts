import { CSH_NAMESPACE } from '#dictionary/profiles/built-in.ts';
import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Unit } from '#dictionary/unit.ts';
import { markedXmlOf, marksIn, type Mould } from '#formats/csh/mould.ts';
import { treeOf, unitOf, type Entity } from '#record/entity.ts';
import { addTo } from '#record/group.ts';
import { ReadError } from '#record/read-error.ts';
import { readRecord } from '#record/read.ts';
import { unitOfChild } from '#record/units.ts';
import { elementsOf, textOf, type Element } from '#record/xml/tree.ts';
import { namesAskedBy } from '#validation/casts.ts';
import { checkValue, hasOwnChecks } from '#validation/values.ts';
import { shapeOf, SHAPES, standIn, type Shape } from './shapes.ts';

/** One place in the XML that a value of the document goes to. */
interface Usage {
  readonly shapes: readonly Shape[];
  /** The unit that checks it. */
  readonly unit?: Unit | undefined;
  /** Whether it is in CSH's own data, for which PREMIS has no unit. */
  readonly isOwn?: boolean;
}

/**
 * The units whose values are only carried and checked, while they have these shapes. Whatever comes to depend on
 * such a value, other than by its shape, its equals or its order in time, must take its unit off this list.
 */
function shapesCarriedBy({ name }: Unit): readonly Shape[] {
  if (name.endsWith('IdentifierValue')) return ['uuid'];
  if (name === 'eventDateTime') return ['moment'];
  if (name === 'messageDigest') return ['digest'];
  if (name === 'size') return ['number'];
  return name === 'originalName' ? SHAPES : [];
}

/** Where a mould leaves a value open. */
export class Slot {
  /** Events are put in order, which cannot be done with some dates and the stand-ins for others. */
  readonly isDate: boolean;
  /** A number in CSH's own data is compared only with those under the same key, which this then is. */
  readonly circle: string;
  private readonly shapes: readonly Shape[];
  private readonly units: readonly Unit[];
  private lastValue = '';
  private lastShape: Shape | undefined;

  constructor(uses: readonly Usage[], key = '') {
    this.circle = uses.every(({ isOwn }) => isOwn) ? key : '';
    const units = [...new Set(uses.flatMap(({ unit }) => unit ?? []))];
    this.units = units.filter(hasOwnChecks);
    this.isDate = units.some(({ name }) => name === 'eventDateTime');
    this.shapes = SHAPES.filter(
      (shape) => uses.every(({ shapes }) => shapes.includes(shape)) && this.isSound(standIn(shape, 0, 32)),
    );
  }

  /** The shape of a value for which a stand-in will do here. */
  shapeOf(value: string, known?: Shape): Shape | undefined {
    if (this.shapes.length === 0) return undefined;
    if (value === this.lastValue) return this.lastShape;
    const shape = known ?? shapeOf(value);
    this.lastValue = value;
    return (this.lastShape = shape && this.shapes.includes(shape) && this.isSound(value) ? shape : undefined);
  }

  private isSound(value: string): boolean {
    return this.units.every((unit) => !checkValue(unit, value));
  }
}

export const freeSlot = () => new Slot([{ shapes: SHAPES }]);

const isMark = (text: string) => marksIn(text).length === 1 && /^\d+$/.test(text);

function usageIn(element: Element, unit: Unit | undefined, asked: ReadonlySet<string>): Usage {
  const isWhole = isMark(textOf(element));
  // Review tells a verdict by its detail, wherever in the event that stands.
  if (asked.has(element.local) || element.local === 'eventDetail') return { shapes: [] };
  if (element.uri !== CSH_NAMESPACE) return { shapes: unit && isWhole ? shapesCarriedBy(unit) : [], unit };
  if (isWhole) return { shapes: SHAPES, unit, isOwn: true };
  // It is a part of some JSON, which only a profile's rule would look into.
  const { pattern, vocabulary, replacements } = unit?.narrowing?.rule ?? {};
  return { shapes: (pattern ?? vocabulary ?? replacements) ? [] : SHAPES, isOwn: true };
}

/** A document that cannot be read is left to the work, which says why. */
function entitiesIn(xml: string, profile: Profile | undefined): readonly Entity[] | undefined {
  try {
    return readRecord(xml, { profile }).record.entities;
  } catch (error) {
    if (error instanceof ReadError) return undefined;
    throw error;
  }
}

const LAST_KEY = /"([^"]*)"\s*:[^:]*$/;

/** The slot of each of a mould's values; or nothing, if what it holds fixed may be compared with them. */
export function slotsOf(mould: Mould, count: number, profile: Profile | undefined): Slot[] | undefined {
  const xml = markedXmlOf(mould);
  const entities = entitiesIn(xml, profile);
  if (!entities) return undefined;
  const asked = namesAskedBy(profile);
  const uses = new Map<number, Usage[]>();
  function visit(element: Element, unit: Unit | undefined): void {
    for (const number of marksIn(textOf(element))) addTo(uses, number, usageIn(element, unit, asked));
    for (const child of elementsOf(element)) visit(child, unitOfChild(unit, child));
  }
  for (const entity of entities) {
    const { date, identifiers, links } = entity.facts;
    const hasFixedUuid = [...identifiers, ...links].some(({ value }) => shapeOf(value) === 'uuid');
    if (hasFixedUuid || (date && !isMark(date))) return undefined;
    visit(treeOf(entity), unitOf(entity));
  }
  const marks = marksIn(xml);
  let key = '';
  return Array.from({ length: count }, (_, index) => {
    // A later item of a list has the key of the one before it.
    key = LAST_KEY.exec(mould.fixed[index] ?? '')?.[1] ?? key;
    const own = uses.get(index + 1) ?? [];
    // It may also stand in an attribute or an instruction, or nowhere.
    const isAccountedFor = own.length > 0 && own.length === marks.filter((mark) => mark === index + 1).length;
    return new Slot(isAccountedFor ? own : [...own, { shapes: [] }], key);
  });
}
