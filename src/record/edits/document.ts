import { dictionaryOf, nearestUnit } from '#dictionary/resolve.ts';
import { NAMESPACES, XSI, type Version } from '#dictionary/versions.ts';
import { frameTree } from '#record/frame.ts';
import { recordText, type PremisRecord } from '#record/record.ts';
import { rankIn } from '#record/units.ts';
import { versionOf } from '#record/version.ts';
import { mapElements, withAttribute, withChildrenSorted, withDeclaration } from '#record/xml/change.ts';
import { lateDeclarationIn } from '#record/xml/markup.ts';
import { parseXml } from '#record/xml/parse.ts';
import {
  findAttribute,
  isDeclaration,
  isElement,
  offsetOf,
  prefixOf,
  type Element,
} from '#record/xml/tree.ts';
import { writeXml } from '#record/xml/write.ts';

/** A change outside the entities, or to how they are read. The record is read again afterwards. */
export type DocumentEdit =
  | { readonly type: 'sort-entities' }
  | { readonly type: 'state-version' }
  | { readonly type: 'set-namespace'; readonly from: string; readonly version: Version }
  | { readonly type: 'declare-prefix'; readonly prefix: string; readonly uri: string }
  | { readonly type: 'move-declaration' }
  | { readonly type: 'declare-encoding'; readonly label: string };

export function withDeclaredEncoding(text: string, label: string): string {
  const declaration = /<\?xml\s[^>]*\?>/.exec(
    text.slice(0, lateDeclarationIn(text)?.end ?? text.indexOf('>') + 1),
  );
  if (!declaration)
    return `<?xml version="1.0" encoding="${label}"?>${/\r?\n/.exec(text)?.[0] ?? '\n'}${text}`;
  const [old] = declaration;
  const changed = /\sencoding\s*=/.test(old)
    ? old.replace(/(\sencoding\s*=\s*["'])[^"']*/, `$1${label}`)
    : old.replace(/(version\s*=\s*(["'])[^"']*\2)/, `$1 encoding=$2${label}$2`);
  return text.slice(0, declaration.index) + changed + text.slice(declaration.index + old.length);
}

function withDeclarationFirst(text: string): string {
  const late = lateDeclarationIn(text);
  if (!late) return text;
  const before = text.slice(0, late.start).trimStart();
  return text.slice(late.start, late.end) + (before && `\n${before.trimEnd()}`) + text.slice(late.end);
}

/** A misspelt namespace is corrected wherever it is declared. */
function withNamespaceRespelt(element: Element, from: string, to: string): Element {
  const declarations = element.attributes.filter(
    (attribute) => isDeclaration(attribute) && attribute.value === from,
  );
  const respelt = declarations.reduce((changed, { name }) => withAttribute(changed, name, to), element);
  const location = findAttribute(element, 'schemaLocation', XSI);
  if (!location) return respelt;
  const parts = location.value.split(/(\s+)/);
  return withAttribute(respelt, location.name, parts.map((part) => (part === from ? to : part)).join(''));
}

/** PREMIS that lacks a namespace of its own is given one; its extensions keep the one they had. */
function withNamespaceGiven(
  element: Element,
  from: string,
  to: string,
  isStart: (element: Element) => boolean,
  inside = false,
): Element {
  const prefix = prefixOf(element.name);
  const starts = !inside && element.uri === from && isStart(element);
  const holdsForeign = (inside || starts) && nearestUnit(element.local, '3.0')?.kind === 'xml';
  const children = element.children.map((node) => {
    if (!isElement(node)) return node;
    if (!holdsForeign) return withNamespaceGiven(node, from, to, isStart, inside || starts);
    const declaresItself = node.attributes.some(
      ({ name }) => name === (prefix ? `xmlns:${prefix}` : 'xmlns'),
    );
    return declaresItself ? node : withDeclaration(node, prefix, from);
  });
  const changed = { ...element, children };
  if (starts) return withDeclaration(changed, prefix, to);
  return inside ? withNamespaceRespelt(changed, from, to) : changed;
}

function editRoot(root: Element, edit: DocumentEdit, entityOffsets: ReadonlySet<number>): Element {
  const inContainers = (change: (container: Element, version: Version) => Element) =>
    mapElements(root, (element) =>
      element.local === 'premis' ? change(element, versionOf(element, [root])) : element,
    );
  switch (edit.type) {
    case 'sort-entities':
      return inContainers((container, version) =>
        withChildrenSorted(container, rankIn(dictionaryOf(version).root)),
      );
    case 'state-version':
      return inContainers((container, version) =>
        withAttribute(container, 'version', version === '1.0' ? undefined : version),
      );
    case 'declare-prefix':
      return withDeclaration(root, edit.prefix, edit.uri);
    case 'set-namespace': {
      const to = NAMESPACES[edit.version];
      if (/premis/i.test(edit.from))
        return mapElements(root, (element) => withNamespaceRespelt(element, edit.from, to));
      return withNamespaceGiven(
        root,
        edit.from,
        to,
        (element) => element.local === 'premis' || entityOffsets.has(offsetOf(element.key)),
      );
    }
    case 'move-declaration':
    case 'declare-encoding':
      return root;
  }
}

/** The record's text after these edits. */
export function editDocument(record: PremisRecord, edits: readonly DocumentEdit[]): string {
  const entityOffsets = new Set<number>();
  let offset = 0;
  record.entities.forEach((entity, index) => {
    offset += record.frame.gaps[index]?.length ?? 0;
    entityOffsets.add(offset);
    offset += entity.text.length;
  });
  const { nodes, root } = frameTree(parseXml(recordText(record), { scope: record.frame.scope }).nodes);
  const changed = edits.reduce((current, edit) => editRoot(current, edit, entityOffsets), root);
  let text = writeXml(nodes.map((node) => (node === root ? changed : node)));
  for (const edit of edits) {
    if (edit.type === 'move-declaration') text = withDeclarationFirst(text);
    if (edit.type === 'declare-encoding') text = withDeclaredEncoding(text, edit.label);
  }
  return text;
}
