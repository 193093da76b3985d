import { treeOf, type Entity } from '#record/entity.ts';
import { partsOfReference, type Reference } from '#record/facts.ts';
import { IdentityIndex, sameIdentity, type Identity } from '#record/links.ts';
import type { PremisRecord } from '#record/record.ts';
import { eachElement, type Element, type NodeKey } from '#record/xml/tree.ts';
import type { Edits } from './edit.ts';
import type { UnitEdit } from './unit-edit.ts';

export interface Rename {
  readonly from: Identity;
  readonly to: Identity;
}

function ownedByAnother(record: PremisRecord, owner: Entity, identity: Identity): boolean {
  return record.entities.some(
    (other) =>
      other.key !== owner.key &&
      other.twinOf === undefined &&
      other.facts.identifiers.some((own) => sameIdentity(own, identity)),
  );
}

/**
 * Takes the changed identifiers whose links can follow now. One that is blank, or that another entity has, stays
 * pending: carrying links there would mix them with that entity's for good.
 */
export function takeRenames(record: PremisRecord): { record: PremisRecord; renames: Rename[] } {
  const renames: Rename[] = [];
  if (!record.entities.some((entity) => entity.formerIdentifiers)) return { record, renames };
  const entities = record.entities.map((entity) => {
    if (!entity.formerIdentifiers) return entity;
    const pending = entity.formerIdentifiers.filter((from) => {
      const to = entity.facts.identifiers.find(({ node, kind }) => node === from.node && kind === from.kind);
      if (!to || to.type === '' || ownedByAnother(record, entity, to)) return true;
      const stillHeld = entity.facts.identifiers.some((own) => own !== to && sameIdentity(own, from));
      if (!stillHeld && !ownedByAnother(record, entity, from)) renames.push({ from, to });
      return false;
    });
    if (pending.length === entity.formerIdentifiers.length) return entity;
    return { ...entity, formerIdentifiers: pending.length > 0 ? pending : undefined };
  });
  return entities.every((entity, index) => entity === record.entities[index])
    ? { record, renames }
    : { record: { ...record, entities }, renames };
}

function editsForLink(
  link: Reference,
  { from, to }: Rename,
  element: Element,
  parent: Element | undefined,
): UnitEdit[] {
  if (link.kind === 'xmlID') {
    const pointing = element.attributes.filter(
      ({ name, value }) => name.endsWith('XmlID') && value.trim() === from.value,
    );
    return pointing.map(({ name }) => ({ type: 'set-attribute', node: link.node, name, value: to.value }));
  }
  const edits: UnitEdit[] =
    to.value === from.value ? [] : [{ type: 'set-text', node: link.node, text: to.value }];
  const type = link.type !== undefined && parent ? partsOfReference(parent).type : undefined;
  if (type && to.type !== undefined && to.type !== from.type)
    edits.push({ type: 'set-text', node: type.key, text: to.type });
  return edits;
}

/** The edits that make every link to a renamed identifier follow it. */
export function relinkEdits(entities: readonly Entity[], renames: readonly Rename[]): Edits {
  const index = new IdentityIndex<Rename>();
  for (const rename of renames) index.add(rename.from, rename);
  const edits = new Map<number, UnitEdit[]>();
  for (const entity of entities) {
    const links = entity.twinOf === undefined ? entity.facts.links.filter((link) => index.find(link)) : [];
    if (links.length === 0) continue;
    const places = new Map<NodeKey, [Element, Element | undefined]>();
    eachElement(treeOf(entity), (element, parent) => places.set(element.key, [element, parent]));
    edits.set(
      entity.key,
      links.flatMap((link) => {
        const [rename, place] = [index.find(link), places.get(link.node)];
        return rename && place ? editsForLink(link, rename, ...place) : [];
      }),
    );
  }
  return edits;
}
