import { XML_LITERAL, type Name } from '#formats/rdf/names.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import type { Item } from '#formats/rdf/reading/item.ts';
import { by, isTermOf, type Reading, type Test, type View } from '#formats/rdf/reading/reading.ts';
import type { Vocabulary } from '#formats/rdf/vocabularies.ts';
import { blank, type Resource } from '#formats/rdf/writing/resource.ts';
import { unitsIn, valuesIn, type Writing } from '#formats/rdf/writing/writing.ts';
import { selfContained } from '#formats/rdf/xml-content.ts';
import { fitsDatatype } from '#record/values/datatypes.ts';
import { elementsOf, type Element } from '#record/xml/tree.ts';
import { contentOf, triplesIn } from './extensions.ts';

/** How some units of a container stand as triples of a subject, in both directions. */
export interface Rule {
  write(container: Element, subject: Resource, writing: Writing): void;
  read(subject: View, container: Item, reading: Reading): void;
}

export function writeAll(
  rules: readonly Rule[],
  container: Element,
  subject: Resource,
  writing: Writing,
): void {
  for (const rule of rules) rule.write(container, subject, writing);
}

export function readAll(rules: readonly Rule[], subject: View, container: Item, reading: Reading): void {
  for (const rule of rules) rule.read(subject, container, reading);
}

/** The first is written, and all are read. */
export type Predicates = Name | readonly [Name, ...Name[]];

const firstOf = (predicates: Predicates) => (typeof predicates === 'string' ? predicates : predicates[0]);
const anyOf = (predicates: Predicates) => by(...[predicates].flat());

export const asCount = (text: string) => (/^\d+$/.test(text) ? 'xsd:nonNegativeInteger' : undefined);

/** A date that XML Schema has no type for, such as `OPEN` or a range, stays plain text. */
export function asDate(text: string): Name | undefined {
  if (fitsDatatype('dateTime', text)) return 'xsd:dateTime';
  return fitsDatatype('date', text) ? 'xsd:date' : undefined;
}

/** A blank node has no text of its own, unless it has a label. */
const hasText = ({ value }: Arc, reading: Reading) =>
  value instanceof Node
    ? value.iri !== undefined || reading.labelOf(value) !== undefined
    : value.text.trim() !== '';

/** A unit that is a literal. */
export function literal(
  name: string,
  predicates: Predicates,
  datatypeOf?: (text: string) => Name | undefined,
): Rule {
  const isIt = anyOf(predicates);
  return {
    write(container, subject, writing) {
      for (const element of valuesIn(container, name))
        subject.add(writing.declared(firstOf(predicates)), writing.literal(element, datatypeOf));
    },
    read(subject, container, reading) {
      for (const { value } of subject.take((arc) => isIt(arc) && hasText(arc, reading), container.room(name)))
        container.add(name, reading.textOf(value));
    },
  };
}

/** A unit that is an individual of a vocabulary. */
export function individual(name: string, predicates: Predicates, vocabulary: Vocabulary): Rule {
  const isIt = anyOf(predicates);
  return {
    write(container, subject, writing) {
      for (const element of valuesIn(container, name))
        subject.add(writing.declared(firstOf(predicates)), writing.term(element, vocabulary));
    },
    read(subject, container, reading) {
      for (const { value } of subject.take((arc) => isIt(arc) && hasText(arc, reading), container.room(name)))
        container.add(name, reading.termOf(value, vocabulary));
    },
  };
}

export const isClass =
  (test: (type: Node) => boolean): Test =>
  ({ predicate, value }) =>
    predicate.name === 'rdf:type' && value instanceof Node && test(value);

/** Files seldom declare their own classes. Those of repository software are not terms of PREMIS. */
const isUndeclared = isClass(
  ({ name, lineage }) => name.startsWith('<') && lineage.size === 1 && !/w3\.org\/|fedora\.info\//.test(name),
);

/** A unit that is a class of the subject. Where its every class must be a term, one that nothing declares will do. */
export function subclass(name: string, vocabulary: Vocabulary, takes: 'any' | 'declared' = 'any'): Rule {
  const isTerm = isClass((type) => isTermOf(vocabulary, type));
  return {
    write(container, subject, writing) {
      for (const element of valuesIn(container, name))
        subject.add('rdf:type', writing.term(element, vocabulary));
    },
    read(subject, container, reading) {
      const test = takes === 'declared' || subject.has(isTerm) ? isTerm : isUndeclared;
      for (const { value } of subject.take(test, container.room(name)))
        container.add(name, reading.termOf(value, vocabulary));
    },
  };
}

/** An extension, which the ontology has no term for, as an XML literal. */
export function extension(name: string, predicate: Name = `unit:${name}`): Rule {
  return {
    write(container, subject, writing) {
      for (const element of unitsIn(container, name)) {
        writing.ledger.whole.add(element);
        const triples = predicate.startsWith('unit:') ? triplesIn(element) : undefined;
        const text = selfContained(element.children).trim();
        writing.checkCharacters(element, text);
        if (triples) writing.entity.absorb(triples);
        else if (text) subject.add(writing.declared(predicate), { text, datatype: XML_LITERAL });
      }
    },
    read(subject, container) {
      const isIt = (arc: Arc) => arc.predicate.name === predicate && contentOf(arc.value) !== undefined;
      for (const { value } of subject.take(isIt, container.room(name))) container.add(name, contentOf(value));
    },
  };
}

/** A container that has no resource: its units are said of the subject. Reading makes as many as the values need. */
export function each(name: string, ...rules: Rule[]): Rule {
  return {
    write(container, subject, writing) {
      for (const element of unitsIn(container, name)) writeAll(rules, element, subject, writing);
    },
    read(subject, container, reading) {
      for (let left = Infinity; subject.left < left && container.room(name) > 0;) {
        left = subject.left;
        const item = container.draft(name);
        readAll(rules, subject, item, reading);
        if (!item.isEmpty) container.children.push(item);
      }
    },
  };
}

export const isDescribed = ({ value }: Arc) => value instanceof Node && value.arcs.length > 0;

/** A resource of its own for the container in hand. */
export function resource(predicates: Predicates, type: Name | undefined, ...rules: Rule[]): Rule {
  const isIt = anyOf(predicates);
  return {
    write(container, subject, writing) {
      const said = blank();
      writeAll(rules, container, said, writing);
      if (said.values.size > 0) subject.add(writing.declared(firstOf(predicates)), blank(type).absorb(said));
    },
    read(subject, container, reading) {
      for (const { value } of subject.take((arc) => isIt(arc) && isDescribed(arc), 1))
        if (value instanceof Node) readAll(rules, reading.view(value), container, reading);
    },
  };
}

/** Whether reading would put repeats together differently, as it would not if all had one of the `singles`. */
function isAmbiguous(repeats: readonly Element[], singles: readonly string[]): boolean {
  if (repeats.length < 2) return false;
  const names = repeats.map((repeat) =>
    elementsOf(repeat)
      .map(({ local }) => local)
      .join(),
  );
  return !singles.some((single) => names.every((name) => name === single));
}

/**
 * As `each`. The ontology cannot say which values of a repeated container belong together, so where that matters
 * each repeat is written a second time, as a resource under a `unit:` property. `singles` are the lists of units that
 * need none of this.
 */
export function grouped(name: string, singles: readonly string[], ...rules: Rule[]): Rule {
  const loose = each(name, ...rules);
  const groups = each(name, resource(`unit:${name}`, undefined, ...rules));
  return {
    write(container, subject, writing) {
      loose.write(container, subject, writing);
      if (isAmbiguous(unitsIn(container, name), singles)) groups.write(container, subject, writing);
    },
    read(subject, container, reading) {
      const start = container.children.length;
      groups.read(subject, container, reading);
      const end = container.children.length;
      loose.read(subject, container, reading);
      if (end === start) return;
      const said = new Set(container.children.slice(start, end).flatMap((group) => group.leaves()));
      for (const item of container.children.slice(end)) item.without(said);
    },
  };
}

/** Another way to say something, which is read and never written. */
export function alsoRead(rule: Rule): Rule {
  return {
    write: () => undefined,
    read: (subject, container, reading) => rule.read(subject, container, reading),
  };
}

/** Read only from a subject that has such a triple. */
export function given(test: Test, ...rules: Rule[]): Rule {
  return {
    write: (container, subject, writing) => writeAll(rules, container, subject, writing),
    read(subject, container, reading) {
      if (subject.has(test)) readAll(rules, subject, container, reading);
    },
  };
}
