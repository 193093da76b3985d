import { remembered } from '#record/group.ts';
import { describeAdapter } from '#storage/contract.ts';
import { openExampleAdapter, Shelf } from './adapter.ts';

const shelves = new Map<string, Shelf>();

describeAdapter('the example adapter', async (name) =>
  openExampleAdapter(remembered(shelves, name, () => new Shelf())),
);
