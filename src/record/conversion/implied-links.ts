import { dictionaryOf } from '#dictionary/resolve.ts';
import { identifierOf, type Entity } from '#record/entity.ts';
import type { Reference } from '#record/facts.ts';
import { IdentityIndex } from '#record/links.ts';
import { impliedAgentsIn } from '#record/mets.ts';
import type { PremisRecord } from '#record/record.ts';
import type { Element } from '#record/xml/tree.ts';
import { inOrder } from './conform.ts';
import type { Converter } from './converter.ts';
import { holding, made, madeIdentifier, partOf, partsOf, replacing, type Part } from './part.ts';
import { identityIn } from './survey.ts';

/** Writes out the links that METS states only by where it puts things. */
export class ImpliedLinks {
  private readonly converter: Converter;
  private readonly objects: ReadonlyMap<number, readonly number[]>;
  private readonly agents: ReadonlyMap<number, readonly number[]>;
  private readonly byKey: ReadonlyMap<number, Entity>;
  private readonly linksFrom = new Map<Entity, IdentityIndex<true>>();

  constructor(record: PremisRecord, root: Element, converter: Converter) {
    this.converter = converter;
    this.objects = record.frame.impliedLinks;
    this.agents = impliedAgentsIn(root);
    this.byKey = new Map(record.entities.map((entity) => [entity.key, entity]));
  }

  /** @param part the entity, already converted. */
  addTo(part: Part, { key }: Entity): Part {
    const objects = this.objects.get(key) ?? [];
    if (part.local === 'event') {
      const agents = partOf(part, 'linkingAgentIdentifier') ? [] : (this.agents.get(key) ?? []);
      return this.linked(this.linked(part, objects, 'object'), agents, 'agent');
    }
    if (part.local !== 'rights' || objects.length === 0) return part;
    const name = this.converter.target < '2.0' ? 'permissionStatement' : 'rightsStatement';
    if (partOf(part, name))
      return replacing(part, name, (statement) => this.linked(statement, objects, 'object'));
    for (const object of objects) this.reportUnwritten(part, object, 'it has no statement to hold the link');
    return part;
  }

  private reportUnwritten(part: Part, key: number, reason: string): void {
    const other = this.byKey.get(key);
    const name = other && (identifierOf(other.facts)?.value ?? this.converter.survey.pathOf(other));
    this.converter.note('loss', part.path, `METS ties this to “${name}”, but ${reason}.`);
  }

  private linksBack(other: Entity, part: Part): boolean {
    let index = this.linksFrom.get(other);
    if (!index) {
      this.linksFrom.set(other, (index = new IdentityIndex()));
      for (const link of other.facts.links) index.add(link, true);
    }
    const own = partOf(part, `${part.local}Identifier`);
    return !!own && !!index.find(identityIn(own, part.local === 'event' ? 'event' : 'rights'));
  }

  private linked(part: Part, keys: readonly number[], kind: 'object' | 'agent'): Part {
    const unit = dictionaryOf(this.converter.target).units.get(part.local);
    if (keys.length === 0 || !unit) return part;
    const name = kind === 'agent' ? 'linkingAgentIdentifier' : 'linkingObjectIdentifier';
    const stated = new IdentityIndex<true>();
    for (const link of partsOf(part, name, 'linkingObject')) stated.add(identityIn(link, kind), true);
    const linkTo = ({ type = '', value }: Reference) =>
      unit.child.has(name) ? madeIdentifier(name, part, type, value) : made('linkingObject', part, value);

    const links = keys.flatMap((key) => {
      const other = this.byKey.get(key);
      if (
        !other ||
        other.facts.identifiers.some((known) => stated.find(known)) ||
        this.linksBack(other, part)
      )
        return [];
      const identifier = identifierOf(other.facts);
      if (!identifier) {
        this.reportUnwritten(part, key, 'that has no identifier to link to');
        return [];
      }
      stated.add(identifier, true);
      this.converter.note('change', part.path, `A link to the ${kind} that METS ties it to is added.`);
      return linkTo(identifier);
    });
    return links.length > 0 ? inOrder(holding(part, part.children, links), unit) : part;
  }
}
