import type { Unit } from '#dictionary/unit.ts';
import { unitNamed } from '#record/entity.ts';
import type { Attribute } from '#record/xml/tree.ts';
import type { Converter } from './converter.ts';
import { attribute, isPart, partsOf, type Part } from './part.ts';
import { identityIn } from './survey.ts';

type Change = (old: Attribute, part: Part) => Attribute | undefined;

function mapAttributes(
  part: Part,
  unit: Unit | undefined,
  datatypes: readonly string[],
  change: Change,
): Part {
  const isConcerned = ({ name }: Attribute) =>
    unit?.attributes.some(
      (known) => known.name === name && datatypes.some((datatype) => datatype === known.datatype),
    );
  const attributes = part.attributes.flatMap((old) => (isConcerned(old) ? (change(old, part) ?? []) : old));
  const children = part.children.map((node) =>
    isPart(node) ? mapAttributes(node, unit?.child.get(node.local), datatypes, change) : node,
  );
  return { ...part, attributes, children };
}

function hasPointers(part: Part): boolean {
  return (
    part.attributes.some(({ name }) => name.endsWith('ID')) ||
    part.children.some((node) => isPart(node) && hasPointers(node))
  );
}

/** The values by which links name an entity or its statements. */
function identifiersIn(part: Part): string[] {
  return partsOf(part).flatMap((child) => {
    if (child.local === `${part.local}Identifier`) return identityIn(child, 'object').value;
    return part.local === 'rights' ? identifiersIn(child) : [];
  });
}

/** Makes XML IDs unique in the new document, and leaves no pointer to an ID that is not in it. */
export function withSoundIds(
  entities: readonly Part[],
  formerIds: ReadonlyMap<string, string>,
  converter: Converter,
): Part[] {
  const present = new Set<string>();
  // A pointer to an ID that was used twice is told apart by the identifier that stands beside it.
  const renamedIds = new Map<string, string>();
  const changing = (datatypes: string[], change: (entity: Part) => Change) => (entity: Part) =>
    hasPointers(entity)
      ? mapAttributes(entity, unitNamed(entity.local, converter.target), datatypes, change(entity))
      : entity;

  const makeUnique = changing(['ID'], (entity) => (old, part) => {
    const id = old.value.trim();
    const unique = present.has(id) ? converter.survey.unused(id) : id;
    present.add(unique);
    if (unique === id) return old;
    for (const value of identifiersIn(entity)) renamedIds.set(`${id}\0${value}`, unique);
    converter.note('change', part.path, `The XML ID “${id}” is used twice, so here it becomes “${unique}”.`);
    return attribute(old.name, unique);
  });
  const repoint = changing(['IDREF', 'IDREFS'], () => (old, part) => {
    const { value } = identityIn(part, 'object');
    const ids = old.value
      .trim()
      .split(/\s+/)
      .map((id) => renamedIds.get(`${id}\0${value}`) ?? (present.has(id) ? id : (formerIds.get(id) ?? id)));
    const kept = ids.filter((id) => present.has(id));
    if (kept.length < ids.length) {
      const message = `The attribute ${old.name} points at something outside the PREMIS, and that pointer is left out: “${old.value}”.`;
      converter.note('loss', part.path, message);
    }
    return kept.length > 0 ? attribute(old.name, kept.join(' ')) : undefined;
  });
  return entities.map(makeUnique).map(repoint);
}
