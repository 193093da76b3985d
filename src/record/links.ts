import type { Entity } from './entity.ts';
import type { Reference } from './facts.ts';
import type { PremisRecord } from './record.ts';

export type Identity = Pick<Reference, 'kind' | 'type' | 'value'>;

/** Types are compared without regard to case, since files write both `UUID` and `uuid`. */
export function sameIdentity(a: Identity, b: Identity): boolean {
  if (a.value !== b.value || a.kind !== b.kind) return false;
  return (
    a.type === b.type ||
    a.type === undefined ||
    b.type === undefined ||
    a.type.toLowerCase() === b.type.toLowerCase()
  );
}

/** Finds things by the identifiers that they have. */
export class IdentityIndex<Owner> {
  private readonly byValue = new Map<string, { identity: Identity; owner: Owner }[]>();

  add(identity: Identity, owner: Owner): void {
    const entries = this.byValue.get(identity.value);
    if (entries) entries.push({ identity, owner });
    else this.byValue.set(identity.value, [{ identity, owner }]);
  }

  remove(identity: Identity, owner: Owner): void {
    const rest = this.byValue.get(identity.value)?.filter((entry) => entry.owner !== owner) ?? [];
    if (rest.length > 0) this.byValue.set(identity.value, rest);
    else this.byValue.delete(identity.value);
  }

  find(identity: Identity, except?: Owner): Owner | undefined {
    return this.byValue
      .get(identity.value)
      ?.find((entry) => entry.owner !== except && sameIdentity(entry.identity, identity))?.owner;
  }

  findAll(identity: Identity): Owner[] {
    const entries = this.byValue.get(identity.value) ?? [];
    return entries.filter((entry) => sameIdentity(entry.identity, identity)).map(({ owner }) => owner);
  }
}

/** The identifiers under which an entity can be linked to, with those that a rename has yet to carry. */
export function identitiesOf(entity: Entity): readonly Reference[] {
  const { identifiers } = entity.facts;
  return entity.formerIdentifiers ? [...identifiers, ...entity.formerIdentifiers] : identifiers;
}

export function linksTo(entity: Entity, identities: readonly Identity[]): boolean {
  return entity.facts.links.some((link) => identities.some((identity) => sameIdentity(link, identity)));
}

export function referrersOf(record: PremisRecord, target: Entity): Entity[] {
  const identities = identitiesOf(target);
  return record.entities.filter(
    (entity) => entity !== target && entity.twinOf === undefined && linksTo(entity, identities),
  );
}

/** The events of an object or agent, whichever end states the link, and those that METS implies. */
export function eventsOf(record: PremisRecord, subject: Entity): Entity[] {
  const identities = identitiesOf(subject);
  const named = new IdentityIndex<true>();
  for (const link of subject.facts.links) if (link.kind === 'event') named.add(link, true);
  return record.entities.filter(
    (entity) =>
      entity.facts.kind === 'event' &&
      (linksTo(entity, identities) ||
        entity.facts.identifiers.some((identifier) => named.find(identifier)) ||
        record.frame.impliedLinks.get(entity.key)?.includes(subject.key)),
  );
}
