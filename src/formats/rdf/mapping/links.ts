import type { Name } from '#formats/rdf/names.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import { isTermOf } from '#formats/rdf/reading/reading.ts';
import { VOCABULARIES, type Vocabulary } from '#formats/rdf/vocabularies.ts';
import type { Kind, Subject } from '#formats/rdf/writing/naming.ts';
import type { Resource } from '#formats/rdf/writing/resource.ts';
import { unitsIn, valuesIn, type Writing } from '#formats/rdf/writing/writing.ts';
import { groupBy } from '#record/group.ts';
import type { Rule } from './rule.ts';

interface Link {
  readonly to: Kind;
  /** The properties that give no role. The first is written, unless `choose` picks another. */
  readonly plain: readonly [Name, ...Name[]];
  readonly choose?: (target: Subject, subject: Resource, writing: Writing) => Name | undefined;
  /** A role is a subproperty. */
  readonly roles?: Vocabulary;
  /** Whether a triple that looks like a role says nothing that its subject does not. */
  readonly isImplied?: (arc: Arc) => boolean;
  readonly isTarget?: (target: Node) => boolean;
}

/** A link to another entity, or to documentation. */
export function link(name: string, { to, plain, choose, roles, isImplied, isTarget }: Link): Rule {
  const role = name.replace(/Identifier$/, 'Role');
  const isRole = (arc: Arc) => roles !== undefined && isTermOf(roles, arc.predicate) && !isImplied?.(arc);
  const isLink = (arc: Arc) =>
    (isRole(arc) || plain.some((property) => arc.predicate.lineage.has(property))) &&
    (arc.value instanceof Node ? (isTarget?.(arc.value) ?? true) : isRole(arc));
  return {
    write(container, subject, writing) {
      for (const element of unitsIn(container, name)) {
        const target = writing.target(element, to);
        if (!target) continue;
        const named = roles ? valuesIn(element, role).map((one) => writing.term(one, roles)) : [];
        for (const predicate of named.length > 0 ? named : [choose?.(target, subject, writing) ?? plain[0]]) {
          subject.add(predicate, target.name);
          if (predicate === 'prov:generated' || predicate === 'evRelObjRole:out')
            writing.generated.add(`${subject.name} ${target.name}`);
        }
      }
    },
    read(subject, container, reading) {
      const arcs = container.room(name) > 0 ? subject.take(isLink) : [];
      for (const [target, toTarget] of groupBy(arcs, ({ value }) => value)) {
        const add = () => reading.identifiers.fillLink(container.add(name), target);
        let item = add();
        for (const { predicate } of toTarget.filter(isRole)) {
          if (item.room(role) === 0) item = add();
          if (roles) item.add(role, reading.termOf(predicate, roles));
        }
      }
    },
  };
}

export const towardsEvent = (event: Subject, object: Resource, { generated }: Writing) =>
  generated.has(`${event.name} ${object.name}`) ? 'prov:wasGeneratedBy' : 'prov:wasUsedBy';

/** What an event makes need not be an object. */
const PRODUCTS = ['premis:policy', 'premis:fixity', 'premis:signature'];

export const eventToObject = link('linkingObjectIdentifier', {
  to: 'object',
  plain: ['prov:used', 'prov:generated'],
  choose: (_, event) => (event.has('rdf:type', 'evType:cre') ? 'prov:generated' : undefined),
  roles: VOCABULARIES.eventObjectRole,
  isImplied: ({ subject, predicate }) => predicate.name === 'prov:generated' && subject.isA('evType:cre'),
  isTarget: (target) =>
    target.isA('premis:File', 'premis:Representation', 'premis:IntellectualEntity', 'premis:Bitstream') ||
    !target.incoming.some(
      ({ predicate }) => PRODUCTS.includes(predicate.name) || isTermOf(VOCABULARIES.policyRole, predicate),
    ),
});

/** An identifier as the value of a resource that says more about it. */
export function pointer(to: Kind): Rule {
  return {
    write(container, subject, writing) {
      const target = writing.target(container, to);
      if (target) subject.add('rdf:value', target.name);
    },
    read(subject, container, reading) {
      for (const { value } of subject.take(({ predicate }) => predicate.name === 'rdf:value', 1))
        reading.identifiers.fillLink(container, value);
    },
  };
}
