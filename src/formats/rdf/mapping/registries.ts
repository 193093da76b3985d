import { isIri, pathOf, pronomIri, pronomKey } from '#formats/rdf/iri.ts';
import { isReserved, type Name } from '#formats/rdf/names.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import { isTermOf, markUsed, type Reading } from '#formats/rdf/reading/reading.ts';
import { VOCABULARIES, type Vocabulary } from '#formats/rdf/vocabularies.ts';
import { unitsIn, valuesIn, type Writing } from '#formats/rdf/writing/writing.ts';
import type { Rule } from './rule.ts';

const MATCHES = ['skos:exactMatch', 'skos:closeMatch'];

/** A key that is not an address is given one, which states the key. */
function entryFor(registry: string, key: string, writing: Writing): Name {
  const pronom = /pronom/i.test(registry) ? pronomIri(key) : undefined;
  if (pronom) return `<${pronom}>`;
  if (isIri(key) && !isReserved(key) && !pronomKey(key)) return `<${key}>`;
  return writing
    .describe(`<${writing.base}registry${pathOf(registry, key)}>`)
    .add('skos:notation', { text: key }).name;
}

function keyOf(entry: Node, reading: Reading): string {
  const stated = entry.arcsBy('skos:notation').slice(0, 1);
  markUsed(stated);
  return stated[0] ? reading.textOf(stated[0].value) : (pronomKey(entry.iri ?? '') ?? entry.iri ?? '');
}

/** The name of a registry that no property names. */
const hostOf = ({ iri = '' }: Node) =>
  pronomKey(iri) ? 'PRONOM' : /^\w+:\/\/(?:www\.)?([^/]+)/.exec(iri)?.[1];

/** An entry in a registry of formats or environments. Its name and its role are each a subproperty of a match. */
export function registry(name: string, roles: Vocabulary, alsoBy?: (arc: Arc) => boolean): Rule {
  const names = VOCABULARIES.registry;
  const isName = ({ predicate }: Arc) => isTermOf(names, predicate) && !isTermOf(roles, predicate);
  const isRole = ({ predicate }: Arc) => isTermOf(roles, predicate);
  const isEntry = (arc: Arc) =>
    arc.value instanceof Node &&
    arc.value.iri !== undefined &&
    (alsoBy ? alsoBy(arc) : MATCHES.includes(arc.predicate.name) || isName(arc) || isRole(arc));
  return {
    write(container, subject, writing) {
      for (const element of unitsIn(container, name)) {
        const [own, key, role] = ['Name', 'Key', 'Role'].map((part) => valuesIn(element, name + part)[0]);
        if (!key) continue;
        const label = own ? writing.text(own).trim() : '';
        const entry = entryFor(label, writing.text(key).trim(), writing);
        subject.add('skos:exactMatch', entry);
        if (own && !(label === 'PRONOM' && pronomKey(entry.slice(1, -1))))
          subject.add(writing.term(own, names), entry);
        if (role) subject.add(writing.term(role, roles), entry);
      }
    },
    read(subject, container, reading) {
      while (container.room(name) > 0) {
        const [first] = subject.take(isEntry, 1);
        if (!(first?.value instanceof Node)) return;
        const entry = first.value;
        const [ownName, role] = [isName, isRole].map((test) =>
          test(first) ? first : subject.take((arc) => arc.value === entry && test(arc), 1)[0],
        );
        subject.take((arc) => arc.value === entry && MATCHES.includes(arc.predicate.name));
        const item = container.add(name);
        const label = ownName ? reading.termOf(ownName.predicate, names) : hostOf(entry);
        if (label) item.add(`${name}Name`, label);
        item.add(`${name}Key`, keyOf(entry, reading));
        if (role) item.add(`${name}Role`, reading.termOf(role.predicate, roles));
      }
    },
  };
}
