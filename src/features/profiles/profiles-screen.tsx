import { Link, useNavigate } from '@tanstack/react-router';
import { Copy, Download, Plus, Trash2, Upload } from 'lucide-react';
import { useState } from 'react';
import { parseProfile } from '#dictionary/profiles/parse.ts';
import { PROFILE_VERSION, type Profile } from '#dictionary/profiles/profile.ts';
import { decodeFile } from '#formats/open.ts';
import { messageOf } from '#record/read-error.ts';
import { adoptProfile } from '#storage/settings.ts';
import { signedIn } from '#ui/account/signed-in.ts';
import { Button, buttonClass, IconButton } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { FilePicker } from '#ui/controls/file-picker.tsx';
import { Checkbox, TextInput } from '#ui/controls/inputs.tsx';
import { Notice } from '#ui/controls/notice.tsx';
import { Navigation } from '#ui/navigation.tsx';
import { archivistName, setArchivistName } from '#ui/store/archivist-name.ts';
import { useRefresh, useStore } from '#ui/store/context.ts';
import { Recheck } from '#ui/store/recheck.tsx';
import { counted } from '#validation/problem.ts';
import { exportProfile, isBuiltIn, useProfiles } from './use-profiles.ts';

const BLANK: Profile = {
  premisProfileVersion: PROFILE_VERSION,
  id: 'our-profile',
  name: 'Our profile',
  rules: {},
};

interface ChoiceProps {
  readonly name: string;
  readonly description: string;
  readonly isActive: boolean;
  readonly onChoose: () => void;
  readonly children?: React.ReactNode;
}

function Choice({ name, description, isActive, onChoose, children }: ChoiceProps) {
  return (
    <li className={`flex items-center gap-1 pr-3 ${isActive ? 'bg-accent-soft' : ''}`}>
      <label className="grid min-w-0 flex-1 cursor-pointer grid-cols-[auto_1fr] items-center gap-x-3 px-4 py-3 wrap-anywhere">
        <input
          type="radio"
          name="profile"
          className="size-4 accent-accent"
          checked={isActive}
          onChange={onChoose}
        />
        <span className="font-medium">{name}</span>
        <span className="col-start-2 text-muted">{description}</span>
      </label>
      {children}
    </li>
  );
}

export function ProfilesScreen() {
  const [store, refresh, navigate] = [useStore(), useRefresh(), useNavigate()];
  const { settings, profiles, change, add } = useProfiles();
  const [fault, setFault] = useState<string>();
  const [doomed, setDoomed] = useState<Profile>();
  const [name, setName] = useState(archivistName);
  // The controls answer at once; the store's word follows.
  const [hoped, setHoped] = useState<{ profile?: string | null; editsAsEvents?: boolean }>({});
  if (!settings) return null;
  const { profile: active = null, editsAsEvents } = { ...settings, ...hoped };

  function attempt(work: Promise<unknown>, about = ''): void {
    setFault(undefined);
    work.catch((error: unknown) => setFault(`${about}${messageOf(error)}`)).finally(() => setHoped({}));
  }
  function choose(profile: string | null): void {
    setHoped({ profile });
    attempt(adoptProfile(store, profile).then(refresh));
  }
  const create = (profile: Profile) =>
    attempt(add(profile).then((id) => navigate({ to: '/profiles/$id', params: { id } })));
  const read = async (file: File) =>
    add(parseProfile(decodeFile(new Uint8Array(await file.arrayBuffer())).text));
  function remove({ id }: Profile): void {
    setDoomed(undefined);
    attempt(
      change((now) => ({
        profiles: now.profiles.filter((profile) => profile.id !== id),
        ...(now.profile === id && { profile: null }),
      })),
    );
  }

  return (
    <div className="flex h-dvh flex-col">
      <title>Profiles – PREMIS Editor</title>
      <header className="bar px-4">
        <Navigation />
        <FilePicker
          label="Import a profile"
          icon={Upload}
          kind="one"
          onPick={([file]) => file && attempt(read(file), `${file.name} was not imported. `)}
        />
        <Button icon={Plus} onPress={() => create(BLANK)}>
          New profile
        </Button>
      </header>
      <main className="min-h-0 flex-1 overflow-y-auto">
        {fault && <Notice tone="error">{fault}</Notice>}
        <div className="mx-auto grid max-w-3xl gap-3 px-6 py-8">
          <h2 className="text-base font-semibold">This collection’s profile</h2>
          <p className="text-muted">
            A profile narrows PREMIS to your own practice: the forms and the checks follow it. Choosing
            another never hides or changes a value.
          </p>
          <ul className="divide-y divide-line overflow-hidden rounded-lg border border-line">
            <Choice
              name="Plain PREMIS"
              description="The Data Dictionary and the official schemas, and nothing more."
              isActive={active === null}
              onChoose={() => choose(null)}
            />
            {profiles.map((profile) => (
              <Choice
                key={profile.id}
                name={profile.name}
                description={profile.description ?? counted(Object.keys(profile.rules).length, 'rule')}
                isActive={active === profile.id}
                onChoose={() => choose(profile.id)}
              >
                <Link
                  to="/profiles/$id"
                  params={{ id: profile.id }}
                  className={`${buttonClass()} relative mr-1 w-14`}
                >
                  {isBuiltIn(profile) ? 'View' : 'Edit'}
                  <span className="sr-only"> {profile.name}</span>
                </Link>
                <IconButton
                  icon={Copy}
                  label={`Copy ${profile.name}`}
                  tooltip="Copy"
                  onPress={() =>
                    create({ ...profile, id: `${profile.id}-copy`, name: `${profile.name} copy` })
                  }
                />
                <IconButton
                  icon={Download}
                  label={`Export ${profile.name}`}
                  tooltip="Export"
                  onPress={() => exportProfile(profile)}
                />
                <IconButton
                  icon={Trash2}
                  label={`Delete ${profile.name}`}
                  tooltip="Delete"
                  isDisabled={isBuiltIn(profile)}
                  onPress={() => setDoomed(profile)}
                />
              </Choice>
            ))}
          </ul>
          <h2 className="mt-5 text-base font-semibold">Edits as events</h2>
          <Checkbox
            label="Record each editing visit to a record as a metadata modification event"
            checked={editsAsEvents}
            onChange={(checked) => {
              setHoped({ editsAsEvents: checked });
              attempt(change(() => ({ editsAsEvents: checked })));
            }}
          />
          {!signedIn() && (
            <div className="w-80">
              <TextInput
                label="Your name"
                hint="The agent of your edits and your review verdicts."
                value={name}
                onChange={(text) => {
                  setName(text);
                  setArchivistName(text);
                }}
              />
            </div>
          )}
        </div>
      </main>
      <Recheck />
      {doomed && (
        <Dialog
          title={`Delete the profile “${doomed.name}”?`}
          onClose={() => setDoomed(undefined)}
          dismiss="Cancel"
          actions={
            <Button tone="danger" onPress={() => remove(doomed)}>
              Delete
            </Button>
          }
        >
          <p>
            This cannot be undone. No record is changed
            {active === doomed.id && ', and the collection goes back to plain PREMIS'}.
          </p>
        </Dialog>
      )}
    </div>
  );
}
