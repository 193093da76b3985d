import type { Category } from '#dictionary/definition.ts';
import { isAsked, isHidden } from '#dictionary/profiles/narrowing.ts';
import { appliesTo, takesAttribute, type Unit } from '#dictionary/unit.ts';
import { blankFor } from '#record/forms.ts';
import { rankIn } from '#record/units.ts';
import { withAttribute, withChild, withText } from '#record/xml/change.ts';
import { isElement, isWritten, type Element } from '#record/xml/tree.ts';

function withDefaultValue(element: Element, unit: Unit): Element {
  const text = unit.narrowing?.rule.default;
  if (!text || element.children.length > 0) return element;
  const source = takesAttribute(unit, 'valueURI')
    ? unit.terms.find(({ label }) => label === text)?.source
    : {};
  return Object.entries({ ...source }).reduce(
    (changed, [name, value]) => withAttribute(changed, name, String(value)),
    withText(element, text),
  );
}

/**
 * Fills a new element with its profile's defaults, around any values that it has. An optional container is not
 * made for the sake of a default, as its other fields would then be missing.
 */
export function withDefaults(
  element: Element,
  unit: Unit,
  category: Category | undefined,
  step: string,
): Element {
  if (!unit.narrowing) return element;
  if (unit.kind !== 'container') return withDefaultValue(element, unit);
  const children = element.children.map((node) => {
    const child = isElement(node) ? unit.child.get(node.local) : undefined;
    return child && isElement(node) ? withDefaults(node, child, category, step) : node;
  });
  let result: Element = { ...element, children };
  for (const child of unit.children) {
    if (child.kind === 'category' || !appliesTo(child, category) || isHidden(child, category)) continue;
    if (child.kind === 'container' && !isAsked(child, category)) continue;
    if (children.some((node) => isElement(node) && node.local === child.name)) continue;
    const filled = withDefaults(blankFor(result, child, step), child, category, step);
    if (isWritten(filled)) result = withChild(result, filled, rankIn(unit));
  }
  return result;
}
