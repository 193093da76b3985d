import { Hono } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import * as z from 'zod';
import { endSession, SESSION_SECONDS, startSession, userWithPassword } from '#server/accounts/sessions.ts';
import { canAnyoneSignIn, changeUser, type User } from '#server/accounts/users.ts';
import { Refusal } from '#server/refusal.ts';
import type { Account } from '#storage/team/roles.ts';
import type { SessionState } from '#storage/team/wire.ts';
import { jsonOf, type Call, type Env, type Services } from './context.ts';
import { refuseForgery, SESSION_COOKIE, signedIn, userOf } from './guards.ts';

const SMALL = 10_000;

export const accountOf = ({ name, role }: Account): Account => ({ name, role });

export function sessionRoutes(services: Services): Hono<Env> {
  const { database, origin } = services;

  /** Behind a proxy, the last address is the one that the proxy itself saw. */
  function addressOf(call: Call): string {
    const forwarded = origin && call.req.header('X-Forwarded-For')?.split(',').at(-1)?.trim();
    return forwarded || (call.env.incoming.socket.remoteAddress ?? '');
  }

  async function start(call: Call, user: User): Promise<Response> {
    setCookie(call, SESSION_COOKIE, await startSession(database, user), {
      httpOnly: true,
      sameSite: 'Strict',
      secure: origin?.protocol === 'https:' || call.req.header('Origin')?.startsWith('https:'),
      maxAge: SESSION_SECONDS,
    });
    return call.json(accountOf(user));
  }

  async function end(call: Call): Promise<void> {
    const secret = getCookie(call, SESSION_COOKIE);
    if (secret) await endSession(database, secret);
  }

  return new Hono<Env>()
    .get('/', async (call) => {
      const user = await userOf(call, services);
      const state: SessionState = {
        user: user ? accountOf(user) : null,
        canSignIn: await canAnyoneSignIn(database),
      };
      return call.json(state);
    })
    .post('/', async (call) => {
      // A form of another site can send neither JSON nor a header of its own choosing.
      refuseForgery(call, services, !call.req.header('Content-Type')?.startsWith('application/json'));
      const given = await jsonOf(call, z.object({ name: z.string(), password: z.string() }), SMALL);
      const user = await userWithPassword(database, given, addressOf(call));
      if (!user) throw new Refusal(401, 'The name or the password is wrong.');
      await end(call);
      return start(call, user);
    })
    .delete('/', async (call) => {
      refuseForgery(call, services, true);
      await end(call);
      deleteCookie(call, SESSION_COOKIE);
      return call.body(null, 204);
    })
    .put('/password', signedIn(services), async (call) => {
      const { current, password } = await jsonOf(
        call,
        z.object({ current: z.string(), password: z.string() }),
        SMALL,
      );
      const { user } = call.var;
      if (!(await userWithPassword(database, { name: user.name, password: current }, addressOf(call))))
        throw new Refusal(403, 'The current password is wrong.');
      await changeUser(database, user.name, { password });
      return start(call, user);
    });
}
