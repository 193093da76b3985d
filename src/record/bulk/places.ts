import { CSH_NAMESPACE } from '#dictionary/profiles/built-in.ts';
import type { Unit } from '#dictionary/unit.ts';
import { formTreeOf } from '#record/edits/fields.ts';
import { unitOf, type Entity } from '#record/entity.ts';
import { unitOfChild } from '#record/units.ts';
import { childNamed, elementsOf, isElement, isWritten, textOf, type Element } from '#record/xml/tree.ts';

/** As far down a column's path as an entity goes, along one branch. */
export interface Place {
  readonly element: Element;
  readonly unit: Unit | undefined;
  /** The names still to go. With none, the element is the column's own. */
  readonly rest: readonly string[];
}

/** A statement that stands alone, as in METS, has the columns of a rights entity. */
export function stepsOf({ facts }: Entity, column: string): string[] {
  const steps = column.split('/');
  return steps[0] === facts.name ? steps.slice(1) : steps;
}

/** What a CSH document holds besides PREMIS rides in a property that is not one of the object's own. */
function isCarrier(element: Element): boolean {
  if (element.local !== 'significantProperties') return false;
  const [only, other] = elementsOf(element);
  return other === undefined && childNamed(only, 'document')?.uri === CSH_NAMESPACE;
}

function placesBelow(element: Element, unit: Unit | undefined, steps: readonly string[]): Place[] {
  const [name, ...rest] = steps;
  if (name === undefined) return [{ element, unit, rest }];
  const named = element.children
    .filter(isElement)
    .filter((child) => child.local === name || unit?.child.get(child.local)?.narrowing?.spellingOf === name)
    .filter((child) => !isCarrier(child));
  const written = named.filter(isWritten);
  const children = written.length > 0 ? written : named.slice(0, 1);
  if (children.length === 0) return [{ element, unit, rest: steps }];
  return children.flatMap((child) => placesBelow(child, unitOfChild(unit, child), rest));
}

/** Every place where an entity has these steps' value or could be given it, in the order of the file. */
export function placesIn(entity: Entity, steps: readonly string[]): Place[] {
  return placesBelow(formTreeOf(entity), unitOf(entity), steps);
}

export function isFilled({ element, rest }: Place): boolean {
  return rest.length === 0 && textOf(element).trim() !== '';
}
