import fc from 'fast-check';
import { expect, test } from 'vitest';
import { treeOf, unitOf } from '#record/entity.ts';
import { readRecord } from '#record/read.ts';
import { eachElement } from '#record/xml/tree.ts';
import { everyUnitIn } from '#support/every-unit.ts';
import { fuzzing } from '#support/fuzz.ts';
import { event, file, fixed, id, premis, rulesOf, tag } from '#support/records.ts';
import { applyBatch } from './batch.ts';
import { applyUnitEdit } from './unit-edit.ts';

test('a batch of edits gives the tree that the same edits give one by one', () => {
  const { entities } = readRecord(everyUnitIn('3.0')).record;
  const change = fc.constantFrom(
    { type: 'remove' },
    { type: 'sort' },
    { type: 'set-text', text: '' },
    { type: 'set-text', text: 'new' },
    { type: 'set-xml', xml: '<a/>' },
    { type: 'set-attribute', name: 'simpleLink', value: 'x' },
    { type: 'set-category', category: 'bitstream' },
    { type: 'rename', name: 'formatNote' },
    { type: 'wrap-text', name: 'formatName' },
  );
  const steps = fc.array(fc.tuple(fc.noBias(fc.nat(999)), change), { minLength: 10, maxLength: 40 });
  const property = fc.property(fc.constantFrom(...entities), steps, (entity, chosen) => {
    const [tree, unit] = [treeOf(entity), unitOf(entity)];
    const keys = [];
    eachElement(tree, ({ key }) => keys.push(key));
    const edits = chosen.map(([at, edit]) => ({ ...edit, node: keys[at % keys.length] }));
    expect(applyBatch(tree, unit, edits, new Map())).toEqual(
      edits.reduce((now, edit) => applyUnitEdit(now, unit, edit, new Map()), tree),
    );
  });
  fc.assert(property, fuzzing(150, 2015));
});

test('one event with ten thousand faulty links is fixed at once', () => {
  const linking = (link, ...details) => premis(file(), event('e1', '2020', ...details, link.repeat(10_000)));
  const faulty = id('linkingObjectIdentifier', 'f1', 'local', tag('linkingObjectRole', ''));
  const result = fixed(linking(faulty, tag('eventDetail', 'checked')));
  expect(rulesOf(result)).toEqual([]);
  expect(result).toBe(
    linking(
      id('linkingObjectIdentifier', 'f1'),
      tag('eventDetailInformation', tag('eventDetail', 'checked')),
    ),
  );
});
