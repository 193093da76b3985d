import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type * as z from 'zod';
import type { Bytes } from '#formats/encode.ts';
import type { User } from '#server/accounts/users.ts';
import type { Database } from '#server/database/database.ts';
import { Refusal } from '#server/refusal.ts';
import { parsed } from '#server/schemas.ts';
import type { Summarise } from '#server/summarising/summarise.ts';
import { CLIENT_HEADER, PART_BYTES } from '#storage/team/wire.ts';

export interface Services {
  readonly database: Database;
  readonly summarise: Summarise;
  /** The address at which a proxy offers the app. */
  readonly origin?: URL | undefined;
  readonly isLoopback: boolean;
  /** For faults of the server's own. */
  readonly log: (message: string) => void;
}

export interface Env {
  Bindings: HttpBindings;
  Variables: { user: User };
}

export type Call = Context<Env>;

/** Stops reading as soon as the body is known to be too large. */
export async function bodyOf(call: Call, most = PART_BYTES): Promise<Bytes> {
  const tooLarge = () => new Refusal(413, `The request is larger than the limit of ${most / 1e6} MB.`);
  const encoding = call.req.header('Content-Encoding') ?? 'identity';
  if (encoding !== 'identity') throw new Refusal(415, `Send the body as it is, not as ${encoding}.`);
  if (Number(call.req.header('Content-Length')) > most) throw tooLarge();
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of call.env.incoming.iterator({ destroyOnReturn: false })) {
    if ((size += piece.length) > most) throw tooLarge();
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

export async function jsonOf<Value>(call: Call, schema: z.ZodType<Value>, most?: number): Promise<Value> {
  const body = await bodyOf(call, most);
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(body);
  } catch {
    throw new Refusal(400, 'The request is not in UTF-8, as JSON must be.');
  }
  return parsed(schema, text, 'The request');
}

export const clientOf = (call: Call): string => call.req.header(CLIENT_HEADER)?.slice(0, 100) ?? '';

export function streamOf(pieces: AsyncIterator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const next = await pieces.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
}
