import { labelOf } from '#dictionary/unit.ts';
import { writeXml } from '#record/xml/write.ts';
import { quote } from './audit.ts';
import type { Converter } from './converter.ts';
import { commentsIn, holding, isPart, made, madeIdentifier, partOf, signatureOf, type Part } from './part.ts';

export function inRights(statement: Part, converter: Converter): Part {
  converter.note('change', statement.path, `${labelOf(statement.local)} is put in a rights entity.`);
  return made('rights', statement, statement);
}

/** Puts a unit below a part, in the containers that the dictionary has between them. */
function withUnitAt(parent: Part, [name, ...below]: readonly string[], unit: Part): Part {
  if (name === undefined) return holding(parent, parent.children, unit);
  const existing = partOf(parent, name);
  const hasRoom =
    existing && (below.length > 0 || unit.sourceUnit?.repeatable || !partOf(existing, unit.local));
  if (!hasRoom) return holding(parent, parent.children, withUnitAt(made(name, unit), below, unit));
  return holding(
    parent,
    parent.children.map((node) => (isPart(node) && node === existing ? withUnitAt(node, below, unit) : node)),
  );
}

/** The first step of a unit's path. A unit of several entities, such as a link, goes with its neighbours. */
function ownerOf(units: readonly Part[]): string {
  const owners = units.map(({ sourceUnit }) => sourceUnit?.path.split('/')[0] ?? '');
  return owners.find((owner, index) => units[index]?.local === `${owner}Identifier`) ?? owners[0] ?? '';
}

/**
 * Makes one entity of units that stand side by side in a wrapper. Only an object can do with an identifier
 * alone, so units of an event or agent that lack theirs are reported as lost.
 */
export function assemble(units: readonly Part[], converter: Converter): Part | undefined {
  const [first] = units;
  if (!first) return undefined;
  const owner = ownerOf(units);
  let entity = made(owner, first);
  const isIdentified = units.some(({ local }) => local === `${owner}Identifier`);
  if (!isIdentified && owner === 'object') {
    const value = converter.survey.newIdentifier('object', units.map(signatureOf).join(''));
    entity = holding(entity, madeIdentifier('objectIdentifier', first, 'local', value));
    converter.note(
      'default',
      first.path,
      `The object made for these units is given the local identifier “${value}”.`,
    );
  }
  for (const unit of units) {
    const [home, ...between] = unit.sourceUnit?.path.split('/').slice(0, -1) ?? [];
    const isLink = unit.local.startsWith('linking') && between.length === 0;
    if ((isIdentified || owner === 'object') && (home === owner || isLink)) {
      entity = withUnitAt(entity, between, unit);
      converter.note('change', unit.path, `${labelOf(unit.local)} stood alone and is put in an ${owner}.`);
    } else {
      const quoted = [quote(unit), writeXml(commentsIn(unit))].filter(Boolean).join(' ');
      converter.note(
        'loss',
        unit.path,
        `${labelOf(unit.local)} belongs to no entity and is left out: ${quoted || 'it is empty'}.`,
      );
    }
  }
  return entity.children.length > 0 ? entity : undefined;
}
