import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { describeAdapter } from '#storage/contract.ts';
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
