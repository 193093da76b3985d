import { openTeamAdapter } from '#storage/team/adapter.ts';
import { AccessError } from '#storage/access.ts';
import type { StorageAdapter } from '#storage/adapter.ts';
import { TeamClient } from '#storage/team/client.ts';
import type { SessionState } from '#storage/team/wire.ts';
import { accessChanged } from '#ui/store/signals.ts';
import { setSignedIn } from './signed-in.ts';

const address = new URL('.', location.href).href;

let asking: Promise<boolean> | undefined;
let isDeclined = false;

/** All the requests that find the session ended wait for one dialog. Once it is declined, they fail instead. */
async function signInAgain(): Promise<boolean> {
  if (isDeclined) return false;
  asking ??= import('./sign-in-again.tsx')
    .then(({ askToSignInAgain }) => askToSignInAgain(anonymous))
    .finally(() => (asking = undefined));
  isDeclined = !(await asking);
  if (isDeclined) accessChanged.send('lost');
  return !isDeclined;
}

/** For signing in and out, where a refusal is the answer. */
export const anonymous = new TeamClient({ address });

/** The server that this page came from. */
export const server = new TeamClient({ address, signInAgain });

/** @throws AccessError if nobody is signed in. */
export async function openTeamStore(): Promise<StorageAdapter> {
  const { user } = await anonymous.json<SessionState>('GET', 'session');
  if (!user) throw new AccessError('You are not signed in.');
  return openTeamAdapter({
    address,
    signInAgain,
    onAccount(account) {
      // The sign-in may have been made in another tab.
      if (isDeclined) accessChanged.send('given');
      isDeclined = false;
      setSignedIn(account);
    },
  });
}
