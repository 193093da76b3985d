import type { Profile } from '#dictionary/profiles/profile.ts';

let last: { readonly text: string; readonly profile: Profile } | undefined;

/** A profile reaches a worker as a new copy with each task, and all that was worked out from the last would be lost. */
export function knownProfile(copy: Profile | undefined): Profile | undefined {
  if (!copy) return undefined;
  const text = JSON.stringify(copy);
  if (last?.text !== text) last = { text, profile: copy };
  return last.profile;
}
