import { identifierOf, treeOf, type Entity } from '#record/entity.ts';
import type { PlacedValue } from '#record/diff.ts';
import { isBlank } from '#record/xml/characters.ts';
import {
  attributeOf,
  isDeclaration,
  isElement,
  isWritten,
  textOf,
  type Element,
  type XmlNode,
} from '#record/xml/tree.ts';
import { writeAroundSlots } from '#record/xml/write.ts';

/** A node of a whole document, frame and entities alike. An entity is parsed only if it is looked into. */
export class Part {
  /** An element's local name, or `#text` or `#markup`. */
  readonly name: string;
  /** The white space before it. */
  readonly lead: string;
  readonly entity: Entity | undefined;
  private readonly node: XmlNode;
  private readonly entities: readonly Entity[];
  private knownText: string | undefined;
  private knownElement: Element | undefined;

  /** @param entities by key, for the slots of a frame. */
  constructor(node: XmlNode, entities: readonly Entity[], spaceBefore = '') {
    this.node = node;
    this.entities = entities;
    this.name = isElement(node) ? node.local : `#${node.type}`;
    this.lead = spaceBefore + (isElement(node) ? node.lead : '');
    this.entity = isElement(node) && node.slot !== undefined ? entities[node.slot] : undefined;
  }

  get text(): string {
    if (this.entity) return this.entity.text;
    if (!isElement(this.node)) return this.node.raw;
    if (this.knownText === undefined) {
      const { gaps, slots } = writeAroundSlots([{ ...this.node, lead: '' }]);
      this.knownText = gaps.map((gap, at) => gap + (this.entities[slots[at] ?? -1]?.text ?? '')).join('');
    }
    return this.knownText;
  }

  /** Its text without indentation. */
  get gist(): string {
    return this.text.replace(/>\s+</g, '><');
  }

  get element(): Element | undefined {
    if (!isElement(this.node)) return undefined;
    return (this.knownElement ??= this.entity ? treeOf(this.entity) : this.node);
  }

  /** Whether it holds elements and no text of its own. */
  get isContainer(): boolean {
    const { element } = this;
    return element !== undefined && isBlank(textOf(element));
  }

  /** What names it among its siblings whatever else changes: an identifier, its own or that of its one entity. */
  get identity(): string | undefined {
    if (!isElement(this.node)) return undefined;
    const slots = this.entity ? [] : writeAroundSlots([this.node]).slots;
    const isSection = slots.length === 1 && /MD$|^md$|^dmdSec$/.test(this.name);
    const entity = this.entity ?? (isSection ? this.entities[slots[0] ?? -1] : undefined);
    const value = entity ? identifierOf(entity.facts)?.value : attributeOf(this.node, 'ID');
    return value ? `${this.name} ${entity?.facts.name} ${value}` : undefined;
  }

  /** Its children, and the white space after the last. */
  inside(): { parts: Part[]; tail: string } {
    const parts: Part[] = [];
    let space = '';
    for (const node of this.element?.children ?? []) {
      if (node.type === 'text' && isBlank(node.raw)) space += node.raw;
      else if (isWritten(node)) {
        parts.push(new Part(node, this.entities, space));
        space = '';
      }
    }
    return { parts, tail: space + (this.element?.tail ?? '') };
  }

  /** Every value in it, with its path from here and without positions. */
  values(path = this.name): PlacedValue[] {
    const { element } = this;
    if (!element) return [{ path, value: this.text.trim() }];
    const own = element.attributes
      .filter((attribute) => !isDeclaration(attribute))
      .map(({ name, value }) => ({ path: `${path}/@${name}`, value }));
    const text = textOf(element);
    const inner = this.inside()
      .parts.filter(({ name }) => name !== '#text')
      .flatMap((part) => part.values(`${path}/${part.name}`));
    return [...(isBlank(text) ? [] : [{ path, value: text }]), ...own, ...inner];
  }
}
