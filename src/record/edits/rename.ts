import { identifiersByPlace, treeOf, type Entity } from '#record/entity.ts';
import { partsOfReference, type Reference } from '#record/facts.ts';
import { IdentityIndex, type Identity } from '#record/links.ts';
import type { PremisRecord } from '#record/record.ts';
import { eachElement, type Element, type NodeKey } from '#record/xml/tree.ts';
import type { Edits } from './edit.ts';
import type { UnitEdit } from './unit-edit.ts';

export interface Rename {
  readonly from: Identity;
  readonly to: Identity;
}

interface Held {
  readonly entity: Entity;
  readonly identifier: Reference;
}

/** A changed identifier whose links have yet to follow. It has no `to` while its value is blank. */
interface Pending {
  readonly entity: Entity;
  readonly from: Reference;
  readonly to: Reference | undefined;
}

function pendingIn(entity: Entity): Pending[] {
  const now = identifiersByPlace(entity);
  return (entity.formerIdentifiers ?? []).map((from) => ({ entity, from, to: now(from) }));
}

/** Who now has each of the identifiers that these renames lead from or to. */
function holdersIn(record: PremisRecord, pending: readonly Pending[]): IdentityIndex<Held> {
  const values = new Set(pending.flatMap(({ from, to }) => [from.value, to?.value]));
  const holders = new IdentityIndex<Held>();
  for (const entity of record.entities) {
    if (entity.twinOf !== undefined) continue;
    for (const identifier of entity.facts.identifiers)
      if (values.has(identifier.value)) holders.add(identifier, { entity, identifier });
  }
  return holders;
}

/** The renames whose links would be mixed for good with those of something else if they followed now. */
function waitingAmong(pending: readonly Pending[], holders: IdentityIndex<Held>): Set<Pending> {
  const waiting = new Set<Pending>();
  const byTarget = new IdentityIndex<Pending>();
  for (const rename of pending) {
    const { entity, to } = rename;
    // The statements of one rights entity are as distinct as entities, and so are the parts with XML IDs.
    const isRival = (held: Held) =>
      held.identifier !== to && (held.entity !== entity || to?.kind === 'rights' || to?.kind === 'xmlID');
    if (!to || to.type === '' || holders.findAll(to).some(isRival)) waiting.add(rename);
    else byTarget.add(to, rename);
  }
  // Links that wait keep their identifier occupied. The loop also meets the renames that it adds.
  for (const { from } of waiting) for (const next of byTarget.findAll(from)) waiting.add(next);
  return waiting;
}

/**
 * Takes the changed identifiers whose links can follow now. One that is blank, or that something else has, stays
 * pending. Those that free each other's way, as in a swap or a renumbering, are taken together.
 */
export function takeRenames(record: PremisRecord): { record: PremisRecord; renames: Rename[] } {
  const pending = record.entities.filter((entity) => entity.formerIdentifiers).flatMap(pendingIn);
  if (pending.length === 0) return { record, renames: [] };
  const holders = holdersIn(record, pending);
  const waiting = waitingAmong(pending, holders);
  if (waiting.size === pending.length) return { record, renames: [] };

  // Links stay with whatever had the old identifier all along, but not with what has only just been given it.
  const justGiven = new Set(pending.map(({ to }) => to));
  const renames: Rename[] = [];
  const taken = new Set<Reference>();
  for (const { from, to } of pending.filter((rename) => !waiting.has(rename))) {
    taken.add(from);
    if (to && holders.findAll(from).every(({ identifier }) => justGiven.has(identifier)))
      renames.push({ from, to });
  }
  const entities = record.entities.map((entity) => {
    if (!entity.formerIdentifiers?.some((from) => taken.has(from))) return entity;
    const left = entity.formerIdentifiers.filter((from) => !taken.has(from));
    return { ...entity, formerIdentifiers: left.length > 0 ? left : undefined };
  });
  return { record: { ...record, entities }, renames };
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
