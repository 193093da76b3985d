export const VERSIONS = ['1.0', '1.1', '2.0', '2.1', '2.2', '2.3', '3.0'] as const;
export type Version = (typeof VERSIONS)[number];

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XLINK = 'http://www.w3.org/1999/xlink';

const NAMESPACE_2 = 'info:lc/xmlns/premis-v2';

export const NAMESPACES: Readonly<Record<Version, string>> = {
  '1.0': 'http://www.loc.gov/standards/premis',
  '1.1': 'http://www.loc.gov/standards/premis/v1',
  '2.0': NAMESPACE_2,
  '2.1': NAMESPACE_2,
  '2.2': NAMESPACE_2,
  '2.3': NAMESPACE_2,
  '3.0': 'http://www.loc.gov/premis/v3',
};

/** The newest version that uses each official namespace. */
const NEWEST_IN_NAMESPACE = new Map(VERSIONS.map((version) => [NAMESPACES[version], version]));

export function versionOfNamespace(uri: string): Version | undefined {
  return NEWEST_IN_NAMESPACE.get(uri);
}

export function isVersion(text: string | undefined): text is Version {
  return VERSIONS.some((version) => version === text);
}

/** A property that changes between versions: each entry holds from its version until the next entry. */
export interface Since<T> {
  readonly since: Partial<Record<Version, T>>;
}
export type ByVersion<T> = T | Since<T>;

export function since<const T>(entries: Partial<Record<Version, T>>): Since<T> {
  return { since: entries };
}

function isSince<T>(property: ByVersion<T> | undefined): property is Since<T> {
  return typeof property === 'object' && property !== null && 'since' in property;
}

export function inVersion<T>(property: ByVersion<T> | undefined, version: Version): T | undefined {
  if (!isSince(property)) return property;
  const from = VERSIONS.findLast((candidate) => candidate <= version && candidate in property.since);
  return from && property.since[from];
}
