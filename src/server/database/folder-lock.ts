import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmod, mkdir, mkdtemp, realpath, rm, rmdir, stat, symlink } from 'node:fs/promises';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '#record/read-error.ts';
import { codeOf, type Queryable } from './database.ts';

/*
 * Two processes in one embedded database would destroy it. The holder of a folder listens on a socket in it,
 * which the system closes however the process ends. A server also answers statements there, so that accounts can
 * be managed while it runs.
 */

export interface Holder {
  /** Starts answering other processes. Until then they wait. */
  share(database: Queryable): void;
  release(): Promise<void>;
}

export interface Guest extends Queryable {
  close(): Promise<void>;
}

const SOCKET = 'in-use.socket';
const IS_WINDOWS = process.platform === 'win32';
const LONGEST_WAIT_MS = 120_000;
const ABANDONED_TURN_MS = 10_000;

/** A socket's path can have only about 100 bytes, so the folder is reached through a short link. */
async function withAddress<Result>(folder: string, work: (address: string) => Promise<Result>) {
  if (IS_WINDOWS)
    return work(`\\\\.\\pipe\\premis-editor-${createHash('sha256').update(folder).digest('hex')}`);
  const scratch = await mkdtemp(join(tmpdir(), 'premis-'));
  try {
    await symlink(folder, join(scratch, 'to'));
    return await work(join(scratch, 'to', SOCKET));
  } finally {
    await rm(scratch, { recursive: true });
  }
}

/** Lets one process at a time look for a holder and take the place of one that has ended. */
async function inTurn<Result>(folder: string, work: () => Promise<Result>): Promise<Result | undefined> {
  const turn = join(folder, 'starting');
  try {
    await mkdir(turn);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    const taken = await stat(turn).catch(() => undefined);
    if (taken && Date.now() - taken.mtimeMs > ABANDONED_TURN_MS)
      await rm(turn, { recursive: true, force: true });
    return undefined;
  }
  return work().finally(() => rmdir(turn));
}

async function answer(socket: Socket, database: Queryable): Promise<void> {
  socket.write('ready\n');
  for await (const line of createInterface({ input: socket })) {
    const { sql, values }: { sql: string; values?: unknown[] } = JSON.parse(line);
    const reply = await database.query(sql, values).then(
      (rows) => ({ rows }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    socket.write(`${JSON.stringify(reply)}\n`);
  }
}

function holderOf(listener: Server, folder: string): Holder {
  let shared: Queryable | undefined;
  listener.unref().on('connection', (socket) => {
    socket.on('error', () => socket.destroy());
    if (shared) answer(socket, shared).catch(() => socket.destroy());
    else socket.destroy();
  });
  return {
    share: (database) => void (shared = database),
    async release() {
      await rm(join(folder, SOCKET), { force: true });
      listener.close();
    },
  };
}

/** Nothing, if the holder is not answering yet. */
async function guestOn(socket: Socket): Promise<Guest | undefined> {
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  const nextLine = (): Promise<string | undefined> =>
    lines.next().then(
      ({ value }) => value,
      () => undefined,
    );
  if (!(await nextLine())) return undefined;
  return {
    async query<Row>(sql: string, values?: readonly unknown[]) {
      socket.write(`${JSON.stringify({ sql, values })}\n`);
      const line = await nextLine();
      if (!line) throw new Error('The server that holds the database has stopped. Try again.');
      const { rows, error }: { rows?: Row[]; error?: string } = JSON.parse(line);
      if (!rows) throw new Error(error);
      return rows;
    },
    close: async () => void socket.destroy(),
  };
}

async function tryEntering(folder: string, address: string): Promise<Holder | Guest | undefined> {
  const socket = connect(address).on('error', () => socket.destroy());
  try {
    await once(socket, 'connect');
    return await guestOn(socket);
  } catch (error) {
    if (!['ENOENT', 'ECONNREFUSED'].includes(codeOf(error))) throw error;
  }
  await rm(join(folder, SOCKET), { force: true });
  const listener = createServer();
  const holder = holderOf(listener, folder);
  await once(listener.listen(address), 'listening');
  if (!IS_WINDOWS) await chmod(address, 0o600);
  return holder;
}

/** Takes the folder, making it if need be, or else reaches the server that has it. */
export async function enterFolder(path: string): Promise<Holder | Guest> {
  await mkdir(path, { recursive: true, mode: 0o700 });
  const folder = await realpath(path);
  for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await setTimeout(200)) {
    const entered = await inTurn(folder, () =>
      withAddress(folder, (address) => tryEntering(folder, address)),
    );
    if (entered) return entered;
  }
  throw new Error('Another premis-editor command is using it.');
}
