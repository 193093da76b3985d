import 'fake-indexeddb/auto';
import { describeAdapter } from '#storage/contract.ts';
import { openBrowserAdapter } from './adapter.ts';

describeAdapter('the browser adapter', openBrowserAdapter);
