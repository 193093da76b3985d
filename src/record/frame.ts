import type { Entity } from './entity.ts';
import { impliedLinksIn } from './mets.ts';
import type { PremisRecord } from './record.ts';
import { parseXml } from './xml/parse.ts';
import { isElement, offsetOf, type Element, type XmlNode } from './xml/tree.ts';
import { writeAroundSlots } from './xml/write.ts';

/** A frame as a tree, in which each entity is an empty element with a `slot`. */
export interface FrameTree {
  readonly nodes: readonly XmlNode[];
  readonly root: Element;
}

export function frameTree(nodes: readonly XmlNode[]): FrameTree {
  const root = nodes.find(isElement);
  if (!root) throw new Error('A document has a root element.');
  return { nodes, root };
}

const NONE: readonly never[] = [];

export function slotFor(element: Element, entity: Entity): Element {
  const { name: local, uri } = entity.facts;
  return { ...element, local, uri, attributes: NONE, children: NONE, transient: false, slot: entity.key };
}

const MARK = '<_/>';

export function parseFrame({ frame, entities }: PremisRecord): FrameTree {
  const entityAt = new Map<number, Entity>();
  let offset = 0;
  entities.forEach((entity, index) => {
    offset += frame.gaps[index]?.length ?? 0;
    entityAt.set(offset, entity);
    offset += MARK.length;
  });
  const onClose = (element: Element) => {
    const entity = entityAt.get(offsetOf(element.key));
    return entity ? slotFor(element, entity) : element;
  };
  return frameTree(parseXml(frame.gaps.join(MARK), { scope: frame.scope, onClose }).nodes);
}

/** The record with a new root for its frame. Its entities are those whose slots remain, in their order. */
export function withFrameRoot(
  record: PremisRecord,
  old: FrameTree,
  root: Element,
  added: readonly Entity[] = [],
): PremisRecord {
  const { gaps, slots } = writeAroundSlots(old.nodes.map((node) => (node === old.root ? root : node)));
  // Keys are small whole numbers, and an array is several times quicker to fill than a map.
  const byKey: Entity[] = [];
  for (const entity of record.entities.concat(added)) byKey[entity.key] = entity;
  return {
    frame: { ...record.frame, gaps, rootName: root.local, impliedLinks: impliedLinksIn(root) },
    entities: slots.map((key) => byKey[key]).filter((entity) => entity !== undefined),
  };
}
