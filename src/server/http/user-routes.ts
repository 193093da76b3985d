import { Hono } from 'hono';
import * as z from 'zod';
import { addUser, changeUser, folded, listUsers, removeUser } from '#server/accounts/users.ts';
import { Refusal } from '#server/refusal.ts';
import { ROLES } from '#storage/team/roles.ts';
import { jsonOf, type Call, type Env, type Services } from './context.ts';
import { atLeast } from './guards.ts';

const changeSchema = z.strictObject({
  role: z.enum(ROLES).optional(),
  password: z.string().optional(),
  token: z.boolean().optional(),
});

const newUserSchema = changeSchema
  .extend({ name: z.string(), role: z.enum(ROLES) })
  .refine(({ password, token }) => password !== undefined || token, 'A user needs a password or a token');

/** So the last admin cannot lock everyone out. */
function refuseOwn(call: Call, name: string, action: string): void {
  if (folded(name) === folded(call.var.user.name))
    throw new Refusal(409, `Only another admin can ${action}.`);
}

export function userRoutes({ database }: Services): Hono<Env> {
  return new Hono<Env>()
    .use(atLeast('admin'))
    .get('/', async (call) => call.json(await listUsers(database)))
    .post('/', async (call) => {
      const { name, ...change } = await jsonOf(call, newUserSchema);
      return call.json({ token: await addUser(database, name, change) }, 201);
    })
    .patch('/:name', async (call) => {
      const [name, change] = [call.req.param('name'), await jsonOf(call, changeSchema)];
      if (change.role && change.role !== 'admin') refuseOwn(call, name, 'change your role');
      return call.json({ token: await changeUser(database, name, change) });
    })
    .delete('/:name', async (call) => {
      refuseOwn(call, call.req.param('name'), 'remove you');
      await removeUser(database, call.req.param('name'));
      return call.body(null, 204);
    });
}
