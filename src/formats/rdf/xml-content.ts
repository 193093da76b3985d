import { escapeAttribute } from '#record/xml/characters.ts';
import type { Element, XmlNode } from '#record/xml/tree.ts';
import { outerXml, writeXml } from '#record/xml/write.ts';

const hasUnprefixed = ({ name, local, children }: Element): boolean =>
  name === local || children.some((node) => node.type === 'element' && hasUnprefixed(node));

function withDeclarations(element: Element): string {
  const xml = outerXml(element);
  const declare = (name: string, uri: string) =>
    element.attributes.some((attribute) => attribute.name === name)
      ? ''
      : ` ${name}="${escapeAttribute(uri)}"`;
  // A prefix may be used in a value, as by xsi:type, so any mention counts.
  const needsDefault = hasUnprefixed(element) || xml.includes(':type=');
  let declarations = needsDefault ? declare('xmlns', element.scope.get('') ?? '') : '';
  for (const [prefix, uri] of element.scope)
    if (prefix && prefix !== 'xml' && xml.includes(`${prefix}:`))
      declarations += declare(`xmlns:${prefix}`, uri);
  return declarations ? `<${element.name}${declarations}${xml.slice(element.name.length + 1)}` : xml;
}

/** XML content that means the same wherever it is put, since it declares every namespace that it uses. */
export function selfContained(nodes: readonly XmlNode[]): string {
  return nodes
    .map((node) => (node.type === 'element' ? node.lead + withDeclarations(node) : writeXml([node])))
    .join('');
}
