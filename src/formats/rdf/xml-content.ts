import { escapeAttribute } from '#record/xml/characters.ts';
import { eachElement, prefixOf, type Element, type XmlNode } from '#record/xml/tree.ts';
import { outerXml, writeXml } from '#record/xml/write.ts';

function withDeclarations(element: Element): string {
  const xml = outerXml(element);
  let needsDefault = xml.includes(':type=');
  eachElement(element, ({ name }) => (needsDefault ||= prefixOf(name) === ''));
  let declarations = '';
  for (const [prefix, uri] of new Map([['', ''], ...element.scope])) {
    const name = prefix ? `xmlns:${prefix}` : 'xmlns';
    // A prefix may be used in a value, as by xsi:type, so any mention counts.
    const isNeeded = prefix ? prefix !== 'xml' && xml.includes(`${prefix}:`) : needsDefault;
    if (isNeeded && !element.attributes.some((attribute) => attribute.name === name))
      declarations += ` ${name}="${escapeAttribute(uri)}"`;
  }
  return `<${element.name}${declarations}${xml.slice(element.name.length + 1)}`;
}

/** XML content that means the same wherever it is put, since it declares every namespace that it uses. */
export function selfContained(nodes: readonly XmlNode[]): string {
  return nodes
    .map((node) => (node.type === 'element' ? node.lead + withDeclarations(node) : writeXml([node])))
    .join('');
}
