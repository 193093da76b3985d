import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const COMMAND = join(import.meta.dirname, '../../dist/cli/main.js');

/** Runs the built command. */
export function premisEditor(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  return { status, stdout, stderr };
}
