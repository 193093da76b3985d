import type { Category, EntityKind } from '#dictionary/definition.ts';
import { isIri, pathOf } from '#formats/rdf/iri.ts';
import { isReserved, type Name } from '#formats/rdf/names.ts';
import type { Entity } from '#record/entity.ts';
import { addTo } from '#record/group.ts';

export interface Identifier {
  readonly type: string;
  readonly value: string;
}

export type Kind = EntityKind | 'documentation';

/** Something that a record describes or links to. */
export interface Subject {
  readonly name: Name;
  /** The one that its name is made from. */
  readonly identifier: Identifier;
  readonly isDescribed: boolean;
  readonly category?: Category | undefined;
}

const keyOf = (kind: Kind, { type, value }: Identifier) => `${kind}\0${type.toLowerCase()}\0${value}`;

/**
 * Gives each entity of a record its IRI. That depends on its identifier alone, so a link from another record, or
 * from another export with the same base, arrives at the same IRI.
 */
export class Naming {
  private readonly base: string;
  private readonly taken = new Set<Name>();
  private readonly subjects = new Map<string, Subject>();
  /** Those that are yet to be written, by their first identifier, which an invalid record may repeat. */
  private readonly waiting = new Map<string, Subject[]>();

  constructor(base: string, entities: readonly Entity[]) {
    this.base = base;
    const further: [string, Subject][] = [];
    for (const { facts } of entities) {
      let subject: Subject | undefined;
      for (const { kind, type = '', value } of facts.identifiers) {
        if (kind === 'xmlID' || kind !== facts.kind || value === '') continue;
        const identifier = { type, value };
        const key = keyOf(kind, identifier);
        // One rights entity holds many statements, each a subject.
        if (subject && kind !== 'rights') {
          further.push([key, subject]);
          continue;
        }
        subject = {
          name: this.coin(kind, identifier),
          identifier,
          isDescribed: true,
          category: facts.category,
        };
        addTo(this.waiting, key, subject);
        if (!this.subjects.has(key)) this.subjects.set(key, subject);
      }
    }
    for (const [key, subject] of further) if (!this.subjects.has(key)) this.subjects.set(key, subject);
    for (const namesakes of this.waiting.values()) namesakes.reverse();
  }

  private usualName(kind: Kind, { type, value }: Identifier, mayBeOwn = true): Name {
    return mayBeOwn && isIri(value) && !isReserved(value)
      ? `<${value}>`
      : `<${this.base}${kind}${pathOf(type, value)}>`;
  }

  /** Two things of one record never share a name, which would mix what is said of them. */
  private coin(kind: Kind, identifier: Identifier): Name {
    let name = this.usualName(kind, identifier);
    if (this.taken.has(name)) name = this.usualName(kind, identifier, false);
    if (this.taken.has(name)) name = `${name.slice(0, -1)}/~${this.taken.size}>`;
    this.taken.add(name);
    return name;
  }

  /** The next entity to be written that has this as its first identifier. */
  next(kind: Kind, identifier: Identifier): Subject | undefined {
    return this.waiting.get(keyOf(kind, identifier))?.pop();
  }

  /** The name by which another record would link to an entity's further identifier. */
  alias(kind: Kind, identifier: Identifier): Name | undefined {
    const name = this.usualName(kind, identifier);
    return this.taken.has(name) ? undefined : (this.taken.add(name), name);
  }

  known(kind: Kind, identifier: Identifier): Subject | undefined {
    return this.subjects.get(keyOf(kind, identifier));
  }

  /** Names something that the record links to and does not describe. */
  introduce(kind: Kind, identifier: Identifier): Subject {
    const subject = { name: this.coin(kind, identifier), identifier, isDescribed: false };
    this.subjects.set(keyOf(kind, identifier), subject);
    return subject;
  }
}
