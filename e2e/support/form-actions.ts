import fc from 'fast-check';
import { diffRecords } from '#record/diff.ts';
import { editEntities } from '#record/edits/edit.ts';
import { addEntity, removeEntities } from '#record/edits/entities.ts';
import { formTreeOf } from '#record/edits/fields.ts';
import { unitOf } from '#record/entity.ts';
import { unitAlong } from '#record/units.ts';
import { eachElement, trailTo } from '#record/xml/tree.ts';

export const word = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    'a\r\nb',
    '?>',
    ']]>',
    '<a/>',
    '<!--c-->',
    '&amp;',
    '{"a":1}',
    '12',
    'file',
    'File',
    'success',
    '\0',
    '\uFFFE',
    '\uD800',
    'é😀',
  ),
  fc.string({ maxLength: 6 }),
);

/** Leaves out what CSH would take for JSON or a number, and what XML cannot hold. */
const typed = word.filter((text) => !/^[{["]|^\d|[\0\uFFFE\uD800]/.test(text.trim()));

export const actions = fc.tuple(fc.nat(999), fc.nat(999), fc.nat(9), typed);

/** One thing that the form lets an archivist do. */
export function act(record, [where, which, how, text]) {
  const entity = record.entities[where % record.entities.length];
  if (how === 0)
    return addEntity(record, { kind: ['object', 'event', 'agent', 'rights'][which % 4], from: 0 }).record;
  if (how === 1) return entity.key === 0 ? record : removeEntities(record, [entity.key]);
  const tree = formTreeOf(entity);
  const fields = [];
  eachElement(tree, ({ key: node }) => {
    const trail = trailTo(tree, node);
    const unit = unitAlong(unitOf(entity), trail);
    if (unit && !trail.some(({ local }) => local === 'significantProperties')) fields.push({ node, unit });
  });
  const { node, unit } = fields[which % fields.length];
  const child = unit.children.filter(({ kind }) => kind !== 'category')[where % (unit.children.length || 1)];
  const attribute = unit.attributes[where % (unit.attributes.length || 1)];
  const edit =
    how === 2 && unit.path.includes('/')
      ? { type: where % 2 ? 'remove' : 'duplicate' }
      : how === 3 && attribute
        ? { type: 'set-attribute', name: attribute.name, value: text }
        : child
          ? { type: 'add', name: child.name }
          : unit.kind === 'xml'
            ? { type: 'set-xml', xml: text }
            : unit.kind !== 'container' && { type: 'set-text', text };
  return edit ? editEntities(record, new Map([[entity.key, [{ ...edit, node }]]])) : record;
}

/** Nothing if a record read back from CSH says what it said before; otherwise the values on each side. */
export function valuesChanged(record, again): string[][] {
  const entities = record.entities.map((entity, index) => ({ ...entity, key: index }));
  const changes = diffRecords({ ...record, entities }, again).flatMap(({ units }) => units);
  // A term gains its URIs, and a form is known by its fields, not by its name.
  const said = (side: string) =>
    changes
      .flatMap((change) => change[side] ?? [])
      .filter(
        ({ path }) => !path.endsWith('@type') && (side === 'before' || !/@(authority|valueURI)/.test(path)),
      )
      .map(({ path, value: text }) => `${path.replace(/Extension(\[\d+\])?\/\w+/, '')} ${text}`)
      .toSorted();
  const [before, after] = [said('before'), said('after')];
  return JSON.stringify(before) === JSON.stringify(after) ? [] : [before, after];
}
