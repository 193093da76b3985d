import { CATEGORIES, type Category } from '#dictionary/definition.ts';
import { nearestUnit } from '#dictionary/resolve.ts';
import type { Unit } from '#dictionary/unit.ts';
import { XLINK, XSI } from '#dictionary/versions.ts';
import { spellingKey } from '#dictionary/vocabularies.ts';
import { formOf } from './forms.ts';
import {
  attributeOf,
  localOf,
  namespaceOfAttribute,
  valueAt,
  type Attribute,
  type Element,
} from './xml/tree.ts';

/**
 * The unit that a child element stands for, even where it is misplaced or from another version. Given the
 * entity's tree, a form in an extension comes with the obligations that the entity's values give it.
 */
export function unitOfChild(
  parent: Unit | undefined,
  child: Element,
  entityTree?: Element,
): Unit | undefined {
  if (!parent) return undefined;
  if (parent.kind === 'xml') return formOf(parent, child, entityTree);
  if (parent.namespace) return child.uri === parent.namespace ? parent.child.get(child.local) : undefined;
  const unit = parent.child.get(child.local) ?? nearestUnit(child.local, parent.version);
  // Where the category belongs in xsi:type, an element of that name is a leftover from version 1.
  return unit?.kind === 'category' ? nearestUnit(child.local, '1.1') : unit;
}

/** The unit of the last element of a trail that starts at an entity. */
export function unitAlong(root: Unit, trail: readonly Element[]): Unit | undefined {
  return trail.slice(1).reduce<Unit | undefined>((unit, child) => unitOfChild(unit, child, trail[0]), root);
}

export function rankIn(unit: Unit | undefined): (child: Element) => number | undefined {
  return (child) => unit?.child.get(child.local)?.rank;
}

export function categoryNamed(text: string | undefined): Category | undefined {
  if (!text) return undefined;
  const key = spellingKey(localOf(text));
  return CATEGORIES.find((category) => category.toLowerCase() === key);
}

export function categoryOf(element: Element, unit: Unit): Category | undefined {
  if (unit.name !== 'object') return undefined;
  const stated =
    unit.version >= '2.0' ? attributeOf(element, 'type', XSI) : valueAt(element, 'objectCategory');
  return categoryNamed(stated);
}

/** An attribute's name as the dictionary spells it, whatever prefix the file uses. */
export function dictionaryName(element: Element, attribute: Attribute): string {
  const uri = namespaceOfAttribute(element, attribute);
  if (uri === XLINK) return `xlink:${localOf(attribute.name)}`;
  if (uri === XSI) return `xsi:${localOf(attribute.name)}`;
  return /^(xlink|xsi):/.test(attribute.name) ? `{${uri}}${localOf(attribute.name)}` : attribute.name;
}

export function attributeNamed(element: Element, name: string): Attribute | undefined {
  return element.attributes.find((attribute) => dictionaryName(element, attribute) === name);
}
