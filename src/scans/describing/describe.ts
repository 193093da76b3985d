import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Unit } from '#dictionary/unit.ts';
import { NAMESPACES, XSI } from '#dictionary/versions.ts';
import { addEntities, addEntity, identifierDraft, type NewEntity } from '#record/edits/entities.ts';
import { addTo, groupBy } from '#record/group.ts';
import { readRecord } from '#record/read.ts';
import type { PremisRecord } from '#record/record.ts';
import type { Examined } from '#scans/examining/examine.ts';
import { naturalOrder, recordable } from '#scans/files/paths.ts';
import { digestsAgree } from '#scans/fixity/digest.ts';
import { conform } from '#scans/recording/conform.ts';
import { agentFor, THIS_PROGRAM } from '#scans/recording/events.ts';
import { relationshipDraft, withLinks, withSequences } from '#scans/recording/relationships.ts';
import { withTreesChanged, type TreeChange } from '#scans/recording/trees.ts';
import { objectFacts, objectsById } from '#scans/registers/objects.ts';
import { keyOf, type Identifier, type Scan } from '#scans/registers/page.ts';
import { registerPartsIn } from '#scans/registers/parts.ts';
import { parentOf } from './delivery.ts';
import { newIdentifier, withFileObjects } from './file-object.ts';

export function emptyRecord(profile: Profile | undefined): PremisRecord {
  const root = `<premis xmlns="${NAMESPACES['3.0']}" xmlns:xsi="${XSI}" version="3.0">\n</premis>`;
  return readRecord(`<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`, { profile }).record;
}

/** The object that stands for a register. Versions before 3 have no intellectual entities, so there it is a representation. */
export function registerObject(record: PremisRecord, { type, value }: Identifier, path: string): NewEntity {
  const neighbour = record.entities.find(({ facts }) => facts.kind === 'object');
  const category = (neighbour?.facts.version ?? '3.0') === '3.0' ? 'intellectualEntity' : 'representation';
  const draft = {
    objectIdentifier: identifierDraft('objectIdentifier', type, value),
    originalName: recordable(path) || undefined,
  };
  return {
    kind: 'object',
    category,
    from: neighbour?.key,
    isApart: true,
    draft: (unit) => conform(draft, unit, category),
  };
}

const FOLDERLESS = 'Scans';
const registerPathOf = ({ path }: { path: string }) => parentOf(path) || FOLDERLESS;
const spelling = (path: string) => recordable(path).normalize('NFC');

/** A record for one folder of scans, which is valid before any is added. */
export function startRegister(path: string, profile?: Profile): PremisRecord {
  const empty = emptyRecord(profile);
  const { record } = addEntity(empty, registerObject(empty, newIdentifier(), path || FOLDERLESS));
  const { missing } = agentFor(record, THIS_PROGRAM);
  return missing ? addEntity(record, missing).record : record;
}

export function scansIn(record: PremisRecord): Scan[] {
  return [...objectsById(record).values()]
    .map(objectFacts)
    .flatMap(({ isFile, scan }) => (isFile ? scan : []));
}

/** The files that still have to be examined. Give whole folders, so that names differing only in how accents are stored can be told apart. */
export function undescribed<File extends { readonly path: string }>(
  recorded: readonly Pick<Scan, 'path'>[],
  files: readonly File[],
): File[] {
  const paths = new Set(recorded.map(({ path }) => path));
  const present = new Set(files.map(({ path }) => recordable(path)));
  const respelt = new Set([...paths].filter((path) => !present.has(path)).map(spelling));
  return files.filter(({ path }) => !paths.has(recordable(path)) && !respelt.has(spelling(path)));
}

function withoutKnown(record: PremisRecord, examined: readonly Examined[]): Examined[] {
  const known = groupBy<Pick<Scan, 'path' | 'size' | 'digests'>, string>(scansIn(record), ({ path }) =>
    spelling(path),
  );
  return examined.filter((file) => {
    const path = recordable(file.path);
    const isKnown = known
      .get(spelling(path))
      ?.some(
        (scan) => scan.path === path || (digestsAgree(scan.digests, file.digests) ?? scan.size === file.size),
      );
    if (!isKnown) addTo(known, spelling(path), { ...file, path });
    return !isKnown;
  });
}

interface Member {
  readonly key: string;
  readonly path: string;
  readonly sequence?: number | undefined;
}

/** Each new scan follows the page before it by name, so an order that was set by hand stays. */
function sequencesWith(pages: readonly Member[], added: readonly Member[]): Map<string, number> {
  const isNew = new Set(added);
  const followers = new Map<Member | undefined, Member[]>();
  let previous: Member | undefined;
  for (const member of [...pages, ...added].toSorted((a, b) => naturalOrder(a.path, b.path))) {
    if (isNew.has(member)) addTo(followers, previous, member);
    else previous = member;
  }
  const placed = pages.toSorted((a, b) => (a.sequence ?? Infinity) - (b.sequence ?? Infinity) || 0);
  const sequences = new Map<string, number>();
  let [number, last]: [number, Member?] = [0];
  for (const page of [undefined, ...placed]) {
    // A replaced scan shares its place with its rescan.
    if (page && (page.sequence === undefined || page.sequence !== last?.sequence)) number++;
    if (page) sequences.set(page.key, number);
    const before = number;
    for (const { key } of followers.get(page) ?? []) sequences.set(key, ++number);
    last = number === before ? page : undefined;
  }
  return sequences;
}

const registersByPath = (record: PremisRecord) =>
  new Map(
    registerPartsIn(record).flatMap(({ holder, pages }) =>
      holder ? [[spelling(holder.path), { holder, pages }] as const] : [],
    ),
  );

/**
 * Adds examined files, each in its natural place in the register of its folder, which is made if the record
 * lacks it. Files that the record has are skipped, whatever they now hold.
 */
export function addScans(start: PremisRecord, examined: readonly Examined[]): PremisRecord {
  const files = withoutKnown(start, examined).toSorted(
    (a, b) => naturalOrder(registerPathOf(a), registerPathOf(b)) || naturalOrder(a.path, b.path),
  );
  const folders = groupBy(files, (file) => spelling(registerPathOf(file)));
  const known = registersByPath(start);
  const missing = [...folders.keys()].filter((path) => !known.has(path));
  const { record } = addEntities(
    start,
    missing.map((path) => registerObject(start, newIdentifier(), path)),
  );
  const [registers, objects] = [registersByPath(record), objectsById(record)];
  const changes = new Map<number, TreeChange>();
  const scans = [...folders].flatMap(([path, own]) => {
    const { holder, pages } = registers.get(path) ?? {};
    const object = holder && objects.get(holder.objectId);
    if (!holder || !pages || !object) throw new Error(`No register could be made for ${path}.`);
    const added = own.map((file) => ({ examined: file, identifier: newIdentifier() }));
    const sequences = sequencesWith(
      pages.map((page) => ({ key: page.keys[0] ?? '', path: page.path, sequence: page.sequence })),
      added.map((scan) => ({ key: keyOf(scan.identifier), path: recordable(scan.examined.path) })),
    );
    const links = added.map(({ identifier }) => ({
      ...identifier,
      sequence: sequences.get(keyOf(identifier)),
    }));
    changes.set(object.key, (tree, unit) =>
      withSequences(withLinks(tree, unit, 'hasPart', links), unit, 'hasPart', ({ key }) =>
        sequences.get(key),
      ),
    );
    return added.map((scan) => ({
      ...scan,
      relationships: (unit: Unit) => [relationshipDraft('isPartOf', [holder.identifier], unit)],
    }));
  });
  return withFileObjects(withTreesChanged(record, changes), scans);
}
