import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { openFile } from '#formats/open.ts';
import { newRecordText } from '#record/edits/entities.ts';
import type { Identity } from '#record/links.ts';
import { ConflictError, type Change, type RecordFile, type StorageAdapter } from './adapter.ts';
import { recordFileOf } from './summary.ts';

function fileWith(identifier: string, linkedEvent = ''): RecordFile {
  const link = `<linkingEventIdentifier><linkingEventIdentifierType>local</linkingEventIdentifierType><linkingEventIdentifierValue>${linkedEvent}</linkingEventIdentifierValue></linkingEventIdentifier>`;
  const text = newRecordText()
    .replace(/(IdentifierValue>)[^<]+/, `$1${identifier}`)
    .replace('</object>', `${link}</object>`);
  const content = new TextEncoder().encode(text);
  return recordFileOf(content, openFile(content));
}

const put = (id: string, expected: string | null, file = fileWith(id), name = `${id}.xml`): Change => ({
  type: 'put',
  id,
  expected,
  name,
  file,
});
const object = (value: string): Identity => ({ kind: 'object', type: 'uuid', value });

/**
 * What every adapter must do.
 * @param connect opens the store with this name, which is empty the first time; two calls are two users of it.
 */
export function describeAdapter(title: string, connect: (name: string) => Promise<StorageAdapter>): void {
  describe(title, () => {
    let store: StorageAdapter;
    let other: StorageAdapter;
    let serial = 0;
    const create = async (id: string) => (await store.write([put(id, null)]))[0]?.revision ?? '';
    const ids = async (query = {}) =>
      (await store.listRecords({ limit: 10, ...query })).rows.map(({ id }) => id);

    beforeEach(async () => {
      store = await connect(`contract-${++serial}`);
      other = await connect(`contract-${serial}`);
    });
    afterEach(() => [store, other].forEach((adapter) => adapter.close()));

    test('gives back exactly the bytes that it was given', async () => {
      const content = Uint8Array.from({ length: 256 }, (_, byte) => byte);
      const [row] = await store.write([put('a', null, { ...fileWith('a'), content }, 'Régistre <1>.xml')]);
      const stored = await other.read('a');
      expect(stored).toMatchObject({ ...row, name: 'Régistre <1>.xml', size: 256 });
      expect([...(stored?.content ?? [])]).toEqual([...content]);
      expect(await store.read('absent')).toBeUndefined();
    });

    test('refuses a change that expects another revision', async () => {
      const first = await create('a');
      const [second] = await other.write([put('a', first)]);
      expect(second?.revision).not.toBe(first);
      for (const change of [
        put('a', first),
        put('a', null),
        put('b', first),
        { type: 'delete', id: 'a', expected: first } as const,
      ]) {
        await expect(store.write([change])).rejects.toThrow(ConflictError);
      }
      expect((await store.read('a'))?.revision).toBe(second?.revision);
    });

    test('lets exactly one of several racing writers win', async () => {
      const revision = await create('a');
      const results = await Promise.allSettled(
        [store, other, store, other].map((adapter) => adapter.write([put('a', revision)])),
      );
      expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
    });

    test('makes all of a write or none of it', async () => {
      const revision = await create('a');
      await expect(
        store.write([put('b', null), { type: 'delete', id: 'a', expected: revision }, put('c', 'stale')]),
      ).rejects.toMatchObject({ id: 'c' });
      expect(await ids()).toEqual(['a']);
    });

    test('forgets a deleted record everywhere', async () => {
      const expected = await create('a');
      expect((await store.findEntities({ limit: 1 })).total).toBe(1);
      await store.write([{ type: 'delete', id: 'a', expected }]);
      expect([await store.read('a'), await ids(), (await store.findEntities({ limit: 1 })).total]).toEqual([
        undefined,
        [],
        0,
      ]);
    });

    test('lists records in pages, searched and sorted', async () => {
      await store.write(['page 10', 'page 2', 'Roll 1'].map((id) => put(id, null)));
      expect(await ids()).toEqual(['page 2', 'page 10', 'Roll 1']);
      expect(await ids({ descending: true, offset: 1, limit: 1 })).toEqual(['page 10']);
      expect(await ids({ search: 'ROLL' })).toEqual(['Roll 1']);
      expect(await ids({ names: ['page 2.xml', 'page'] })).toEqual(['page 2']);
      expect((await store.listRecords({ limit: 1 })).total).toBe(3);
    });

    test('remembers the order in which records first came', async () => {
      const [first] = await store.write(['z', 'y'].map((id) => put(id, null)));
      await other.write([put('a', null), put('z', first?.revision ?? null)]);
      await vi.waitFor(async () => expect(await ids({ sort: 'serial' })).toEqual(['z', 'y', 'a']));
    });

    test('takes a new summary without a new revision', async () => {
      const [expected] = [await create('a'), await create('b')];
      const file = fileWith('a');
      const summary = { ...file.summary, basis: 'new', title: 'Harbour dues', format: 'csh' };
      await store.write([{ type: 'summarise', id: 'a', expected, file: { ...file, summary } }]);
      expect(await store.read('a')).toMatchObject({ revision: expected, summary });
      expect([
        await ids({ exceptBasis: 'new' }),
        await ids({ search: 'harbour' }),
        await ids({ format: 'csh' }),
      ]).toEqual([['b'], ['a'], ['a']]);
    });

    test('finds entities across records, as last written', async () => {
      const [row] = await store.write([
        put('a', null, fileWith('first', 'e1')),
        put('b', null, fileWith('second')),
      ]);
      const records = async (query = {}) =>
        (await store.findEntities({ limit: 10, ...query })).rows.map(({ recordId }) => recordId);
      expect(await records({ identifiedBy: [object('second')] })).toEqual(['b']);
      expect(await records({ linkingTo: [{ kind: 'event', type: 'local', value: 'e1' }] })).toEqual(['a']);
      expect(await records({ search: 'FIR', kind: 'object' })).toEqual(['a']);
      expect(await records({ kind: 'agent' })).toEqual([]);
      expect(await records({ exceptRecord: 'a' })).toEqual(['b']);
      await store.write([put('a', row?.revision ?? null, fileWith('renamed'))]);
      expect(await records({ identifiedBy: [object('first')] })).toEqual([]);
    });

    test('keeps the collection’s documents', async () => {
      expect(await store.readDocument('settings')).toBeUndefined();
      await store.writeDocument('settings', '{"é":1}');
      expect(await other.readDocument('settings')).toBe('{"é":1}');
    });

    test('tells of another user’s write, and then lists it', async () => {
      const listener = vi.fn<(ids: readonly string[]) => void>();
      expect(await ids()).toEqual([]);
      store.watch(listener);
      await other.write([put('a', null)]);
      await vi.waitFor(() => expect(listener).toHaveBeenCalledWith(['a']));
      expect(await ids()).toEqual(['a']);
    });
  });
}
