import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { serve } from '#server/serve.ts';
import { EXIT, UsageError, type Command } from './command.ts';

export const run: Command = async (args, appFolder) => {
  const options = {
    port: { type: 'string', default: process.env.PORT ?? '4173' },
    host: { type: 'string', default: '127.0.0.1' },
  } as const;
  const { port, host } = parseArgs({ args, options }).values;
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new UsageError(`--port takes a number up to 65535, not “${port}”.`);
  const server = await serve(fileURLToPath(appFolder), Number(port), host).catch(
    (error: NodeJS.ErrnoException) => {
      // Moving to another port unasked would hide the records, which the browser keeps by address.
      throw error.code === 'EADDRINUSE'
        ? new Error(`Port ${port} is in use. Stop what is using it, or choose another with --port.`)
        : error;
    },
  );
  const address = server.address();
  const bound = typeof address === 'object' && address ? address.port : port;
  process.stdout.write(`PREMIS Editor is at http://${host.includes(':') ? `[${host}]` : host}:${bound}/\n`);
  return EXIT.fine;
};
