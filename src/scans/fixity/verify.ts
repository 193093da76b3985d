import { timestamp } from '#record/draft.ts';
import { addTo } from '#record/group.ts';
import { inPool } from '#record/pool.ts';
import { messageOf } from '#record/read-error.ts';
import { isLitter } from '#scans/files/litter.ts';
import type { Folder, Location } from '#scans/files/locate.ts';
import { naturalOrder } from '#scans/files/paths.ts';
import { SCANS_AT_ONCE, type ScanSource } from '#scans/files/source.ts';
import type { Page } from '#scans/registers/page.ts';
import { digestsAgree, digestText, type Digest } from './digest.ts';
import { findByDigest, locateWithCare, totalSize, type SearchOptions } from './find-scans.ts';
import { hashFile } from './hashing.ts';

/** `unchecked` is there but has no usable digest. `replaced` is gone, but a rescan is on record in its place. */
export const STATUSES = [
  'intact',
  'changed',
  'missing',
  'ambiguous',
  'unreadable',
  'unchecked',
  'replaced',
] as const;
export type Status = (typeof STATUSES)[number];

export const isFault = (status: Status) => ['changed', 'missing', 'ambiguous', 'unreadable'].includes(status);

export interface Check {
  readonly page: Page;
  readonly status: Status;
  /** Its file's path in the folder. */
  readonly file?: string;
  readonly message: string;
  readonly time: string;
}

export interface Verification {
  /** In the order of the pages. After a cancel, only those that were checked. */
  readonly checks: readonly Check[];
  /** Files that no page stands for. */
  readonly unrecorded: readonly string[];
  readonly litter: readonly string[];
}

type Result = Omit<Check, 'page' | 'time'>;

function compared(page: Page, { path: file, size }: ScanSource, digests: readonly Digest[]): Result {
  const wrong = page.digests.filter((digest) => !digestsAgree([digest], digests));
  const resized =
    page.size === undefined || page.size === size
      ? ''
      : ` Its size is ${size} bytes; ${page.size} is on record.`;
  if (wrong.length > 0) {
    const now = (digest: Digest) => digests.find(({ algorithm }) => algorithm === digest.algorithm)?.value;
    const differences = wrong.map(
      (digest) => `Its ${digest.algorithm} is ${now(digest)}; ${digest.value} is on record.`,
    );
    return { status: 'changed', file, message: differences.join(' ') + resized };
  }
  if (page.digests.length > 0)
    return {
      status: 'intact',
      file,
      message: `It has the ${page.digests.map(digestText).join(' and ')} on record.${resized}`,
    };
  return {
    status: resized ? 'changed' : 'unchecked',
    file,
    message: `It has no usable digest on record.${resized}`,
  };
}

function notFound(
  page: Page,
  location: Location<ScanSource> | undefined,
  sameContent: ScanSource | undefined,
): Result {
  if (location?.status === 'ambiguous') {
    const paths = location.candidates.slice(0, 3).map(({ path }) => path);
    return {
      status: 'ambiguous',
      message: `It may be ${paths.join(' or ')}, but neither path nor content settles that. Choose the folder that has its register’s name, or the drive.`,
    };
  }
  if (sameContent)
    return {
      status: 'missing',
      message: `It is not in its place, but ${sameContent.path} has the same content.`,
    };
  const hasNoClue = page.paths.length === 0 && page.digests.length === 0;
  return hasNoClue
    ? { status: 'unchecked', message: 'It has neither a file name nor a usable digest on record.' }
    : { status: 'missing', message: 'It is not in the folder.' };
}

/** Recomputes the digests on record, reading each file once. Cancelling keeps what was checked. */
export async function verifyScans(
  pages: readonly Page[],
  folder: Folder<ScanSource>,
  options: SearchOptions = {},
): Promise<Verification> {
  const locations = await locateWithCare(pages, folder, options);
  const results = new Map<Page, Check>();
  const claims = new Map<ScanSource, Page[]>();
  const settle = (page: Page, result: Result) => {
    const isGone = result.status === 'missing' || (result.status === 'changed' && sharesFile.has(page));
    const replaced =
      page.supersededBy &&
      isGone &&
      ({ status: 'replaced', message: 'A rescan has taken its place.' } as const);
    results.set(page, { ...(replaced || result), page, time: timestamp() });
  };
  pages.forEach((page, index) => {
    const location = locations[index];
    if (location?.status === 'found') addTo(claims, location.file, page);
  });
  const sharesFile = new Set([...claims.values()].filter((own) => own.length > 1).flat());
  const toRead = [...claims].filter(([, own]) => own.some(({ digests }) => digests.length > 0));
  options.onPlanned?.(totalSize(toRead.map(([file]) => file)));

  const check = async ([file, own]: readonly [ScanSource, Page[]]) => {
    const algorithms = own.flatMap(({ digests }) => digests.map(({ algorithm }) => algorithm));
    try {
      const digests = algorithms.length > 0 ? (await hashFile(file, algorithms, options)).digests : [];
      for (const page of own) settle(page, compared(page, file, digests));
    } catch (error) {
      if (!options.signal?.aborted)
        for (const page of own)
          settle(page, { status: 'unreadable', file: file.path, message: messageOf(error) });
    }
  };
  await inPool([...claims], check, { width: SCANS_AT_ONCE, signal: options.signal });

  const byDigest = await findByDigest(pages, locations, folder.files, options).catch((error: unknown) => {
    if (!options.signal?.aborted) throw error;
  });
  pages.forEach((page, index) => {
    const [location, file] = [locations[index], byDigest?.get(page)];
    if (!byDigest || location?.status === 'found') return;
    // Content decides only where the paths could not. A file that has left its place is a finding.
    const isSettled = file && (location?.status === 'ambiguous' || page.paths.length === 0);
    if (isSettled) addTo(claims, file, page);
    settle(page, isSettled ? compared(page, file, page.digests) : notFound(page, location, file));
  });
  const rest = folder.files
    .filter((file) => !claims.has(file))
    .map(({ path }) => path)
    .toSorted(naturalOrder);
  return {
    checks: pages.flatMap((page) => results.get(page) ?? []),
    unrecorded: byDigest ? rest.filter((path) => !isLitter(path)) : [],
    litter: rest.filter(isLitter),
  };
}
