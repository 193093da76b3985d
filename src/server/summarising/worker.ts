import { parentPort } from 'node:worker_threads';
import { summarise } from './summarise.ts';

parentPort?.on('message', (task: Parameters<typeof summarise>) => {
  const result = summarise(...task);
  parentPort?.postMessage(result, 'index' in result ? [result.index.buffer] : []);
});
