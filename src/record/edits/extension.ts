import { ReadError } from '#record/read-error.ts';
import { lastLineOf, rekeyed, textNode } from '#record/xml/change.ts';
import { normaliseLineEnds, type GeneralEntities } from '#record/xml/characters.ts';
import { parseXml } from '#record/xml/parse.ts';
import { isElement, textOf, type Element, type Scope, type XmlNode } from '#record/xml/tree.ts';
import { innerXml } from '#record/xml/write.ts';

function holdsOnlyText(element: Element): boolean {
  return element.children.every((node) => node.type === 'text');
}

/** What an extension's field shows. Text that is not yet well-formed XML is held, and shown, as plain text. */
export function extensionText(element: Element): string {
  return holdsOnlyText(element) ? textOf(element) : normaliseLineEnds(innerXml(element));
}

export function parseExtension(
  xml: string,
  scope: Scope,
  entities?: GeneralEntities,
): readonly XmlNode[] | ReadError {
  try {
    return parseXml(xml, { fragment: true, scope, entities }).nodes;
  } catch (error) {
    if (error instanceof ReadError) return error;
    throw error;
  }
}

/** Sets an extension's content. What does not parse is kept as text, so that half-typed work can be saved. */
export function withExtension(element: Element, xml: string, entities: GeneralEntities): Element {
  const newline = lastLineOf(element.lead).startsWith('\r') ? '\r\n' : '\n';
  const nodes = parseExtension(xml.replaceAll('\n', newline), element.scope, entities);
  if (nodes instanceof ReadError || nodes.every((node) => node.type === 'text')) {
    return { ...element, children: xml ? [textNode(xml, newline)] : [], tail: '' };
  }
  const children = nodes.map((node, index) =>
    isElement(node) ? rekeyed(node, `${element.key}-x${index}`) : node,
  );
  return { ...element, children, tail: '' };
}
