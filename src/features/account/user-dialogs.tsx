import { useState } from 'react';
import { SHORTEST_PASSWORD, type Role } from '#storage/team/roles.ts';
import { PasswordInput } from '#ui/account/password-input.tsx';
import { server } from '#ui/account/server.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { Checkbox, TextInput } from '#ui/controls/inputs.tsx';
import { Select } from '#ui/controls/select.tsx';
import { RequestDialog } from './request-dialog.tsx';
import { ROLE_OPTIONS, ROLE_WORDS } from './roles.ts';

export interface NewToken {
  readonly name: string;
  readonly token?: string;
}

interface Props {
  readonly name: string;
  readonly close: () => void;
}

type OnToken = { readonly onToken: (made: NewToken) => void };

export const pathOf = (name: string): string => `users/${encodeURIComponent(name)}`;

const NEW_PASSWORD = {
  autoComplete: 'new-password',
  hint: `At least ${SHORTEST_PASSWORD} characters.`,
} as const;

export function AddUserDialog({ close, onToken }: Pick<Props, 'close'> & OnToken) {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('editor');
  const [password, setPassword] = useState('');
  const [isScript, setScript] = useState(false);
  async function send(): Promise<void> {
    const user = { name, role, ...(isScript ? { token: true } : { password }) };
    onToken({ name, ...(await server.json<Pick<NewToken, 'token'>>('POST', 'users', user)) });
  }
  return (
    <RequestDialog title="Add a user" action="Add user" send={send} close={close}>
      <TextInput
        label="Name"
        hint="They sign in with it, and it names them as the agent of their edits."
        autoFocus
        value={name}
        onChange={setName}
      />
      <div>
        <Select label="Role" value={role} options={ROLE_OPTIONS} onChange={setRole} />
        <p className="mt-0.5 text-xs text-muted">{ROLE_WORDS[role].can}</p>
      </div>
      {!isScript && (
        <PasswordInput label="Password" {...NEW_PASSWORD} value={password} onChange={setPassword} />
      )}
      <Checkbox
        label="This is a script, which gets a token instead"
        checked={isScript}
        onChange={setScript}
      />
    </RequestDialog>
  );
}

export function SetPasswordDialog({ name, close }: Props) {
  const [password, setPassword] = useState('');
  const send = () => server.json('PATCH', pathOf(name), { password });
  return (
    <RequestDialog title={`Set a password for ${name}`} action="Set password" send={send} close={close}>
      <p>They are signed out everywhere, and can then sign in with this one.</p>
      <PasswordInput
        label="New password"
        {...NEW_PASSWORD}
        autoFocus
        value={password}
        onChange={setPassword}
      />
    </RequestDialog>
  );
}

export function OwnPasswordDialog({ close, onDone }: Pick<Props, 'close'> & { onDone: () => void }) {
  const [current, setCurrent] = useState('');
  const [password, setPassword] = useState('');
  const [again, setAgain] = useState('');
  async function send(): Promise<void> {
    if (password !== again) throw new Error('The two new passwords differ.');
    await server.json('PUT', 'session/password', { current, password });
    onDone();
  }
  return (
    <RequestDialog title="Change your password" action="Change password" send={send} close={close}>
      <PasswordInput
        label="Current password"
        autoComplete="current-password"
        autoFocus
        value={current}
        onChange={setCurrent}
      />
      <PasswordInput label="New password" {...NEW_PASSWORD} value={password} onChange={setPassword} />
      <PasswordInput
        label="New password again"
        autoComplete="new-password"
        value={again}
        onChange={setAgain}
      />
    </RequestDialog>
  );
}

export function NewTokenDialog({ name, close, onToken }: Props & OnToken) {
  const send = async () =>
    onToken({
      name,
      ...(await server.json<Pick<NewToken, 'token'>>('PATCH', pathOf(name), { token: true })),
    });
  return (
    <RequestDialog title={`Make a token for ${name}?`} action="Make token" send={send} close={close}>
      <p>A script that has it can do all that {name} can. Any token that they have now stops working.</p>
    </RequestDialog>
  );
}

export function TokenDialog({ name, token, close }: Props & NewToken) {
  return (
    <Dialog
      title={`The token for ${name}`}
      onClose={close}
      actions={
        <Button tone="primary" onPress={close}>
          Done
        </Button>
      }
    >
      <p>Copy it now. It cannot be shown again.</p>
      <textarea
        aria-label="Token"
        className="input resize-none font-mono text-xs"
        readOnly
        autoFocus
        value={token}
        onFocus={({ target }) => target.select()}
      />
    </Dialog>
  );
}

export function RemoveUserDialog({ name, close }: Props) {
  const send = () => server.send('DELETE', pathOf(name));
  return (
    <RequestDialog title={`Remove ${name}?`} action="Remove" isDanger send={send} close={close}>
      <p>They lose access at once. Their edits stay, and history still names them.</p>
    </RequestDialog>
  );
}
