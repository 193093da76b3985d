import type { Category } from '#dictionary/definition.ts';
import type { Unit } from '#dictionary/unit.ts';
import { categoryNamed } from '#record/units.ts';
import { textNode } from '#record/xml/change.ts';
import { escapeAttribute, isBlank } from '#record/xml/characters.ts';
import { BASE_SCOPE } from '#record/xml/parse.ts';
import { textOf, type Attribute, type Element, type XmlNode } from '#record/xml/tree.ts';
import { outerXml } from '#record/xml/write.ts';

/**
 * A PREMIS element on its way between versions. Only its local name counts, as the writer gives it prefix,
 * namespace and indentation; its attributes have their dictionary names. Any element below it that is not a
 * part is foreign, and is written as it was found.
 */
export interface Part extends Element {
  /** Where it stood in the source; for a new part, where its cause did. */
  readonly path: string;
  readonly sourceUnit: Unit | undefined;
  /** The source's own schema had no place for it either, so it is carried for a person to repair. */
  readonly isStray: boolean;
  /** Set where it and all below it stay in the source's namespace, inside an extension. */
  readonly keptNamespace?: string;
}

type Content = string | XmlNode | undefined | readonly Content[];

export function isPart(node: XmlNode): node is Part {
  return 'path' in node;
}

export function isForeign(node: XmlNode): boolean {
  return node.type === 'element' && !isPart(node);
}

export function isWording(node: XmlNode): boolean {
  return node.type === 'text' && !isBlank(node.value);
}

export function hasContent(part: Part): boolean {
  return part.children.some((node) => node.type === 'element' || isWording(node));
}

function nodesOf(content: Content): XmlNode[] {
  if (content === undefined) return [];
  if (typeof content === 'string') return [textNode(content)];
  return 'type' in content ? [content] : content.flatMap(nodesOf);
}

export function made(local: string, cause: Pick<Part, 'path'>, ...content: Content[]): Part {
  return {
    type: 'element',
    key: '',
    name: local,
    local,
    uri: '',
    scope: BASE_SCOPE,
    attributes: [],
    children: nodesOf(content),
    lead: '',
    tagEnd: '>',
    tail: '',
    endTag: '',
    transient: false,
    slot: undefined,
    path: cause.path,
    sourceUnit: undefined,
    isStray: false,
  };
}

export function holding(part: Part, ...content: Content[]): Part {
  return { ...part, children: nodesOf(content) };
}

export function renamed(part: Part, local: string): Part {
  return { ...part, local };
}

/** Renames an identifier together with the type and value that are named after it. */
export function restemmed(part: Part, local: string): Part {
  const children = part.children.map((node) =>
    isPart(node) && node.local.startsWith(part.local)
      ? renamed(node, local + node.local.slice(part.local.length))
      : node,
  );
  return { ...part, local, children };
}

export function madeIdentifier(stem: string, cause: Pick<Part, 'path'>, type: string, value: string): Part {
  return made(stem, cause, made(`${stem}Type`, cause, type), made(`${stem}Value`, cause, value));
}

export function partsOf(parent: Part, ...names: string[]): Part[] {
  return parent.children.filter(
    (node): node is Part => isPart(node) && (names.length === 0 || names.includes(node.local)),
  );
}

export function partOf(parent: Part, name: string): Part | undefined {
  return parent.children.find((node): node is Part => isPart(node) && node.local === name);
}

/** Every child under another name. */
export function partsAs(parent: Part, name: string, newName: string): Part[] {
  return partsOf(parent, name).map((part) => renamed(part, newName));
}

export function allBut(parent: Part, ...names: string[]): XmlNode[] {
  return parent.children.filter((node) => !isPart(node) || !names.includes(node.local));
}

/** Replaces each child of this name by any number of nodes. Without such a child, the parent is returned. */
export function replacing(parent: Part, name: string, replace: (part: Part) => Content): Part {
  if (!partOf(parent, name)) return parent;
  return holding(
    parent,
    parent.children.map((node) => (isPart(node) && node.local === name ? replace(node) : node)),
  );
}

export function attribute(name: string, value: string): Attribute {
  return { name, value, raw: ` ${name}="${escapeAttribute(value)}"` };
}

export function attributeIn(part: Part, name: string): Attribute | undefined {
  return part.attributes.find((candidate) => candidate.name === name);
}

export function categoryIn(part: Part): Category | undefined {
  return part.local === 'object' ? categoryNamed(attributeIn(part, 'xsi:type')?.value.trim()) : undefined;
}

export function withCategory(object: Part, category: Category): Part {
  const others = object.attributes.filter(({ name }) => name !== 'xsi:type');
  return { ...object, attributes: [attribute('xsi:type', category), ...others] };
}

export function wordingOf(part: Element | undefined): string {
  return part ? textOf(part).trim() : '';
}

/** Comments and processing instructions, other than those inside foreign content. */
export function commentsIn(part: Part): XmlNode[] {
  return part.children.flatMap((node) =>
    isPart(node) ? commentsIn(node) : node.type === 'markup' ? node : [],
  );
}

/** The same for parts that say the same, whatever their comments, indentation and prefixes. */
export function signatureOf(part: Part): string {
  const attributes = part.attributes.map(({ name, value }) => `${name}=${value}`).toSorted();
  const elements = part.children.map((node) => {
    if (isPart(node)) return signatureOf(node);
    return node.type === 'element' ? node.uri + outerXml(node).replace(/>\s*\n\s*</g, '><') : '';
  });
  return `${[part.local, ...attributes, wordingOf(part)].join('\0')}\u0001${elements.join('')}\u0002`;
}
