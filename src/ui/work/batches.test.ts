import { expect, test } from 'vitest';
import { file, premis } from '#support/records.ts';
import { readChecked } from '#validation/checker.ts';
import { Sender } from './batches.ts';

test('after a false start late in a large file, the page still gets each entity once', async () => {
  const objects = Array.from({ length: 4500 }, (_, n) => file(`f${n}`));
  const xml = premis(
    ...objects.with(4100, objects[4100].replace('<objectIdentifier>', '<objectIdentifier xlink:href="a">')),
  );
  const received = [];
  const sender = new Sender({
    progress() {},
    batch: (start, { entities }) => void received.splice(start, Infinity, ...entities),
  });
  const { record } = readChecked(xml, sender.hooks);
  await sender.finish();
  expect([
    received.length,
    received.every((entity, position) => entity === record.entities[position]),
  ]).toEqual([4500, true]);
});
