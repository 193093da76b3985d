import type { Category } from '#dictionary/definition.ts';
import { renamedChild, versionsWith } from '#dictionary/resolve.ts';
import { appliesTo, isDemanded, labelOf, type Unit } from '#dictionary/unit.ts';
import { isLookAlike } from '#record/version.ts';
import { isBlank } from '#record/xml/characters.ts';
import { elementsOf, isDeclaration, textOf, type Element } from '#record/xml/tree.ts';
import { categoryFix, categoryLabel } from './category.ts';
import { error, fixBy, oneOf, quoted, withArticle, type Finding, type Fix, type Problem } from './problem.ts';
import { problemAt, problemAtAbsent, type Place } from './walk.ts';

const lower = (unit: Unit) => unit.label.toLowerCase();

/** Whether nothing at all would be lost with this element: no value, attribute, comment or foreign element. */
export function isEmpty(element: Element): boolean {
  if (element.slot !== undefined || !element.attributes.every(isDeclaration)) return false;
  return element.children.every((node) => {
    if (node.type === 'element')
      return node.uri === element.uri && versionsWith(node.local).length > 0 && isEmpty(node);
    return node.type === 'text' && isBlank(node.value);
  });
}

/** Removes the nearest optional element around this one, provided that it is wholly empty. */
export function emptyFix(place: Place): Fix | undefined {
  const { element, unit, parent } = place;
  if (!parent || !isEmpty(element)) return undefined;
  const isLastChoice =
    parent.unit?.needsOne.includes(element.local) && elementsOf(parent.element).every(isEmpty);
  if ((unit?.required && place.position === 1) || isLastChoice) return emptyFix(parent);
  return fixBy(`Remove the empty ${labelOf(element.local).toLowerCase()}`, {
    type: 'remove',
    node: element.key,
  });
}

/** Why a child that its container does not know is there, and how to mend that where it is plain. */
export function explainStranger(place: Place, parent: Unit): Finding {
  const { element } = place;
  const { key: node, local } = element;
  const label = labelOf(local);
  if (parent.child.get(local)?.kind === 'category' && place.parent) {
    const message = `PREMIS ${parent.version} records the category on the object itself, not as a separate value.`;
    return error('schema', 'old-name', message, categoryFix(place.parent.element, parent));
  }
  const meant = renamedChild(parent, local);
  const isPremis = element.uri === place.parent?.element.uri || isLookAlike(element.uri);
  if (meant && isPremis) {
    const edits = [{ type: 'rename', node, name: meant.name } as const];
    if (meant.name === local) {
      return error(
        'schema',
        'namespace',
        `${label} is not in the same namespace as the ${lower(parent)} around it.`,
        fixBy('Move it into the PREMIS namespace', ...edits),
      );
    }
    for (const child of elementsOf(element)) {
      const name = meant.name + child.local.slice(local.length);
      if (child.local.startsWith(local) && meant.child.has(name))
        edits.push({ type: 'rename', node: child.key, name });
    }
    return error(
      'schema',
      'old-name',
      `PREMIS ${parent.version} calls ${local} “${meant.name}”.`,
      fixBy(`Rename it to ${meant.name}`, ...edits),
    );
  }
  const holders = parent.children.filter(
    (child) =>
      child.child.has(local) && child.children.every((inner) => !inner.required || inner.name === local),
  );
  const [holder] = holders;
  if (holder && holders.length === 1 && isPremis) {
    const fix = fixBy(`Put it inside ${lower(holder)}`, { type: 'wrap', node, name: holder.name });
    return error(
      'schema',
      'old-name',
      `In PREMIS ${parent.version}, ${label.toLowerCase()} belongs inside ${lower(holder)}.`,
      fix,
    );
  }
  const versions = isPremis ? versionsWith(local) : [];
  if (versions.length > 0 && !versions.includes(parent.version)) {
    const message = `${label} belongs to PREMIS ${oneOf(versions)}, and this is PREMIS ${parent.version}. Move what it says elsewhere, then remove it.`;
    return error('schema', 'unexpected-unit', message, emptyFix(place));
  }
  const message =
    versions.length > 0
      ? `${label} does not belong directly in ${lower(parent)}. Move what it says elsewhere, then remove it.`
      : `PREMIS has no unit called ${element.name}. Move it into an extension, or remove it.`;
  return error('schema', 'unexpected-unit', message, versions.length > 0 ? emptyFix(place) : undefined);
}

function checkLooseText(place: Place, unit: Unit, children: readonly Place[]): Finding | undefined {
  const text = textOf(place.element);
  if (isBlank(text)) return undefined;
  const homes = unit.children.filter(
    ({ kind }) => kind !== 'container' && kind !== 'xml' && kind !== 'category',
  );
  const home =
    homes.length === 1
      ? homes[0]
      : homes.find(({ name }) => name === `${unit.name}Value` || name === `${unit.name}Note`);
  const isFree = home && !children.some(({ element }) => element.local === home.name);
  const fix = isFree
    ? fixBy(`Move it into ${lower(home)}`, { type: 'wrap-text', node: place.element.key, name: home.name })
    : undefined;
  return error(
    'schema',
    'loose-text',
    `The text ${quoted(text)} stands directly in ${lower(unit)}, which holds only other units. Move it into one of them.`,
    fix,
  );
}

/** With nothing else before them, 2.x lets extensions and metadata sections alternate. */
function mayStandInAnyOrder(unit: Unit, children: readonly Place[]): boolean {
  if (unit.anyOrder) return true;
  return (
    unit.needsOne.includes('mdSec') &&
    children.every(({ element }) => element.local === 'mdSec' || element.local.endsWith('Extension'))
  );
}

function checkOrder(place: Place, unit: Unit, children: readonly Place[], problems: Problem[]): void {
  let latest: Unit | undefined;
  for (const child of children) {
    if (!child.unit) continue;
    if (latest && child.unit.rank < latest.rank) {
      if (mayStandInAnyOrder(unit, children)) return;
      const label = 'Put them in order';
      const fix: Fix =
        unit.name === 'premis'
          ? { label, document: { type: 'sort-entities' } }
          : fixBy(label, { type: 'sort', node: place.element.key });
      problems.push(
        problemAt(
          child,
          error('schema', 'order', `${child.unit.label} must come before ${lower(latest)}.`, fix),
        ),
      );
      return;
    }
    latest = child.unit;
  }
}

function missingMessage(unit: Unit, child: Unit): string {
  if (unit.name === 'premis')
    return 'A record that holds several entities must have an object. Add the object that they concern.';
  return `${child.label} is missing. ${child.kind === 'container' ? 'Fill in its fields' : 'Fill it in'}${unit.required || !unit.path.includes('/') ? '' : `, or remove the ${lower(unit)}`}.`;
}

function isAmong(children: readonly Place[], parent: Unit, name: string): boolean {
  for (const { element, unit } of children)
    if (element.local === name || (!unit && renamedChild(parent, element.local)?.name === name)) return true;
  return false;
}

function checkPresence(
  place: Place,
  unit: Unit,
  children: readonly Place[],
  category: Category | undefined,
  problems: Problem[],
): void {
  const has = (name: string) => isAmong(children, unit, name);
  for (const child of unit.children) {
    if (!isDemanded(child, category) || isAmong(children, unit, child.name)) continue;
    problems.push(
      problemAtAbsent(
        place,
        child.name,
        error('schema', 'missing-unit', missingMessage(unit, child), emptyFix(place)),
      ),
    );
  }
  if (unit.needsOne.length > 0 && !unit.needsOne.some(has)) {
    const choices = unit.needsOne
      .filter((name) => name !== 'mdSec')
      .map((name) => labelOf(name).toLowerCase());
    const fix = emptyFix(place);
    problems.push(
      problemAt(
        place,
        error(
          'schema',
          fix ? 'empty-unit' : 'missing-unit',
          `${unit.label} needs ${oneOf(choices)}. Fill one in${unit.required ? '' : ', or remove it'}.`,
          fix,
        ),
      ),
    );
  }
  if (
    unit.exclusive.length > 0 &&
    unit.exclusive.every((name) => children.some((child) => child.unit?.name === name))
  ) {
    const choices = oneOf(unit.exclusive.map((name) => labelOf(name).toLowerCase()));
    problems.push(
      problemAt(
        place,
        error('schema', 'unexpected-unit', `${unit.label} takes either ${choices}, not both. Remove one.`),
      ),
    );
  }
}

/** Checks which children a container has, how many, and in what order. */
export function checkChildren(
  place: Place,
  unit: Unit,
  children: readonly Place[],
  category: Category | undefined,
  problems: Problem[],
): void {
  const loose = checkLooseText(place, unit, children);
  if (loose) problems.push(problemAt(place, loose));
  for (const child of children) {
    if (!child.unit) {
      problems.push(problemAt(child, explainStranger(child, unit)));
    } else if (category && !appliesTo(child.unit, category)) {
      const message = `${child.unit.label} does not apply to ${withArticle(categoryLabel(category))}. Remove it, or change the object’s category.`;
      problems.push(problemAt(child, error('schema', 'unexpected-unit', message)));
    } else if (child.position > 1 && !child.unit.repeatable) {
      problems.push(
        problemAt(
          child,
          error(
            'schema',
            'repeated-unit',
            `${child.unit.label} may be given only once here. Keep one.`,
            emptyFix(child),
          ),
        ),
      );
    }
  }
  checkOrder(place, unit, children, problems);
  checkPresence(place, unit, children, category, problems);
}
