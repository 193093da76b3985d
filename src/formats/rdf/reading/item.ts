import type { Category } from '#dictionary/definition.ts';
import { appliesTo, isDemanded, takesAttribute, type Unit } from '#dictionary/unit.ts';
import { termByUri } from '#dictionary/vocabularies.ts';
import { nameInSentence, UNKNOWN } from '#record/conversion/job.ts';
import { escapeAttribute, escapeText } from '#record/xml/characters.ts';

export interface Wording {
  /** For an extension, its XML. */
  readonly text: string;
  readonly valueUri?: string | undefined;
}

/** A unit that is being built. It takes only what its place in the dictionary has room for. */
export class Item {
  readonly unit: Unit;
  readonly category: Category | undefined;
  readonly wording: Wording | undefined;
  children: Item[] = [];

  constructor(unit: Unit, category?: Category, wording?: Wording) {
    this.unit = unit;
    this.category = category;
    this.wording = wording;
  }

  get isEmpty(): boolean {
    return !this.wording && this.children.every((child) => child.isEmpty);
  }

  /** How many more of a unit it can hold. */
  room(name: string): number {
    const unit = this.unit.child.get(name);
    if (!unit || !appliesTo(unit, this.category)) return 0;
    return unit.repeatable ? Infinity : this.named(name).some((child) => !child.isEmpty) ? 0 : 1;
  }

  named(name: string): Item[] {
    return this.children.filter(({ unit }) => unit.name === name);
  }

  add(name: string, wording?: Wording | string): Item {
    const unit = this.unit.child.get(name);
    if (!unit) throw new Error(`${this.unit.name} has no ${name}.`);
    const child = new Item(unit, this.category, typeof wording === 'string' ? { text: wording } : wording);
    this.children.push(child);
    return child;
  }

  /** The first container of this name, made if need be. */
  ensure(name: string): Item {
    return this.children.find(({ unit }) => unit.name === name) ?? this.add(name);
  }

  /** A container to be filled before it is known whether it will be added. */
  draft(name: string): Item {
    const child = this.add(name);
    this.children.pop();
    return child;
  }

  /** Every value in it, with its unit. */
  leaves(): string[] {
    return this.wording
      ? [`${this.unit.name} ${this.wording.text}`]
      : this.children.flatMap((child) => child.leaves());
  }

  without(leaves: ReadonlySet<string>): this {
    this.children = this.children
      .filter((child) => !child.wording || !leaves.has(child.leaves().join()))
      .map((child) => child.without(leaves));
    return this;
  }
}

function attributesOf(unit: Unit, { valueUri }: Wording): string {
  if (!valueUri || !takesAttribute(unit, 'valueURI')) return '';
  return Object.entries(termByUri(valueUri)?.source ?? { valueURI: valueUri })
    .map(([name, value]) => ` ${name}="${escapeAttribute(String(value))}"`)
    .join('');
}

/** What stands in for a mandatory unit. A container needs one of its parts, or else it would be left out. */
function supplied(parent: Item, unit: Unit, tell: (message: string) => void): Item {
  const [part] =
    unit.kind === 'container' ? unit.children.filter((child) => child.required).concat(unit.children) : [];
  if (part) {
    const container = parent.draft(unit.name);
    container.children.push(supplied(container, part, tell));
    return container;
  }
  const text = unit.kind === 'count' ? '0' : UNKNOWN;
  tell(
    `PREMIS demands a value for ${nameInSentence(unit.name)}, and the source has none. It is given as “${text}”.`,
  );
  return new Item(unit, parent.category, { text });
}

/** Writes an item in the schema's order, with all that the schema demands. Repeats that are the same become one. */
export function xmlOf(item: Item, lead: string, tell: (message: string) => void, attributes = ''): string {
  const { unit, wording, category } = item;
  if (wording) {
    const content = unit.kind === 'xml' ? wording.text : escapeText(wording.text);
    return `${lead}<${unit.name}${attributesOf(unit, wording)}>${content}</${unit.name}>`;
  }
  const filled = item.children.filter((child) => !child.isEmpty);
  const has = (name: string) => filled.some((child) => child.unit.name === name);
  const lacksChoice = unit.needsOne.length > 0 && !unit.needsOne.some(has);
  for (const child of unit.children)
    if ((isDemanded(child, category) || (lacksChoice && child.name === unit.needsOne[0])) && !has(child.name))
      filled.push(supplied(item, child, tell));
  const children = filled
    .toSorted((a, b) => a.unit.rank - b.unit.rank)
    .map((child) => xmlOf(child, `${lead}  `, tell));
  return `${lead}<${unit.name}${attributes}>${[...new Set(children)].join('')}${lead}</${unit.name}>`;
}
