import { isEntityKind, type Category, type EntityKind } from '#dictionary/definition.ts';
import { globalUnit, nearestUnit } from '#dictionary/resolve.ts';
import { labelOf, type Unit } from '#dictionary/unit.ts';
import { versionOfNamespace, type Version } from '#dictionary/versions.ts';
import { categoryOf } from './units.ts';
import { isLookAlike } from './version.ts';
import {
  childNamed,
  eachElement,
  elementsOf,
  isWritten,
  textOf,
  valueAt,
  type Element,
  type NodeKey,
} from './xml/tree.ts';

/** An identifier that an entity has, or one that it links to. */
export interface Reference {
  /** `xmlID` stands for the XML attributes of type ID and IDREF. */
  readonly kind: EntityKind | 'xmlID';
  /** Absent where the unit has no type, as in a version 1 permission. */
  readonly type: string | undefined;
  readonly value: string;
  readonly node: NodeKey;
  readonly path: string;
}

/** What lists, links and counts need to know about an entity, so that they need not parse it. */
export interface Facts {
  /** The element's name: an entity's, or that of a bare unit such as `rightsStatement`. */
  readonly name: string;
  readonly kind: EntityKind | undefined;
  readonly uri: string;
  readonly version: Version;
  readonly category: Category | undefined;
  readonly title: string;
  readonly date: string;
  readonly outcome: string;
  readonly identifiers: readonly Reference[];
  readonly links: readonly Reference[];
  /** The entities that it adds to the file's counts, with any inside its extensions. */
  readonly counted: readonly EntityKind[];
}

export function kindOfName(name: string): EntityKind | undefined {
  if (name === 'rightsStatement' || name === 'permissionStatement') return 'rights';
  return isEntityKind(name) ? name : undefined;
}

/** The elements that hold the type and the value of an identifier or a link. */
export function partsOfReference(element: Element): {
  type: Element | undefined;
  value: Element | undefined;
} {
  let type: Element | undefined;
  let value: Element | undefined;
  for (const node of element.children) {
    if (node.type !== 'element') continue;
    if (node.local.endsWith('Type')) type ??= node;
    else if (node.local.endsWith('Value')) value ??= node;
  }
  return { type, value };
}

function titleOf(root: Element, kind: EntityKind | undefined): string {
  switch (kind) {
    case 'object':
      return valueAt(root, 'originalName') || valueAt(root, 'environmentDesignation', 'environmentName');
    case 'event':
      return valueAt(root, 'eventType');
    case 'agent':
      return valueAt(root, 'agentName');
    case 'rights':
      return valueAt(childNamed(root, 'rightsStatement') ?? root, 'rightsBasis');
    case undefined:
      return labelOf(root.local);
  }
}

const HOLDS_REFERENCES = new WeakMap<Unit, boolean>();

/** Whether a unit's children can matter to facts; most of an object's bulk cannot. */
function isWorthEntering(unit: Unit): boolean {
  let worth = HOLDS_REFERENCES.get(unit);
  if (worth === undefined) {
    const own = unit.identifies ?? unit.linksTo ?? unit.attributes.some(({ datatype }) => datatype === 'ID');
    worth = Boolean(own) || unit.kind === 'xml' || unit.children.some(isWorthEntering);
    HOLDS_REFERENCES.set(unit, worth);
  }
  return worth;
}

export function factsOf(root: Element, rootUnit: Unit, version: Version): Facts {
  const identifiers: Reference[] = [];
  const links: Reference[] = [];
  const counted: EntityKind[] = [];
  if (isEntityKind(root.local) && isLookAlike(root.uri)) counted.push(root.local);

  function noteReference(element: Element, unit: Unit, path: string): void {
    const kind = unit.identifies ?? unit.linksTo;
    if (!kind || kind === 'intellectualEntity') return;
    const parts = unit.kind === 'container' ? partsOfReference(element) : { type: undefined, value: element };
    const value = parts.value && textOf(parts.value).trim();
    if (!parts.value || !value) return;
    const type = unit.kind === 'container' ? (parts.type ? textOf(parts.type).trim() : '') : undefined;
    (unit.identifies ? identifiers : links).push({ kind, type, value, node: parts.value.key, path });
  }

  function noteXmlIds(element: Element, unit: Unit, path: string): void {
    for (const { name, value } of element.attributes) {
      const datatype = unit.attributes.find((attribute) => attribute.name === name)?.datatype;
      const list = datatype === 'ID' ? identifiers : datatype === 'IDREF' ? links : undefined;
      if (value.trim())
        list?.push({ kind: 'xmlID', type: undefined, value: value.trim(), node: element.key, path });
    }
  }

  function visit(element: Element, unit: Unit, path: string): void {
    noteReference(element, unit, path);
    noteXmlIds(element, unit, path);
    if (unit.kind === 'xml') {
      for (const child of elementsOf(element)) {
        eachElement(child, (inner) => {
          if (isEntityKind(inner.local) && versionOfNamespace(inner.uri)) counted.push(inner.local);
          // Validators check PREMIS inside an extension too, so its XML IDs must differ from all others.
          const nested =
            inner.uri === root.uri && inner.attributes.length > 0 && globalUnit(inner.local, version);
          if (nested) noteXmlIds(inner, nested, path);
        });
      }
    }
    if (unit.identifies || unit.linksTo) return;
    const seen: number[] = [];
    for (const node of element.children) {
      if (node.type !== 'element' || !isWritten(node)) continue;
      const child = unit.child.get(node.local) ?? misplacedReference(unit, node.local);
      if (!child || !isWorthEntering(child)) continue;
      const position = (seen[child.rank] = (seen[child.rank] ?? 0) + 1);
      visit(node, child, `${path}/${child.repeatable ? `${node.local}[${position}]` : node.local}`);
    }
  }

  visit(root, rootUnit, '');
  const kind = kindOfName(root.local);
  return {
    name: root.local,
    kind,
    uri: root.uri,
    version,
    category: categoryOf(root, rootUnit),
    title: titleOf(root, kind),
    date: kind === 'event' ? valueAt(root, 'eventDateTime') : '',
    outcome: kind === 'event' ? valueAt(root, 'eventOutcomeInformation', 'eventOutcome') : '',
    identifiers,
    links,
    counted,
  };
}

/** A link under an old name or in the wrong entity is still a link, and must follow a rename. */
function misplacedReference(parent: Unit, name: string): Unit | undefined {
  const unit = nearestUnit(name, parent.version);
  return unit?.linksTo ? unit : undefined;
}
