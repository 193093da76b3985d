import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unitsWithin } from '#dictionary/resolve.ts';
import { diffRecords } from '#record/diff.ts';
import { editEntities } from '#record/edits/edit.ts';
import { addEntity, removeEntities } from '#record/edits/entities.ts';
import { formTreeOf } from '#record/edits/fields.ts';
import { unitOf } from '#record/entity.ts';
import { unitAlong } from '#record/units.ts';
import { eachElement, trailTo } from '#record/xml/tree.ts';
import { cshDocument, cshEvent, openCsh, writtenAs } from '#support/csh.ts';
import { cshRoot } from './keys.ts';

const SEED = 20240318;
const RUNS = Number(process.env.PROPERTY_RUNS ?? 200);

const sample = (id: string) =>
  cshDocument(
    [
      cshEvent('replication', { source: '/a', destination: '/b' }),
      cshEvent('metadataModification', { before: '', after: { a: [1] } }),
      cshEvent('fixityCheck'),
    ],
    id,
  );

const word = fc.oneof(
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
const key = fc.oneof(
  word,
  fc.constantFrom(...unitsWithin(cshRoot()).map(({ name }) => name)),
  fc.constantFrom(
    'objectIdentifer',
    'eventList',
    'agentList',
    'storageList',
    'event',
    'object',
    'linkingObjectIdentifier',
    'entry',
    'after',
    '@xmlID',
    '@a:b',
    '@xmlns:a',
    'eventType@',
    '#xml',
    '__proto__',
  ),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    word,
    fc.constantFrom(
      null,
      true,
      0,
      -1.5,
      1e21,
      {},
      [],
      { $numberLong: '9007199254740993' },
      { $date: { $numberLong: '5' } },
      { $oid: 'a'.repeat(24) },
    ),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(key, tie('value'), { maxKeys: 2 }),
  ),
}));

const objectsIn = (json): object[] =>
  json && typeof json === 'object' ? [json, ...Object.values(json).flatMap(objectsIn)] : [];

/** Adds, replaces, lists, moves or removes one member anywhere in a document. */
function disturb(document, [where, which, how, name, given]) {
  const places = objectsIn(document);
  const place = places[where % places.length];
  const keys = Object.keys(place).filter((other) => place !== document || other !== 'premis');
  const chosen = keys[which % keys.length];
  const put = (at, item) =>
    Object.defineProperty(place, at, { value: item, enumerable: true, configurable: true, writable: true });
  const copy = JSON.parse(JSON.stringify(given));
  if (Array.isArray(place)) return place.splice(which % (place.length + 1), how % 2, copy);
  if (how === 0 || chosen === undefined) return name === 'premis' || put(name, copy);
  const old = place[chosen];
  if (how > 2) delete place[chosen];
  return how === 4 || put(chosen, [copy, [old], old][how - 1]);
}

const documentArbitrary = fc
  .tuple(
    fc.constantFrom('a', 'b', 'c'),
    fc.array(fc.tuple(fc.nat(999), fc.nat(99), fc.nat(4), key, value), { maxLength: 8 }),
  )
  .map(([id, changes]) => {
    const document = sample(id);
    for (const change of changes) disturb(document, change);
    return JSON.stringify(document);
  });

test('any documents come back from PREMIS XML exactly as they were', () => {
  fc.assert(
    fc.property(fc.array(documentArbitrary, { minLength: 1, maxLength: 3 }), (documents) => {
      const lines = documents.map((document) => `${document}\n`).join('');
      expect(writtenAs('csh', openCsh(writtenAs('xml', openCsh(lines).record)).record)).toBe(lines);
    }),
    { seed: SEED, numRuns: RUNS },
  );
});

/** One thing that the form lets an archivist do. */
function act(record, [where, which, how, text]) {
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

test('whatever the form does to a record, saving and reading again loses no value', () => {
  const typed = word.filter((text) => !/^[{["]|^\d|[\0\uFFFE\uD800]/.test(text.trim()));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(9), typed), { maxLength: 40, size: 'max' }),
      (actions) => {
        const { record, origin } = openCsh(sample('a'));
        const edited = actions.reduce(act, record);
        const again = openCsh(writtenAs('csh', edited, origin)).record;
        const entities = edited.entities.map((entity, index) => ({ ...entity, key: index }));
        const changes = diffRecords({ ...edited, entities }, again).flatMap(({ units }) => units);
        // A term gains its URIs, and a form is known by its fields, not by its name.
        const said = (side: string) =>
          changes
            .flatMap((change) => change[side] ?? [])
            .filter(
              ({ path }) =>
                !path.endsWith('@type') && (side === 'before' || !/@(authority|valueURI)/.test(path)),
            )
            .map(({ path, value: text }) => `${path.replace(/Extension(\[\d+\])?\/\w+/, '')} ${text}`)
            .toSorted();
        expect(said('after')).toEqual(said('before'));
      },
    ),
    { seed: SEED, numRuns: RUNS },
  );
});
