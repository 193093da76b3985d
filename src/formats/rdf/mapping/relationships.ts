import type { Name } from '#formats/rdf/names.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import type { Item } from '#formats/rdf/reading/item.ts';
import { by, isTermOf, markUsed, type Reading, type View } from '#formats/rdf/reading/reading.ts';
import { VOCABULARIES } from '#formats/rdf/vocabularies.ts';
import { blank, type Resource } from '#formats/rdf/writing/resource.ts';
import { unitsIn, valuesIn, type Writing } from '#formats/rdf/writing/writing.ts';
import { addTo, groupBy } from '#record/group.ts';
import { valueAt, type Element } from '#record/xml/tree.ts';
import { pointer, towardsEvent } from './links.ts';
import { asCount, each, individual, literal, readAll, resource, writeAll, type Rule } from './rule.ts';
import { positionOf, PART_OF } from './sequences.ts';

const { relationship: subtypes, relationshipType: types, action, characteristic } = VOCABULARIES;

/** The Library files each subtype under a type, so the type need not be said. */
const TYPE_OF = new Map<Name, Name>(
  Object.entries({
    dep: 'dpe icw idp irq req',
    der: 'cmf cmt enf ent hss iso',
    log: 'gen spe',
    ref: 'doc idc',
    rep: 'emu iem iss sup',
    str: 'hsi hsp hsr inc isi isp isr rep',
  }).flatMap(([type, codes]) =>
    codes.split(' ').map((code) => [`relSubType:${code}`, `relType:${type}`] as const),
  ),
);

const DEPENDENCY = [
  individual('relatedEnvironmentPurpose', 'premis:purpose', action),
  individual('relatedEnvironmentCharacteristic', 'premis:characteristic', characteristic),
];

const related = (kind: 'object' | 'event', name: string) =>
  each(
    `${name}Identifier`,
    resource(
      `unit:${name}Identifier`,
      undefined,
      pointer(kind),
      literal(`${name}Sequence`, `unit:${name}Sequence`, asCount),
    ),
  );

/** A relationship in full, for one whose type, numbers or events the ontology cannot say. */
const IN_FULL = resource(
  'unit:relationship',
  undefined,
  individual('relationshipType', 'unit:relationshipType', types),
  individual('relationshipSubType', 'unit:relationshipSubType', subtypes),
  related('object', 'relatedObject'),
  related('event', 'relatedEvent'),
  individual('relatedEnvironmentPurpose', 'unit:relatedEnvironmentPurpose', action),
  individual('relatedEnvironmentCharacteristic', 'unit:relatedEnvironmentCharacteristic', characteristic),
);

function writeRelationship(element: Element, subject: Resource, writing: Writing): void {
  const [subtype] = valuesIn(element, 'relationshipSubType');
  const [type] = valuesIn(element, 'relationshipType');
  const predicate = subtype ? writing.term(subtype, subtypes) : subtypes.parent;
  let needsMore = (type && writing.term(type, types)) !== TYPE_OF.get(predicate);
  const qualities = blank();
  writeAll(DEPENDENCY, element, qualities, writing);
  const holder = qualities.values.size > 0 ? blank('premis:Dependency') : subject;
  for (const link of unitsIn(element, 'relatedObjectIdentifier')) {
    const target = writing.target(link, 'object');
    const sequence = valueAt(link, 'relatedObjectSequence');
    needsMore ||= sequence !== '';
    if (!target) continue;
    holder.add(predicate, target.name);
    const [whole, name] = PART_OF.includes(predicate)
      ? [target.name, subject.name]
      : [subject.name, target.name];
    if (name && asCount(sequence))
      addTo(writing.sequences, `${whole} ${predicate}`, { name, position: Number(sequence) });
  }
  needsMore ||= !holder.values.has(predicate);
  if (holder !== subject) subject.add('premis:dependency', holder.absorb(qualities));
  for (const link of unitsIn(element, 'relatedEventIdentifier')) {
    const event = writing.target(link, 'event');
    if (event) subject.add(towardsEvent(event, subject, writing), event.name);
    needsMore = true;
  }
  if (needsMore) IN_FULL.write(element, subject, writing);
}

const isDependency = ({ predicate, value }: Arc) =>
  value instanceof Node &&
  (value.isA('premis:Dependency') || (predicate.name === 'premis:dependency' && value.arcs.length > 0));

const isPlain = ({ predicate }: Arc) => /^(premis|old):relationship$/.test(predicate.name);
const isRelation = (arc: Arc) =>
  arc.value instanceof Node &&
  !isDependency(arc) &&
  (isPlain(arc) || isTermOf(subtypes, arc.predicate) || arc.predicate.lineage.has('old:relationship'));

/** In the ontology for 2.2, a resource between the two objects holds the number. */
function addTarget(relationship: Item, arc: Arc, reading: Reading): void {
  const between = arc.value instanceof Node && arc.value.arcsBy('old:relatedObject').length > 0;
  const view = between && arc.value instanceof Node ? reading.view(arc.value) : undefined;
  const target = view?.take(by('old:relatedObject'), 1)[0] ?? arc;
  const [stated] = view?.take(by('old:relatedObjectSequence'), 1) ?? [];
  const sequence = stated ? reading.textOf(stated.value) : positionOf(arc, reading);
  // Dictionary 2 has a longer name for the container, and the same for its parts.
  const name =
    relationship.room('relatedObjectIdentifier') > 0
      ? 'relatedObjectIdentifier'
      : 'relatedObjectIdentification';
  const link = reading.identifiers.fillLink(relationship.add(name), target.value);
  if (sequence) link.add('relatedObjectSequence', sequence);
}

/** One relationship for each property of a subject. */
function relationshipsOf(subject: View, object: Item, reading: Reading, dependency?: Node): Item[] {
  return Array.from(
    groupBy(subject.take(isRelation), ({ predicate }) => predicate),
    ([predicate, arcs]) => {
      const item = object.draft('relationship');
      const type = types.meanings.get(
        [...predicate.lineage].map((name) => TYPE_OF.get(name)).find(Boolean) ?? '',
      );
      if (type) item.add('relationshipType', { text: type.label, valueUri: type.source?.valueURI });
      if (!arcs.some(isPlain)) item.add('relationshipSubType', reading.termOf(predicate, subtypes));
      for (const arc of arcs) addTarget(item, arc, reading);
      if (dependency) readAll(DEPENDENCY, reading.view(dependency), item, reading);
      return item;
    },
  );
}

/** What a relationship says of one of its objects, as far as the ontology's own triples say it too. */
function claimsOf(relationship: Item): (link: Item) => string {
  const shared = relationship.children
    .filter(({ unit }) => /SubType|Environment/.test(unit.name))
    .flatMap((child) => child.leaves())
    .toSorted()
    .join();
  return (link) =>
    shared +
    link
      .leaves()
      .filter((leaf) => leaf.startsWith('relatedObjectIdentifier'))
      .join();
}

const linksOf = ({ children }: Item) =>
  children.filter(({ unit }) => unit.name.startsWith('relatedObjectIdent'));

export const relationships: Rule = {
  write(object, subject, writing) {
    for (const element of unitsIn(object, 'relationship')) writeRelationship(element, subject, writing);
  },
  read(subject, object, reading) {
    const said = new Set<string>();
    for (const { value } of subject.node.arcsBy('unit:relationship')) {
      const item = object.add('relationship');
      IN_FULL.read(subject, item, reading);
      for (const claim of linksOf(item).map(claimsOf(item))) said.add(claim);
      // Its numbers say all that the chain does.
      const links = value instanceof Node ? value.nodesBy('unit:relatedObjectIdentifier') : [];
      const numbered = links.filter((one) => one.arcsBy('unit:relatedObjectSequence').length > 0);
      for (const member of numbered.flatMap((one) => one.nodesBy('rdf:value')))
        markUsed(member.arcsBy('edm:isNextInSequence'));
    }
    if (said.size > 0) markUsed(subject.node.arcsBy('edm:isNextInSequence'));
    const dependencies = subject
      .take(isDependency)
      .flatMap(({ value }) =>
        value instanceof Node ? relationshipsOf(reading.view(value), object, reading, value) : [],
      );
    for (const item of [...relationshipsOf(subject, object, reading), ...dependencies]) {
      const claimOf = claimsOf(item);
      const repeated = new Set(linksOf(item).filter((link) => said.has(claimOf(link))));
      item.children = item.children.filter((child) => !repeated.has(child));
      if (linksOf(item).length > 0) object.children.push(item);
    }
  },
};
