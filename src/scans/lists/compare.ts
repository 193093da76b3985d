import { groupBy } from '#record/group.ts';
import type { FileFormat } from '#scans/examining/formats.ts';
import { isLitter } from '#scans/files/litter.ts';
import { filesFound, locate, type Location } from '#scans/files/locate.ts';
import { fileNameOf, folderOf, namesIn } from '#scans/files/paths.ts';
import { digestsAgree, digestText, type Digest } from '#scans/fixity/digest.ts';
import type { FileList, ListedFile } from './list.ts';

/** A page on record or an examined file. Its path starts with its drive's name. */
export interface Delivered {
  readonly path: string;
  readonly size?: number | undefined;
  readonly digests: readonly Digest[];
  readonly format?: FileFormat | undefined;
}

export interface Pair<File> {
  readonly listed: ListedFile;
  readonly file: File;
  readonly differences: readonly ('digest' | 'size' | 'format')[];
}

export interface Comparison<File> {
  readonly matching: readonly Pair<File>[];
  readonly differing: readonly Pair<File>[];
  /** Present, but the list's digests are by another algorithm, or it says nothing that can be compared. */
  readonly uncompared: readonly Pair<File>[];
  readonly absent: readonly ListedFile[];
  readonly ambiguous: readonly ListedFile[];
  readonly unlisted: readonly File[];
}

interface Placed<File> {
  readonly path: string;
  readonly size: number | undefined;
  readonly file: File;
}

const MOST_DRIVES = 20;

/** A list may start at a drive, above it or beside itself. The reading that finds the most files is taken. */
function bestLocations<File extends Delivered>(
  listed: readonly ListedFile[],
  delivery: readonly File[],
  listPath: string,
): Location<Placed<File>>[] {
  const placed = (files: readonly File[], depth: number) =>
    files.map((file) => ({ path: namesIn(file.path).slice(depth).join('/'), size: file.size, file }));
  const from = (folder: string) =>
    listed.map(({ path, size }) => ({ paths: [folder ? `${folder}/${path}` : path], size }));
  const whole = { name: '', files: placed(delivery, 0) };
  const drives = [...groupBy(delivery, ({ path }) => namesIn(path)[0] ?? '')].slice(0, MOST_DRIVES);
  const onDrives = drives.map(([name, files]) => locate(from(''), { name, files: placed(files, 1) }));
  const beside = folderOf(listPath) ? [locate(from(folderOf(listPath)), whole)] : [];
  // Between drives with the same names on them, the digests decide.
  const score = (locations: readonly Location<Placed<File>>[]) =>
    locations.reduce((sum, location, index) => {
      if (location.status !== 'found') return sum;
      return sum + (digestsAgree(listed[index]?.digests ?? [], location.file.file.digests) ? 2 : 1);
    }, 0);
  const readings = [...beside, locate(from(''), whole), ...onDrives];
  return readings.reduce((best, other) => (score(other) > score(best) ? other : best));
}

function formatAgrees({ formats }: ListedFile, format: FileFormat | undefined): boolean | undefined {
  if (formats.length === 0) return undefined;
  if (formats.some(({ puid }) => puid === format?.puid)) return true;
  // Tools differ over the flavour of a TIFF or a JPEG, which is no fault in the delivery.
  if (format?.mediaType && formats.some(({ mediaType }) => mediaType))
    return formats.some(({ mediaType }) => mediaType === format.mediaType);
  return format?.puid ? false : undefined;
}

function pairOf<File extends Delivered>(listed: ListedFile, file: File) {
  const agreement = {
    digest: digestsAgree(listed.digests, file.digests),
    size: listed.size === undefined || file.size === undefined ? undefined : listed.size === file.size,
    format: formatAgrees(listed, file.format),
  };
  const differences = (['digest', 'size', 'format'] as const).filter((what) => agreement[what] === false);
  const isConfirmed = listed.digests.length > 0 ? agreement.digest : agreement.format;
  const result = differences.length > 0 ? 'differing' : isConfirmed ? 'matching' : 'uncompared';
  return { result, pair: { listed, file, differences } } as const;
}

/** @param listPath where the list itself lies in the delivery, if it does. */
export function compareList<File extends Delivered>(
  list: FileList,
  delivery: readonly File[],
  listPath = '',
): Comparison<File> {
  const listed = list.files.filter(({ path }) => !isLitter(namesIn(path).join('/')));
  const byDigest = groupBy(
    delivery.flatMap((file) => file.digests.map((digest) => ({ digest, file }))),
    ({ digest }) => digestText(digest),
  );
  const locations = bestLocations(listed, delivery, listPath).map((location, index): Location<File> => {
    const entry = listed[index];
    if (location.status === 'found') return { status: 'found', file: location.file.file };
    if (location.status === 'missing' || !entry) return { status: 'missing' };
    const sameContent = entry.digests
      .flatMap((digest) => byDigest.get(digestText(digest)) ?? [])
      .map(({ file }) => file);
    const [only, other] = new Set(
      sameContent.filter((file) => fileNameOf(file.path) === fileNameOf(entry.path)),
    );
    return only && !other ? { status: 'found', file: only } : { status: 'ambiguous', candidates: [] };
  });
  const pairs = listed.flatMap((entry, index) => {
    const location = locations[index];
    return location?.status === 'found' ? pairOf(entry, location.file) : [];
  });
  const pairsThat = (wanted: string) =>
    pairs.filter(({ result }) => result === wanted).map(({ pair }) => pair);
  const found = filesFound(locations);
  return {
    matching: pairsThat('matching'),
    differing: pairsThat('differing'),
    uncompared: pairsThat('uncompared'),
    absent: listed.filter((_, index) => locations[index]?.status === 'missing'),
    ambiguous: listed.filter((_, index) => locations[index]?.status === 'ambiguous'),
    unlisted: delivery.filter((file) => !found.has(file) && file.path !== listPath),
  };
}
