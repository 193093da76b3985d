import { useQuery } from '@tanstack/react-query';
import { BUILT_IN_PROFILES } from '#dictionary/profiles/built-in.ts';
import type { Profile } from '#dictionary/profiles/profile.ts';
import { changeSettings, readSettings } from '#storage/settings.ts';
import { download } from '#ui/download.ts';
import { STORED, useRefresh, useStore } from '#ui/store/context.ts';

export const isBuiltIn = ({ id }: Profile) => BUILT_IN_PROFILES.some((profile) => profile.id === id);

export function exportProfile(profile: Profile): void {
  download(`${profile.id}.profile.json`, `${JSON.stringify(profile, null, 2)}\n`, 'application/json');
}

/** The built-in profiles and the collection's own, and the ways to change those. */
export function useProfiles() {
  const [store, refresh] = [useStore(), useRefresh()];
  const { data: settings } = useQuery({
    queryKey: [STORED, 'settings'],
    queryFn: () => readSettings(store),
    throwOnError: true,
  });
  const profiles = [...BUILT_IN_PROFILES, ...(settings?.profiles ?? [])];
  const change = (how: Parameters<typeof changeSettings>[1]) => changeSettings(store, how).then(refresh);
  const save = (profile: Profile) =>
    change((now) => ({
      profiles: now.profiles.some(({ id }) => id === profile.id)
        ? now.profiles.map((old) => (old.id === profile.id ? profile : old))
        : [...now.profiles, profile],
    }));

  /** Adds a profile without replacing any: an id or a name that is taken gets a number. */
  async function add(profile: Profile): Promise<string> {
    const free = (key: 'id' | 'name', joint: string) => {
      let value = profile[key];
      for (
        let number = 2;
        profiles.some((other) => other[key].toLowerCase() === value.toLowerCase());
        number++
      )
        value = `${profile[key]}${joint}${number}`;
      return value;
    };
    const id = free('id', '-');
    await save({ ...profile, id, name: free('name', ' ') });
    return id;
  }
  return { settings, profiles, change, save, add };
}
