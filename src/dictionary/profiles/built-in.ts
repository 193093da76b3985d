import csh from './csh.json' with { type: 'json' };
import { profileSchema, type Profile } from './profile.ts';

export const CSH: Profile = profileSchema.parse(csh);

/** Holds the CSH forms, and in XML whatever else a CSH document has that PREMIS lacks. */
export const CSH_NAMESPACE = 'urn:premis-editor:csh:1';

export const BUILT_IN_PROFILES: readonly Profile[] = [CSH];

export function builtInProfile(name: string): Profile | undefined {
  const wanted = name.toLowerCase();
  return BUILT_IN_PROFILES.find((profile) => [profile.id, profile.name.toLowerCase()].includes(wanted));
}
