import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { listen, pageFiles } from '#server/serve.ts';
import { EXIT, UsageError, type Command } from './command.ts';

function originOption(text: string | undefined): URL | undefined {
  if (text === undefined) return undefined;
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new UsageError(`--origin takes an address such as https://premis.example.org, not “${text}”.`);
}

export const run: Command = async (args, appFolder) => {
  const options = {
    port: { type: 'string', default: process.env.PORT ?? '4173' },
    host: { type: 'string', default: '127.0.0.1' },
    database: { type: 'string', default: process.env.PREMIS_DATABASE },
    origin: { type: 'string' },
  } as const;
  const { port, host, database, origin } = parseArgs({ args, options }).values;
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new UsageError(`--port takes a number up to 65535, not “${port}”.`);
  if (database === '') throw new UsageError('--database takes a postgres:// address or a folder.');
  if (origin && !database) throw new UsageError('--origin is for a server with a --database.');
  const starting: Promise<Server> = database
    ? (await import('./serve-team.ts')).serveTeam(appFolder, {
        port: Number(port),
        host,
        database,
        origin: originOption(origin),
      })
    : listen(pageFiles(fileURLToPath(appFolder)), Number(port), host);
  const server = await starting.catch((error: NodeJS.ErrnoException) => {
    // Moving to another port unasked would hide the records, which the browser keeps by address.
    throw error.code === 'EADDRINUSE'
      ? new Error(`Port ${port} is in use. Stop what is using it, or choose another with --port.`)
      : error;
  });
  const address = server.address();
  const bound = typeof address === 'object' && address ? address.port : port;
  process.stdout.write(`PREMIS Editor is at http://${host.includes(':') ? `[${host}]` : host}:${bound}/\n`);
  return EXIT.fine;
};
