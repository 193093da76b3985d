import type { Profile } from '#dictionary/profiles/profile.ts';
import type { StorageAdapter } from './adapter.ts';

const DOCUMENT = 'settings';
const SETTINGS_VERSION = 1;

export type SaveFormat = 'xml' | 'json';

export interface Settings {
  readonly version: typeof SETTINGS_VERSION;
  /** The active profile's id; `null` once plain PREMIS has been chosen, and absent before any choice. */
  readonly profile?: string | null;
  readonly editsAsEvents: boolean;
  /** What new records are saved as. Without one, an import keeps its format and others are XML. */
  readonly saveFormat?: SaveFormat | undefined;
  /** The collection's own profiles. */
  readonly profiles: readonly Profile[];
}

const isSound = ({ profile, profiles, saveFormat }: Settings) =>
  typeof (profile ?? '') === 'string' &&
  Array.isArray(profiles) &&
  ['xml', 'json'].includes(saveFormat ?? 'xml');

function settingsIn(text: string): Settings {
  let settings: Settings | null = null;
  try {
    settings = JSON.parse(text);
  } catch {
    // Refused below, like any other text that is not settings.
  }
  if (Number(settings?.version) > SETTINGS_VERSION)
    throw new Error('This collection was set up by a newer PREMIS Editor. Use that one.');
  if (settings?.version !== SETTINGS_VERSION || !isSound(settings))
    throw new Error('The collection’s settings are damaged, and cannot be read.');
  return settings;
}

export async function readSettings(store: Pick<StorageAdapter, 'readDocument'>): Promise<Settings> {
  const text = await store.readDocument(DOCUMENT);
  return text ? settingsIn(text) : { version: SETTINGS_VERSION, editsAsEvents: false, profiles: [] };
}

/** Reads just before it writes, so that it keeps what another tab has changed meanwhile. */
export async function changeSettings(
  store: StorageAdapter,
  change: (settings: Settings) => Partial<Settings>,
): Promise<void> {
  const settings = await readSettings(store);
  await store.writeDocument(DOCUMENT, JSON.stringify({ ...settings, ...change(settings) }));
}

async function profileWithId(
  { profiles }: Settings,
  id: string | null | undefined,
): Promise<Profile | undefined> {
  if (!id) return undefined;
  return (
    profiles.find((profile) => profile.id === id) ??
    (await import('#dictionary/profiles/built-in.ts')).builtInProfile(id)
  );
}

/** How the collection's records are checked and edited. */
export interface Practice {
  readonly profile: Profile | undefined;
  readonly isChosen: boolean;
  readonly saveFormat?: SaveFormat | undefined;
  readonly editsAsEvents: boolean;
}

export async function loadPractice(store: Pick<StorageAdapter, 'readDocument'>): Promise<Practice> {
  const settings = await readSettings(store);
  return {
    profile: await profileWithId(settings, settings.profile),
    isChosen: settings.profile !== undefined,
    editsAsEvents: settings.editsAsEvents,
    saveFormat: settings.saveFormat,
  };
}

/** Makes a profile the collection's, with its own choice about recording edits. */
export async function adoptProfile(store: StorageAdapter, id: string | null): Promise<Profile | undefined> {
  const profile = await profileWithId(await readSettings(store), id);
  await changeSettings(store, () => ({ profile: id, editsAsEvents: profile?.editsAsEvents ?? false }));
  return profile;
}
