import fc from 'fast-check';
import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { describeAdapter } from '#storage/contract.ts';
import { fileOf, object, put, written } from '#storage/contract/samples.ts';
import { loadPractice } from '#storage/settings.ts';
import { openBrowserAdapter } from './adapter.ts';

describeAdapter('the browser adapter', openBrowserAdapter);

// Written out in full, and never to be changed: every later release must open this.
test('a collection stored in layout 1 opens whole', async () => {
  const content = new TextEncoder().encode('<agent xmlns="http://www.loc.gov/premis/v3"/>');
  const counts = { object: 0, event: 0, agent: 1, rights: 0 };
  const summary = {
    basis: '1',
    title: '',
    format: 'xml',
    versions: ['3.0'],
    counts,
    errors: 1,
    warnings: 0,
    outsideLinks: [],
    isReadable: true,
  };
  const row = {
    id: 'a',
    name: 'agent.xml',
    revision: 'r1',
    serial: 1,
    modified: '2026-12-20T00:00:00.000Z',
    size: content.length,
    summary,
  };
  const profile = {
    premisProfileVersion: 1,
    id: 'ours',
    name: 'Ours',
    rules: { 'agent/agentName': { obligation: 'mandatory' } },
  };
  const old = await openDB('layout-1', 1, {
    upgrade(database) {
      void database.createObjectStore('contents').put(content, 'a');
      const rows = database.createObjectStore('rows', { keyPath: 'id' });
      rows.createIndex('serial', 'serial');
      void rows.put(row);
      const json =
        '[{"position":0,"kind":"agent","title":"","date":"","outcome":"","identifiers":[],"links":[]}]';
      void database.createObjectStore('entities', { keyPath: 'id' }).put({ id: 'a', json });
      void database
        .createObjectStore('documents')
        .put(
          JSON.stringify({ version: 1, profile: 'ours', editsAsEvents: true, profiles: [profile] }),
          'settings',
        );
    },
  });
  old.close();

  const store = await openBrowserAdapter('layout-1');
  expect(await store.read('a')).toMatchObject({ name: 'agent.xml', content });
  expect((await store.findEntities({ kind: 'agent', limit: 1 })).total).toBe(1);
  expect(await loadPractice(store)).toMatchObject({ profile, editsAsEvents: true });
  store.close();
});

async function countsIn(name) {
  const database = await openDB(name);
  const [heads, packs, staged] = await Promise.all(
    ['heads', 'packs', 'staged'].map((store) => database.count(store)),
  );
  database.close();
  return { heads, packs, staged };
}

test(
  'random writes from two tabs leave every version readable, in few segments',
  { timeout: 90_000 },
  async () => {
    const tabs = [await openBrowserAdapter('random'), await openBrowserAdapter('random')];
    const histories = new Map();
    const step = fc.record({
      tab: fc.nat(1),
      ids: fc.uniqueArray(fc.nat(70), { minLength: 1, maxLength: 3 }),
      deletes: fc.nat(6),
    });
    for (const [turn, { tab, ids, deletes }] of fc.sample(step, { seed: 7, numRuns: 110 }).entries()) {
      const changes = [];
      for (const id of ids.map(String)) {
        const expected = (await tabs[tab].read(id))?.revision ?? null;
        const name = expected && deletes === 0 ? undefined : `${id} at ${turn}`;
        histories.set(id, [name, ...(histories.get(id) ?? [])]);
        changes.push(
          name ? put(id, expected, fileOf(object(id, { name }))) : { type: 'delete', id, expected },
        );
      }
      await tabs[tab].write(changes);
    }
    const latest = [...histories.values()]
      .flatMap(([name]) => name ?? [])
      .map(String)
      .toSorted();
    for (const store of [...tabs, await openBrowserAdapter('random')]) {
      const { rows } = await store.findEntities({ limit: 100, columns: ['originalName'] });
      expect(rows.map(({ values }) => values.originalName[0]).toSorted()).toEqual(latest);
      for (const [id, names] of histories) {
        const versions = await store.readMany(await store.listVersions(id));
        expect(
          versions.map(
            (version) => /originalName>([^<]+)/.exec(new TextDecoder().decode(version?.content))?.[1],
          ),
        ).toEqual(names);
      }
      store.close();
    }
    expect((await countsIn('random')).heads).toBeLessThan(30);
  },
);

test('a sitting of many saves, and a write that fails, leave nothing behind', async () => {
  const store = await openBrowserAdapter('tidy');
  let revision = null;
  for (let save = 0; save < 5; save++)
    revision = await written(store, [put('a', revision)], { step: 'sitting' });
  const file = fileOf(object('b'));
  const many = Array.from({ length: 600 }, (_, index) => put(`b${index}`, null, file));
  await expect(store.write([...many, put('a', 'stale')])).rejects.toMatchObject({ id: 'a' });
  store.close();
  expect(await countsIn('tidy')).toEqual({ heads: 1, packs: 1, staged: 0 });
});
