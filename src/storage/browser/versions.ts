import type { Version } from '#storage/adapter.ts';
import type { Place } from './deltas.ts';
import { SharedParts } from './shared-parts.ts';

/** A version, its place in its pack, and the pack that holds the version before it. */
export interface PackedVersion extends Version, Place {
  readonly previous: string | undefined;
}

/** What the versions of one pack mostly have in common is stored once. */
interface List {
  readonly shared: readonly Omit<PackedVersion, 'id' | 'name' | 'size' | 'offset'>[];
  readonly versions: readonly [id: string, name: string, size: number, offset: number, shared: number][];
}

export function versionsText(versions: readonly PackedVersion[]): string {
  const shared = new SharedParts();
  const own = versions.map(({ id, name, size, offset, ...rest }) => [
    id,
    name,
    size,
    offset,
    shared.placeOf(rest),
  ]);
  return `{"shared":${shared.text},"versions":${JSON.stringify(own)}}`;
}

export function readVersions(text: string): PackedVersion[] {
  const list: List | PackedVersion[] = JSON.parse(text);
  // Layout 2 spells out each.
  if (Array.isArray(list)) return list;
  return list.versions.map(([id, name, size, offset, place]) => {
    const shared = list.shared[place];
    if (!shared) throw new Error('The collection’s history is damaged.');
    return { id, name, size, offset, ...shared };
  });
}
