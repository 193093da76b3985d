import { takesAttribute } from '#dictionary/unit.ts';
import { NAMESPACES, XLINK, XSI, type Version } from '#dictionary/versions.ts';
import type { Style } from '#record/draft.ts';
import { unitNamed } from '#record/entity.ts';
import { withDeclaration } from '#record/xml/change.ts';
import { escapeAttribute } from '#record/xml/characters.ts';
import {
  attributeOf,
  eachElement,
  localOf,
  prefixFor,
  prefixOf,
  qualified,
  type Element,
  type Scope,
} from '#record/xml/tree.ts';
import { outerXml } from '#record/xml/write.ts';
import { schemaLocationOf } from './attributes.ts';
import { attribute, attributeIn, categoryIn, isPart, isWording, type Part } from './part.ts';

const PREFIXES = new Map([
  ['xsi', XSI],
  ['xlink', XLINK],
]);

function usesDefaultNamespace(root: Element): boolean {
  let isUsed = false;
  eachElement(root, (element) => {
    const type = element.attributes.length > 0 ? attributeOf(element, 'type', XSI) : undefined;
    const hasBareName = !prefixOf(element.name) || (type !== undefined && !prefixOf(type));
    isUsed ||= hasBareName && element.scope.get('') === root.scope.get('');
  });
  return isUsed;
}

/**
 * An element as it was found, declaring those inherited namespaces that its new place binds otherwise or not
 * at all. A prefix may be used in a value too, so any mention of it counts.
 */
export function writeVerbatim(element: Element, scope: Scope, xml = outerXml(element)): string {
  let declared = element;
  for (const prefix of new Set(['', ...element.scope.keys()])) {
    const uri = element.scope.get(prefix) ?? '';
    if (uri === (scope.get(prefix) ?? '')) continue;
    const name = prefix ? `xmlns:${prefix}` : 'xmlns';
    if (element.attributes.some((own) => own.name === name)) continue;
    if (prefix ? xml.includes(`${prefix}:`) : usesDefaultNamespace(element))
      declared = withDeclaration(declared, prefix, uri);
  }
  return declared === element ? xml : outerXml(declared);
}

/** The attributes of a start tag, with the declarations that they and its name need. */
function writeAttributes(
  part: Part,
  uri: string,
  prefix: string,
  outer: Scope,
): [text: string, scope: Scope] {
  let scope = outer;
  let declarations = '';
  function declare(name: string, namespace: string): string {
    declarations += ` ${name ? `xmlns:${name}` : 'xmlns'}="${escapeAttribute(namespace)}"`;
    scope = new Map(scope).set(name, namespace);
    return name;
  }
  function bound(namespace: string, preferred: string): string {
    let free = preferred;
    for (let number = 2; scope.has(free); number++) free = preferred + number;
    return prefixFor(scope, namespace) ?? declare(free, namespace);
  }
  function typeName(value: string): string {
    const category = categoryIn(part);
    const namespace = part.scope.get(prefixOf(value.trim()));
    if (category || namespace === part.uri) return qualified(prefix, category ?? localOf(value.trim()));
    return namespace
      ? qualified(bound(namespace, prefixOf(value.trim()) || 'type'), localOf(value.trim()))
      : value;
  }
  function attributeName(name: string): string {
    const [, spelt, local] = /^\{(.*)\}(.+)$/.exec(name) ?? [];
    if (spelt && local) return qualified(bound(spelt, 'other'), local);
    const own = prefixOf(name);
    return own ? qualified(bound(PREFIXES.get(own) ?? part.scope.get(own) ?? '', own), localOf(name)) : name;
  }

  if ((scope.get(prefix) ?? '') !== uri) declare(prefix, uri);
  let written = '';
  for (const { name, value } of part.attributes)
    written += ` ${attributeName(name)}="${escapeAttribute(name === 'xsi:type' ? typeName(value) : value)}"`;
  return [declarations + written, scope];
}

function write(part: Part, outerUri: string, style: Style): string {
  const uri = part.keptNamespace ?? outerUri;
  const prefix = uri ? style.prefix : '';
  const name = qualified(prefix, part.local);
  const isPlain = part.attributes.length === 0 && style.scope.get(prefix) === uri;
  const [attributes, scope] = isPlain ? ['', style.scope] : writeAttributes(part, uri, prefix, style.scope);
  if (part.children.length === 0) return `<${name}${attributes}/>`;

  // Indentation would become part of any text that it stood beside.
  const isIndented = part.children.some(({ type }) => type === 'element') && !part.children.some(isWording);
  const lead = isIndented && style.lead ? style.lead + style.step : '';
  const inner = { prefix, scope, lead, step: style.step };
  // Joined rather than added up, which would keep every small piece alive until the record is written.
  const pieces = ['<', name, attributes, '>'];
  for (const node of part.children) {
    if (node.type === 'element')
      pieces.push(
        isIndented ? lead : node.lead,
        isPart(node) ? write(node, uri, inner) : writeVerbatim(node, scope),
      );
    else if (node.type === 'markup' || !isIndented) pieces.push(lead, node.raw);
  }
  pieces.push(isIndented ? style.lead : '', '</', name, '>');
  return pieces.join('');
}

/** For a part that no `premis` container speaks for. */
export function statingVersion(part: Part, version: Version): Part {
  const takesVersion = takesAttribute(unitNamed(part.local, version), 'version');
  // The versions from 2.0 to 2.3 share a namespace, so a unit without the attribute has only its schema to tell.
  if (!takesVersion && !version.startsWith('2.')) return part;
  const stated = takesVersion
    ? attribute('version', version)
    : attribute('xsi:schemaLocation', schemaLocationOf(version));
  return attributeIn(part, stated.name) ? part : { ...part, attributes: [...part.attributes, stated] };
}

export function writePart(part: Part, version: Version, style: Style): string {
  return write(part, NAMESPACES[version], style);
}
