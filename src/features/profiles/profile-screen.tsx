import { Link, useBlocker, useNavigate, useParams } from '@tanstack/react-router';
import { ChevronLeft, Copy, Download, FileQuestion, Trash2 } from 'lucide-react';
import { useDeferredValue, useMemo, useState } from 'react';
import { isEntityKind } from '#dictionary/definition.ts';
import { unitsByPath, type ProfileFault } from '#dictionary/profiles/faults.ts';
import { profileFaults } from '#dictionary/profiles/parse.ts';
import type { Profile, Rule } from '#dictionary/profiles/profile.ts';
import { labelOf } from '#dictionary/unit.ts';
import { Button, buttonClass } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { EmptyState } from '#ui/controls/empty-state.tsx';
import { Checkbox, TextInput } from '#ui/controls/inputs.tsx';
import { Notice, ToneIcon } from '#ui/controls/notice.tsx';
import { useFocusKeeper } from '#ui/controls/use-focus-keeper.ts';
import { useShortcut } from '#ui/controls/use-shortcut.ts';
import { useJob } from '#ui/work/use-job.tsx';
import { DemandsEditor, entityOf, FormEditor, NEW_FORM } from './conditional-editors.tsx';
import { orAbsent } from './lists.tsx';
import { Preview } from './preview.tsx';
import { ProfileOutline } from './profile-outline.tsx';
import { RuleEditor } from './rule-editor.tsx';
import { exportProfile, isBuiltIn, useProfiles } from './use-profiles.ts';

/** The part of the screen that holds a fault, and the place within it in words. */
function placeOf({ path: [top, key, ...rest] }: ProfileFault): { part: string; words: string } {
  const inWords = (steps: ProfileFault['path']) =>
    steps.map((step) => (typeof step === 'number' ? step + 1 : labelOf(step))).join(' › ');
  if (top === 'rules')
    return { part: String(key), words: inWords([String(key).split('/').at(-1) ?? '', ...rest]) };
  const words = inWords([top ?? '', ...(key === undefined ? [] : [key]), ...rest]);
  return { part: top === 'forms' ? `form ${key}` : top === 'demands' ? 'demands' : 'about', words };
}

function withRule(profile: Profile, path: string, part: Partial<Rule>): Profile {
  const { [path]: old, ...others } = profile.rules;
  const rule = { ...old, ...part };
  return {
    ...profile,
    rules: Object.values(rule).some((value) => value !== undefined)
      ? { ...profile.rules, [path]: rule }
      : others,
  };
}

interface PartProps {
  readonly profile: Profile;
  readonly part: string;
  readonly onChange: (profile: Profile) => void;
  readonly onSelect: (part: string) => void;
}

const formIndexOf = (part: string) => Number(/^form (\d+)$/.exec(part)?.[1] ?? -1);

function PartEditor({ profile, part, onChange, onSelect }: PartProps) {
  const { forms = [] } = profile;
  const [unit, index] = [unitsByPath().get(part), formIndexOf(part)];
  const form = forms[index];
  const set = (change: Partial<Profile>) => onChange({ ...profile, ...change });
  const heading = (text: string) => <h2 className="text-base font-semibold wrap-anywhere">{text}</h2>;
  if (unit)
    return (
      <>
        {heading(unit.label)}
        <RuleEditor
          rule={profile.rules[part] ?? {}}
          unit={unit}
          onChange={(rule) => onChange(withRule(profile, part, rule))}
        />
      </>
    );
  if (part === 'demands')
    return (
      <>
        {heading('Conditions')}
        <DemandsEditor profile={profile} onChange={(demands) => set({ demands })} />
      </>
    );
  if (form) {
    return (
      <>
        {heading(form.label ?? labelOf(form.name))}
        <FormEditor
          form={form}
          onChange={(change) => set({ forms: forms.with(index, { ...form, ...change }) })}
        />
        <Button
          tone="danger"
          icon={Trash2}
          className="mt-4 w-fit"
          onPress={() => {
            set({ forms: orAbsent(forms.toSpliced(index, 1)) });
            onSelect('about');
          }}
        >
          Remove this form
        </Button>
      </>
    );
  }
  return (
    <>
      {heading('Name and settings')}
      <TextInput label="Profile name" value={profile.name} onChange={(name) => set({ name })} />
      <TextInput
        label="Description"
        lines
        value={profile.description}
        onChange={(text) => set({ description: orAbsent(text) })}
      />
      <Checkbox
        label="A collection that takes it records edits as events"
        checked={profile.editsAsEvents ?? false}
        onChange={(isOn) => set({ editsAsEvents: isOn || undefined })}
      />
      <Checkbox
        label="Links may name agents that have no entity"
        checked={profile.agentsByName ?? false}
        onChange={(isOn) => set({ agentsByName: isOn || undefined })}
      />
      <p className="mt-3 text-muted">
        Choose a unit on the left to make it mandatory, hide it, reword it, or give it a default, terms or a
        pattern.
      </p>
    </>
  );
}

function ProfileEditor({ stored }: { stored: Profile }) {
  const { save, add } = useProfiles();
  const navigate = useNavigate();
  const { run, dialog } = useJob();
  const keepFocus = useFocusKeeper();
  const [{ profile, sound, faults }, setDraft] = useState({
    profile: stored,
    sound: stored,
    faults: [] as ProfileFault[],
  });
  const [part, setPart] = useState('about');
  const isFixed = isBuiltIn(stored);
  const isDirty = useMemo(() => JSON.stringify(profile) !== JSON.stringify(stored), [profile, stored]);
  const blocker = useBlocker({
    shouldBlockFn: () => isDirty,
    enableBeforeUnload: isDirty,
    withResolver: true,
  });
  const previewed = useDeferredValue(sound);

  function change(next: Profile): void {
    const found = profileFaults(next);
    setDraft({ profile: next, sound: found.length === 0 ? next : sound, faults: found });
  }
  function store(): void {
    if (isDirty && faults.length === 0) run('Saving', () => save(profile));
  }
  useShortcut('mod+s', store);
  function addForm(): void {
    const forms = profile.forms ?? [];
    change({
      ...profile,
      forms: [...forms, { ...NEW_FORM, name: NEW_FORM.name + (forms.length > 0 ? forms.length + 1 : '') }],
    });
    setPart(`form ${forms.length}`);
  }
  const copy = () =>
    run('Copying', async () =>
      navigate({
        to: '/profiles/$id',
        params: { id: await add({ ...stored, id: `${stored.id}-copy`, name: `${stored.name} copy` }) },
      }),
    );
  const condition = part === 'demands' ? previewed.demands?.at(-1) : previewed.forms?.[formIndexOf(part)];
  const kind = entityOf(condition?.when ?? part);

  return (
    <div className="flex h-dvh min-w-240 flex-col" onFocus={keepFocus}>
      <title>{`${stored.name} – PREMIS Editor`}</title>
      <header className="bar">
        <Link
          to="/profiles"
          activeOptions={{ exact: true }}
          className={`${buttonClass({ tone: 'quiet' })} -ml-1 pl-1.5`}
        >
          <ChevronLeft size={16} aria-hidden />
          Profiles
        </Link>
        <h1 className="truncate text-sm font-semibold">{profile.name || stored.name}</h1>
        <output className="mr-auto ml-1 text-muted">
          {isFixed ? 'Built in' : isDirty ? 'Changes not yet saved' : 'Saved'}
        </output>
        <Button icon={Download} isDisabled={faults.length > 0} onPress={() => exportProfile(profile)}>
          Export
        </Button>
        {isFixed ? (
          <Button tone="primary" icon={Copy} onPress={copy}>
            Copy to edit
          </Button>
        ) : (
          <Button tone="primary" isDisabled={!isDirty || faults.length > 0} onPress={store}>
            Save
          </Button>
        )}
      </header>
      {isFixed && (
        <Notice tone="info">A built-in profile cannot be changed. Copy it to make your own.</Notice>
      )}
      <div className="flex min-h-0 flex-1">
        <ProfileOutline
          profile={profile}
          selected={part}
          onSelect={setPart}
          onAddForm={isFixed ? undefined : addForm}
        />
        <main className="flex min-w-0 flex-1 flex-col">
          <section
            aria-label="Rule"
            tabIndex={0}
            className="relative min-h-0 flex-1 overflow-y-auto px-6 py-4 -outline-offset-2"
          >
            <fieldset key={part} disabled={isFixed} className="grid min-w-0 gap-1.5">
              <PartEditor profile={profile} part={part} onChange={change} onSelect={setPart} />
            </fieldset>
          </section>
          {faults.length > 0 && (
            <div
              role="alert"
              className="max-h-32 shrink-0 overflow-y-auto border-t border-line bg-danger-soft px-4 py-2"
            >
              {faults.map((fault, index) => (
                <button
                  key={index}
                  type="button"
                  className="flex min-h-6 cursor-pointer gap-2 text-left"
                  onClick={() => setPart(placeOf(fault).part)}
                >
                  <ToneIcon tone="error" className="mt-0.75" />
                  <span>
                    <strong className="font-medium">{placeOf(fault).words}:</strong> {fault.message}
                  </span>
                </button>
              ))}
            </div>
          )}
        </main>
        <Preview
          profile={previewed}
          kind={isEntityKind(kind) ? kind : 'object'}
          path={part}
          condition={condition}
        />
      </div>
      {blocker.status === 'blocked' && (
        <Dialog
          title="Leave without saving?"
          onClose={blocker.reset}
          dismiss="Stay"
          actions={
            <>
              <Button tone="danger" onPress={blocker.proceed}>
                Discard the changes
              </Button>
              {faults.length === 0 && (
                <Button
                  tone="primary"
                  onPress={() => run('Saving', () => save(profile).then(blocker.proceed))}
                >
                  Save and leave
                </Button>
              )}
            </>
          }
        >
          <p>
            This profile has changes that are not saved
            {faults.length > 0 && ', and faults that must be mended before it can be'}.
          </p>
        </Dialog>
      )}
      {dialog}
    </div>
  );
}

export function ProfileScreen() {
  const { id } = useParams({ from: '/profiles/$id' });
  const { settings, profiles } = useProfiles();
  const stored = profiles.find((profile) => profile.id === id);
  if (stored) return <ProfileEditor key={id} stored={stored} />;
  return (
    <main className="flex h-dvh">
      {settings && (
        <EmptyState icon={FileQuestion} title="There is no such profile">
          <Link to="/profiles" className={buttonClass()}>
            All profiles
          </Link>
        </EmptyState>
      )}
    </main>
  );
}
