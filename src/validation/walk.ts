import type { Unit } from '#dictionary/unit.ts';
import { isWritten, offsetOf, type Element, type NodeKey } from '#record/xml/tree.ts';
import type { Finding, Problem } from './problem.ts';

/** An element under inspection, with the way back up to its entity. */
export interface Place {
  readonly element: Element;
  readonly unit: Unit | undefined;
  readonly parent: Place | undefined;
  /** Its position among siblings of the same name, from 1. */
  readonly position: number;
}

export function pathOf({ element, unit, parent, position }: Place): string {
  if (!parent) return '';
  return `${pathOf(parent)}/${element.local}${unit?.repeatable || position > 1 ? `[${position}]` : ''}`;
}

/** Inside an extension, the only field is the extension's own, unless a profile gives it a form. */
function fieldOf(place: Place): NodeKey | undefined {
  if (!place.parent) return undefined;
  const isOpaque = place.parent.unit?.kind === 'xml' && !place.unit?.namespace;
  return fieldOf(place.parent) ?? (isOpaque ? place.parent.element.key : undefined);
}

export function problemAt(place: Place, finding: Finding, attribute?: string): Problem {
  const { severity, source, rule, message, fix } = finding;
  const { key } = place.element;
  const path = pathOf(place) + (attribute ? `/@${attribute}` : '');
  return {
    severity,
    source,
    rule,
    message,
    fix,
    node: fieldOf(place) ?? key,
    attribute,
    path,
    offset: offsetOf(key),
  };
}

/** A problem about a child that is not there, pointed at the blank field that the form shows for it. */
export function problemAtAbsent(place: Place, name: string, finding: Finding): Problem {
  const problem = problemAt(place, finding);
  const blank = place.element.children.find(
    (node) => node.type === 'element' && node.local === name && !isWritten(node),
  );
  const node = fieldOf(place) ?? (blank?.type === 'element' ? blank.key : `${place.element.key}-${name}`);
  return { ...problem, node, path: `${problem.path}/${name}` };
}

/** The places of the children that are written. */
export function placesWithin(parent: Place, unitFor: (child: Element) => Unit | undefined): Place[] {
  const places: Place[] = [];
  // Most containers are small, and counting back is then cheaper than a map.
  const counts = parent.element.children.length > 16 ? new Map<string, number>() : undefined;
  for (const element of parent.element.children) {
    if (element.type !== 'element' || !isWritten(element)) continue;
    let position = 1;
    if (counts) counts.set(element.local, (position += counts.get(element.local) ?? 0));
    else for (const earlier of places) if (earlier.element.local === element.local) position++;
    places.push({ element, unit: unitFor(element), parent, position });
  }
  return places;
}

export function childPlace(places: readonly Place[], name: string): Place | undefined {
  return places.find(({ element }) => element.local === name);
}
