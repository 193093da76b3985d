import { mayRepeat } from '#dictionary/profiles/narrowing.ts';
import type { Unit } from '#dictionary/unit.ts';
import { timestamp, type Draft } from '#record/draft.ts';
import { treeOf, unitNamed, type Entity } from '#record/entity.ts';
import { addTo } from '#record/group.ts';
import type { PremisRecord } from '#record/record.ts';
import { jsonForXml } from '#record/xml/characters.ts';
import { childrenNamed } from '#record/xml/tree.ts';
import { fixityDraft, formatDraft } from '#scans/describing/file-object.ts';
import { recordable } from '#scans/files/paths.ts';
import { digestsAgree, digestText } from '#scans/fixity/digest.ts';
import { changesTo, type Changes } from '#scans/recording/changes.ts';
import { conform } from '#scans/recording/conform.ts';
import { withEvents, writingProfile, type Happening } from '#scans/recording/events.ts';
import { withDraft, withFirstChanged, withTreesChanged, type TreeChange } from '#scans/recording/trees.ts';
import { inCharacteristics, objectFacts, puidIn } from '#scans/registers/objects.ts';
import { keyOf, type Page } from '#scans/registers/page.ts';
import type { Comparison } from './compare.ts';
import type { FileList, ListedFile } from './list.ts';

interface Import {
  readonly additions: Draft | undefined;
  /** What an earlier event would hold if it told the same. */
  readonly values: readonly string[];
  readonly happening: Omit<Happening, 'time' | 'objects'>;
}

/** What a list that contradicts the record says is of some other file, so it goes into an event only. */
function contradiction(listed: ListedFile, source: string): Import {
  const size = listed.size === undefined ? [] : [`${listed.size} bytes`];
  const values = [...listed.digests.map(digestText), ...size];
  const note = `The list gives ${values.join(', ')}, which differs from the record.`;
  return {
    additions: undefined,
    values,
    happening: {
      type: 'fixity check',
      detail: `The record was compared with ${source}.`,
      outcome: 'fail',
      note,
    },
  };
}

function importOf(
  listed: ListedFile,
  object: Entity,
  characteristics: Unit | undefined,
  source: string,
): Import | undefined {
  const { scan } = objectFacts(object);
  const isResized = listed.size !== undefined && scan.size !== undefined && listed.size !== scan.size;
  if (isResized || digestsAgree(listed.digests, [...scan.digests, ...listed.digests]) === false)
    return contradiction(listed, source);
  const tree = treeOf(object);
  const puids = new Set(inCharacteristics(tree, 'format').map(puidIn));
  const digests = listed.digests.filter((digest) => !digestsAgree([digest], scan.digests));
  const formats = listed.formats.filter(({ puid }) => !puids.has(puid));
  if (digests.length + formats.length === 0) return undefined;

  const room = (name: string) => {
    const unit = characteristics?.child.get(name);
    return unit && mayRepeat(unit) ? Infinity : Number(inCharacteristics(tree, name).length === 0);
  };
  const fixity = digests.slice(0, room('fixity')).map((digest) => fixityDraft(digest, source));
  const format = formats.slice(0, room('format')).map(formatDraft);
  const values = [...digests.map(digestText), ...formats.map(({ puid }) => `format ${puid} in PRONOM`)];
  const isAllPlaced = fixity.length + format.length === values.length;
  // With several levels of composition, it is not known which the list speaks of.
  const isPlain = childrenNamed(tree, 'objectCharacteristics').length <= 1;
  const happening = {
    type: 'metadata modification',
    detail: `Imported from ${source}. The values were not computed again.`,
    fields: { after: jsonForXml(JSON.stringify({ imported: values }, undefined, 2)) },
    note: `${values.join('; ')}.${isAllPlaced && isPlain ? '' : ' What the object has no place for is kept only here.'}`,
  };
  return {
    additions: isPlain && fixity.length + format.length > 0 ? { fixity, format } : undefined,
    values,
    happening,
  };
}

/** The texts of the events that name each object, by its identifier. */
function eventTexts({ entities }: PremisRecord): Map<string, string[]> {
  const texts = new Map<string, string[]>();
  for (const { facts, text } of entities)
    if (facts.kind === 'event') for (const link of facts.links) addTo(texts, keyOf(link), text);
  return texts;
}

/**
 * Adds a list's digests and formats beside those on record, with an event that names the list. Nothing stored is
 * changed, and importing the same list again adds nothing.
 */
export function importList(
  list: FileList,
  listName: string,
  { matching, differing, uncompared }: Comparison<Page>,
  time = timestamp(),
): Changes {
  const source = `the ${list.kind} ${recordable(listName)}`.trim();
  const pairs = [...matching, ...differing, ...uncompared].map(({ file, listed }) => ({ ...file, listed }));
  return changesTo(pairs, (record, found) => {
    const earlier = eventTexts(record);
    const changes = new Map<number, TreeChange>();
    const happenings = found.flatMap(([{ listed, keys }, object]) => {
      const unit = unitNamed('objectCharacteristics', object.facts.version, writingProfile(record));
      const { additions, happening, values = [] } = importOf(listed, object, unit, source) ?? {};
      const isTold = (text: string) => values.every((value) => text.includes(value));
      if (!happening || (!additions && earlier.get(keys[0] ?? '')?.some(isTold))) return [];
      const before = changes.get(object.key) ?? ((tree) => tree);
      if (additions)
        changes.set(object.key, (tree, own) =>
          withFirstChanged(before(tree, own), own, unit.name, (element) =>
            withDraft(element, unit, conform(additions, unit, 'file')),
          ),
        );
      return { ...happening, time, objects: [object] };
    });
    return withEvents(withTreesChanged(record, changes), happenings);
  });
}
