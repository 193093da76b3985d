import { afterEach, beforeEach, describe } from 'vitest';
import type { StorageAdapter } from './adapter.ts';
import { testEntities } from './contract/entities.ts';
import { testHistory } from './contract/history.ts';
import { testRecords } from './contract/records.ts';
import type { Users } from './contract/samples.ts';

/**
 * What every adapter must do.
 * @param connect opens the store with this name, which is empty the first time; two calls are two users of it.
 */
export function describeAdapter(title: string, connect: (name: string) => Promise<StorageAdapter>): void {
  describe(title, () => {
    let users: Users;
    let serial = 0;
    beforeEach(async () => {
      users = { store: await connect(`contract-${++serial}`), other: await connect(`contract-${serial}`) };
    });
    afterEach(() => [users.store, users.other].forEach((adapter) => adapter.close()));
    for (const tests of [testRecords, testHistory, testEntities]) tests(() => users);
  });
}
