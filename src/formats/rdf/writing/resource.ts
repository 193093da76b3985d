import type { Name } from '#formats/rdf/names.ts';
import { addTo } from '#record/group.ts';

export interface Literal {
  readonly text: string;
  readonly datatype?: Name | undefined;
  readonly language?: string | undefined;
}

export type Value = Name | Literal | Resource;

/** What is said of one subject. One without a name is a blank node, written inside the one that holds it. */
export class Resource<Own extends Name | undefined = Name | undefined> {
  readonly name: Own;
  readonly values = new Map<Name, Value[]>();

  constructor(name: Own, type?: Name) {
    this.name = name;
    if (type) this.add('rdf:type', type);
  }

  add(predicate: Name, value: Value): this {
    addTo(this.values, predicate, value);
    return this;
  }

  has(predicate: Name, value: Name): boolean {
    return this.values.get(predicate)?.includes(value) ?? false;
  }

  /** Adds what is said of a blank node that turned out to be worth writing. */
  absorb({ values }: Resource): this {
    for (const [predicate, list] of values) for (const value of list) this.add(predicate, value);
    return this;
  }
}

export const blank = (type?: Name): Resource => new Resource(undefined, type);
