import type { Name } from '#formats/rdf/names.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import { Item } from '#formats/rdf/reading/item.ts';
import { readOlder } from '#formats/rdf/reading/older.ts';
import { by, isCoined, isTermOf, markUsed, type Reading, type View } from '#formats/rdf/reading/reading.ts';
import { VOCABULARIES } from '#formats/rdf/vocabularies.ts';
import { blank, type Resource } from '#formats/rdf/writing/resource.ts';
import { unitsIn, valuesIn, type Writing } from '#formats/rdf/writing/writing.ts';
import type { Element } from '#record/xml/tree.ts';
import { link } from './links.ts';
import {
  alsoRead,
  asDate,
  each,
  individual,
  isClass,
  literal,
  readAll,
  subclass,
  writeAll,
  type Rule,
} from './rule.ts';

const { rightsBasis, otherRightsBasis, copyrightStatus, jurisdiction, documentationRole } = VOCABULARIES;

export const DATES = [
  literal('startDate', 'premis:startDate', asDate),
  literal('endDate', 'premis:endDate', asDate),
];

/** What PREMIS keeps in one container is shared between the basis and the status of each object under it. */
interface Information {
  readonly name: string;
  readonly basis: string;
  readonly type: Name;
  readonly ofBasis: readonly Rule[];
  readonly ofStatus: readonly Rule[];
}

function information(
  stem: string,
  basis: string,
  type: Name,
  ofBasis: Rule[],
  ofStatus: Rule[] = [],
): Information {
  const note = literal(`${stem}Note`, 'premis:note');
  const documentation = link(`${stem}DocumentationIdentifier`, {
    to: 'documentation',
    plain: ['premis:documentation'],
    roles: documentationRole,
  });
  return {
    name: `${stem}Information`,
    basis,
    type,
    ofBasis: [...ofBasis, note, documentation],
    ofStatus: [...ofStatus, each(`${stem}ApplicableDates`, ...DATES), alsoRead(note)],
  };
}

const OTHER = information('otherRights', 'other', 'premis:RightsBasis', [
  subclass('otherRightsBasis', otherRightsBasis, 'declared'),
]);

const INFORMATION = [
  information(
    'copyright',
    'copyright',
    'premis:Copyright',
    [individual('copyrightJurisdiction', 'premis:jurisdiction', jurisdiction)],
    [
      subclass('copyrightStatus', copyrightStatus),
      literal('copyrightStatusDeterminationDate', 'premis:determinationDate', asDate),
    ],
  ),
  information('license', 'license', 'premis:License', [literal('licenseTerms', 'premis:terms')]),
  information(
    'statute',
    'statute',
    'premis:Statute',
    [
      individual('statuteJurisdiction', 'premis:jurisdiction', jurisdiction),
      literal('statuteCitation', 'premis:citation'),
    ],
    [literal('statuteInformationDeterminationDate', 'premis:determinationDate', asDate)],
  ),
  OTHER,
];

function objectsUnder(statement: Element, subject: Resource, writing: Writing): Set<Name> {
  const linked = unitsIn(statement, 'linkingObjectIdentifier').flatMap(
    (one) => writing.target(one, 'object')?.name ?? [],
  );
  return new Set([...linked, ...(writing.governed.get(subject.name ?? '') ?? [])]);
}

function writeBasis(statement: Element, subject: Resource, writing: Writing): void {
  for (const basis of valuesIn(statement, 'rightsBasis'))
    subject.add('rdf:type', writing.term(basis, rightsBasis));
  const own = INFORMATION.find(({ type }) => subject.has('rdf:type', type));
  for (const kind of INFORMATION) {
    unitsIn(statement, kind.name).forEach((element, index) => {
      // The classes of basis exclude each other, so any further information is a basis of its own.
      const further = kind === own && index === 0 ? undefined : writing.describe(undefined, kind.type);
      if (further) subject.add(writing.declared(`unit:${kind.name}`), further.name);
      writeAll(kind.ofBasis, element, further ?? subject, writing);
      const said = blank();
      writeAll(kind.ofStatus, element, said, writing);
      if (said.values.size === 0) return;
      const status = writing.describe(undefined, 'premis:RightsStatus');
      status.absorb(said).add('premis:basis', (further ?? subject).name ?? '');
      for (const object of objectsUnder(statement, subject, writing))
        writing.describe(object).add('premis:rightsStatus', status.name);
    });
  }
}

/** A status that names no basis belongs to its object's only one. */
function statusesOf(basis: Node, reading: Reading): Node[] {
  const stated = basis.incoming.filter(by('premis:basis'));
  const rules = stated.filter(({ subject }) => subject.isA('premis:Rule'));
  markUsed(rules);
  const implied = basis.incoming
    .filter(by('dct:rights', 'dce:rights'))
    .filter(
      ({ subject }) => (
        reading.spend(subject.arcs.length),
        subject.nodesBy('dct:rights', 'dce:rights').length === 1
      ),
    )
    .flatMap(({ subject }) => subject.nodesBy('premis:rightsStatus'))
    .filter((status) => status.arcsBy('premis:basis').length === 0);
  return [
    ...new Set([
      ...stated.map(({ subject }) => subject).filter((one) => !one.isA('premis:Rule')),
      ...implied,
    ]),
  ];
}

const contentOf = ({ arcs }: Node) =>
  arcs
    .map(({ predicate, value }) => `${predicate.name} ${value instanceof Node ? value.name : value.text}`)
    .toSorted()
    .join('\n');

/** PREMIS has room for one status. Those that say the same are that one, and any other is left to be listed. */
function readInformation(kind: Information, basis: View, item: Item, reading: Reading): Node[] {
  readAll(kind.ofBasis, basis, item, reading);
  const statuses = statusesOf(basis.node, reading);
  const content = statuses[0] && contentOf(statuses[0]);
  const same = statuses.filter((status) => contentOf(status) === content);
  same.forEach((status, index) => {
    const view = reading.view(status);
    view.take(by('premis:basis'));
    readAll(kind.ofStatus, view, index === 0 ? item : new Item(item.unit), reading);
  });
  return same;
}

/** An object that has the status is under the statement, even if neither links to the other. */
function linkHolders(statuses: readonly Node[], basis: Node, statement: Item, reading: Reading): void {
  const linked = new Set<Arc['value']>([
    ...basis.arcs
      .filter(({ predicate }) => predicate.lineage.has('premis:governs'))
      .map(({ value }) => value),
    ...basis.incoming.filter(by('dct:rights', 'dce:rights')).map(({ subject }) => subject),
  ]);
  for (const arc of statuses.flatMap(({ incoming }) => incoming.filter(by('premis:rightsStatus')))) {
    arc.isUsed = true;
    if (!linked.has(arc.subject))
      reading.identifiers.fillLink(statement.add('linkingObjectIdentifier'), arc.subject);
  }
}

function readBasisTerm(subject: View, statement: Item, reading: Reading): string {
  const isOwn = (type: Node) =>
    type.name !== rightsBasis.parent && (rightsBasis.meanings.has(type.name) || isCoined(type, rightsBasis));
  const [stated] = subject.take((arc) => isClass(isOwn)(arc) || by('old:rightsBasis')(arc), 1);
  // A local kind of licence is still a licence.
  const above = subject.node
    .nodesBy('rdf:type')
    .filter((type) => isTermOf(rightsBasis, type))
    .flatMap(({ lineage }) => [...lineage]);
  const implied = rightsBasis.meanings.get(
    above.find((name) => name !== rightsBasis.parent && rightsBasis.meanings.has(name)) ?? rightsBasis.parent,
  );
  const wording = stated
    ? reading.termOf(stated.value, rightsBasis)
    : { text: implied?.label ?? '', valueUri: implied?.source?.valueURI };
  if (!stated && !subject.node.isA(rightsBasis.parent, ...rightsBasis.meanings.keys()))
    reading.note('default', `No class says what the rights basis is. It is given as “${wording.text}”.`);
  statement.add('rightsBasis', wording);
  return wording.text;
}

function readBasis(subject: View, statement: Item, reading: Reading): void {
  const basis = readBasisTerm(subject, statement, reading);
  const own = INFORMATION.find((kind) => kind.basis === basis.toLowerCase()) ?? OTHER;
  const item = statement.add(own.name);
  const statuses = [readInformation(own, subject, item, reading)];
  readOlder(subject, item, reading);
  if (own === OTHER && !item.isEmpty && item.room('otherRightsBasis') > 0)
    item.add('otherRightsBasis', basis);
  for (const kind of INFORMATION) {
    const isFurther = (arc: Arc) => by(`unit:${kind.name}`)(arc) && arc.value instanceof Node;
    for (const { value } of subject.take(isFurther, statement.room(kind.name)))
      if (value instanceof Node)
        statuses.push(readInformation(kind, reading.view(value), statement.add(kind.name), reading));
  }
  linkHolders(statuses.flat(), subject.node, statement, reading);
  readOlder(subject, statement, reading);
}

/** The basis is the class of the statement. */
export const basisAndStatus: Rule = { write: writeBasis, read: readBasis };
