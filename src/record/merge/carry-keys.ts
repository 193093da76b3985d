import { treeOf, withTree, type Entity } from '#record/entity.ts';
import type { PremisRecord } from '#record/record.ts';
import { isElement, type Element, type NodeKey } from '#record/xml/tree.ts';
import { align } from './align.ts';
import { Part } from './part.ts';

/** Rises with each node that is new to a form, so that no key is given twice. */
let serial = 0;

function grafted(old: Part | undefined, now: Part, element: Element, parentKey: NodeKey): Element {
  const key = old?.element?.key ?? `${parentKey}~${++serial}`;
  const { parts } = now.inside();
  const origins = new Map(Array.from(align(old?.inside().parts ?? [], parts), ([from, to]) => [to, from]));
  const partOf = new Map(parts.map((part) => [part.element, part]));
  const children = element.children.map((node) => {
    const part = isElement(node) ? partOf.get(node) : undefined;
    return part && isElement(node) ? grafted(origins.get(part), part, node, key) : node;
  });
  return { ...element, key, children };
}

function withNodeKeys(old: Entity, now: Entity): Entity {
  const tree = treeOf(now);
  return withTree(now, grafted(new Part(treeOf(old), []), new Part(tree, []), tree, 0));
}

/** Stands for each entity in a list of siblings, which is all that `align` needs. */
function partsOf({ entities }: PremisRecord, model: Element): Part[] {
  const byKey: Entity[] = [];
  for (const entity of entities) byKey[entity.key] = entity;
  return entities.map(({ key, facts }) => new Part({ ...model, local: facts.name, slot: key }, byKey));
}

/**
 * A record that was read afresh, with the keys that its entities and their units had in an earlier state.
 * A form that shows the one can then show the other without losing its place.
 */
export function withKeysOf(earlier: PremisRecord, fresh: PremisRecord): PremisRecord {
  const first = fresh.entities[0];
  if (!first) return fresh;
  const model = treeOf(first);
  const pairs = align(partsOf(earlier, model), partsOf(fresh, model));
  const origins = new Map(Array.from(pairs, ([old, now]) => [now.entity, old.entity]));
  let highest = earlier.entities.reduce((most, { key }) => Math.max(most, key), -1);
  const keys = new Map(fresh.entities.map((entity) => [entity.key, origins.get(entity)?.key ?? ++highest]));
  const keyOf = (key: number) => keys.get(key) ?? key;
  const entities = fresh.entities.map((entity) => {
    const twinOf = entity.twinOf === undefined ? undefined : keyOf(entity.twinOf);
    const now = { ...entity, key: keyOf(entity.key), twinOf };
    const old = origins.get(entity);
    if (!old) return now;
    const isSame = old.text === now.text && old.twinOf === twinOf && old.facts.uri === now.facts.uri;
    return isSame ? old : withNodeKeys(old, now);
  });
  const implied = Array.from(
    fresh.frame.impliedLinks,
    ([key, objects]) => [keyOf(key), objects.map(keyOf)] as const,
  );
  return { frame: { ...fresh.frame, impliedLinks: new Map(implied) }, entities };
}
