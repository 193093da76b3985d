import { expose } from 'comlink';
import { importTasks } from './import-tasks.ts';
import { tasks } from './tasks.ts';

const all = { ...tasks, ...importTasks };
export type WorkerTasks = typeof all;

expose(all);
