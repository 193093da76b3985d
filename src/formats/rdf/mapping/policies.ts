import { isMereAssignment } from '#formats/rdf/reading/assignment.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import type { Item } from '#formats/rdf/reading/item.ts';
import { by, isTermOf, markUsed, type Reading } from '#formats/rdf/reading/reading.ts';
import { VOCABULARIES } from '#formats/rdf/vocabularies.ts';
import { blank } from '#formats/rdf/writing/resource.ts';
import { unitsIn, valuesIn } from '#formats/rdf/writing/writing.ts';
import {
  asDate,
  extension,
  individual,
  isDescribed,
  literal,
  readAll,
  subclass,
  writeAll,
  type Rule,
} from './rule.ts';

const { policyRole, policyType, significantProperty } = VOCABULARIES;

const isSignificant = ({ value }: Arc) => value instanceof Node && value.isA('premis:SignificantProperties');
const isPolicy = (arc: Arc) =>
  (arc.predicate.name === 'premis:policy' || isTermOf(policyRole, arc.predicate)) &&
  arc.value instanceof Node;

const POLICY = [
  subclass('preservationLevelType', policyType),
  literal('preservationLevelValue', ['premis:note', 'rdf:value', 'rdfs:label']),
  literal('preservationLevelRationale', 'premis:rationale'),
];

/** An official example has this, although no edition of the ontology does. */
const STATED_ROLE = individual('preservationLevelRole', 'premis:role', policyRole);

function readDateAssigned(policy: Node, level: Item, reading: Reading): void {
  reading.spend(policy.incoming.length);
  const events = policy.incoming.filter(by('prov:generated')).map(({ subject }) => subject);
  const event = events.find((one) => one.isA('evType:poa'));
  const [date] = event?.arcsBy('dct:date', 'prov:endedAtTime', 'prov:startedAtTime') ?? [];
  if (!event || !date) return;
  level.add('preservationLevelDateAssigned', reading.textOf(date.value));
  if (isMereAssignment(event))
    markUsed([date, ...event.arcsBy('rdf:type', 'prov:generated'), ...event.incoming]);
}

/** The role is the property, and the date belongs to an event of policy assignment. */
export const preservationLevel: Rule = {
  write(object, subject, writing) {
    for (const level of unitsIn(object, 'preservationLevel')) {
      const [role] = valuesIn(level, 'preservationLevelRole');
      const [date] = valuesIn(level, 'preservationLevelDateAssigned');
      const named = date && writing.describe(undefined, policyType.parent);
      const policy = named ?? blank(policyType.parent);
      writeAll(POLICY, level, policy, writing);
      subject.add(role ? writing.term(role, policyRole) : 'premis:policy', named?.name ?? policy);
      if (!named) continue;
      const event = blank('evType:poa').add('prov:generated', named.name);
      subject.add('prov:wasUsedBy', event.add('dct:date', writing.literal(date, asDate)));
    }
  },
  read(subject, object, reading) {
    const isLevel = (arc: Arc) => isPolicy(arc) && !isSignificant(arc);
    for (const arc of subject.take(isLevel, object.room('preservationLevel'))) {
      if (!(arc.value instanceof Node)) continue;
      const level = object.add('preservationLevel');
      if (arc.predicate.name !== 'premis:policy')
        level.add('preservationLevelRole', reading.termOf(arc.predicate, policyRole));
      readAll([...POLICY, STATED_ROLE], reading.view(arc.value), level, reading);
      if (!isDescribed(arc)) level.add('preservationLevelValue', reading.textOf(arc.value));
      readDateAssigned(arc.value, level, reading);
    }
  },
};

const SIGNIFICANT_EXTENSION = extension('significantPropertiesExtension');

/** The type is a property of the object, and the policy points to that property. */
export const significantProperties: Rule = {
  write(object, subject, writing) {
    for (const element of unitsIn(object, 'significantProperties')) {
      const [type] = valuesIn(element, 'significantPropertiesType');
      const [value] = valuesIn(element, 'significantPropertiesValue');
      const property = type && writing.term(type, significantProperty);
      const said = blank();
      if (property) said.add('rdf:value', property);
      if (value) (property ? subject : said).add(property ?? 'rdf:value', writing.literal(value));
      SIGNIFICANT_EXTENSION.write(element, said, writing);
      if (said.values.size > 0)
        subject.add('premis:policy', blank('premis:SignificantProperties').absorb(said));
    }
  },
  read(subject, object, reading) {
    for (const { value: policy } of subject.take((arc) => isPolicy(arc) && isSignificant(arc))) {
      if (!(policy instanceof Node)) continue;
      const view = reading.view(policy);
      let item: Item | undefined;
      for (const { value: property } of view.take(by('rdf:value', 'premis:note'))) {
        if (!(property instanceof Node)) {
          (item = object.add('significantProperties')).add(
            'significantPropertiesValue',
            reading.textOf(property),
          );
          continue;
        }
        // Another unit may have taken these triples already, as when the size is significant.
        const values = reading.view(subject.node).take(by(property.name));
        for (const arc of values.length > 0 ? values : [undefined]) {
          item = object.add('significantProperties');
          item.add('significantPropertiesType', reading.termOf(property, significantProperty));
          if (arc) item.add('significantPropertiesValue', reading.textOf(arc.value));
        }
      }
      SIGNIFICANT_EXTENSION.read(view, item ?? object.add('significantProperties'), reading);
    }
  },
};
