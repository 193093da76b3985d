/** Makes one PREMIS document of the entities of many records, whatever it is then written as. */
import { ENTITY_KINDS, type EntityKind } from '#dictionary/definition.ts';
import { isVersion, type Version } from '#dictionary/versions.ts';
import type { ExportContext, ReadSection, RecordContext } from '#formats/exporter.ts';
import { identifierOf, type Entity } from '#record/entity.ts';
import type { PremisRecord } from '#record/record.ts';
import { keyOf } from '#scans/registers/page.ts';
import { counted, quoted } from '#validation/problem.ts';
import { fingerprint, Fingerprints } from './fingerprints.ts';

/** After a section for each kind of entity. */
const [VERSION, XML_IDS] = [ENTITY_KINDS.length, ENTITY_KINDS.length + 1];
/** XML can hold neither. */
const [BETWEEN_ENTITIES, BETWEEN_FIELDS] = ['\0', '\u0001'];

const contentOf = ({ text }: Entity) => fingerprint(text.replace(/>\s+</g, '><'));

const COMMENT = /<!--[^]*?-->/g;

/** Whatever stands around the entities, but for comments, the declaration and the root's tags. */
function straysIn({ frame }: PremisRecord): string {
  return frame.gaps
    .join('')
    .replace(COMMENT, '')
    .replace(/<\?xml\s[^>]*>|<\?csh[^]*?\?>|<\/?([\w.-]+:)?premis(\s[^>]*)?>/g, '')
    .trim();
}

/**
 * Visits each entity with the comments that stand before it, and after the last. All else is reported as lost.
 */
export function eachWholeEntity(
  record: PremisRecord,
  tell: ExportContext['tell'],
  visit: (entity: Entity, kind: EntityKind, comments: readonly string[]) => void,
): void {
  const { entities, frame } = record;
  const strays = straysIn(record);
  if (strays)
    tell({ kind: 'loss', path: '', message: `What stands outside the entities is left out: ${strays}` });
  entities.forEach((entity, position) => {
    const { kind, name } = entity.facts;
    const around = frame.gaps.slice(position, position + (position === entities.length - 1 ? 2 : 1)).join('');
    if (kind) return visit(entity, kind, around.match(COMMENT) ?? []);
    tell({
      kind: 'loss',
      path: name,
      message: `This unit stands outside any entity, and is left out: ${entity.text}`,
    });
  });
}

export function mergePiece(
  record: PremisRecord,
  { name, index, tell }: RecordContext,
  render: (entity: Entity, comments: readonly string[]) => string,
): string[] {
  const byKind = ENTITY_KINDS.map((): string[] => []);
  const xmlIds: [string, number][] = [];
  eachWholeEntity(record, tell, (entity, kind, comments) => {
    const identifier = identifierOf(entity.facts);
    const content = contentOf(entity);
    const fields = [index, content, identifier ? keyOf(identifier) : '', render(entity, comments)];
    byKind[ENTITY_KINDS.indexOf(kind)]?.push(fields.join(BETWEEN_FIELDS));
    for (const { kind: own, value } of entity.facts.identifiers)
      if (own === 'xmlID') xmlIds.push([value, content]);
  });
  return [
    ...byKind.map((items) => items.join(BETWEEN_ENTITIES)),
    record.entities[0]?.facts.version ?? '',
    xmlIds.length > 0 ? JSON.stringify([index, name, xmlIds]) : '',
  ];
}

export async function versionIn(read: ReadSection): Promise<Version> {
  for await (const version of read(VERSION)) if (isVersion(version)) return version;
  return '3.0';
}

type Renames = ReadonlyMap<string, string>;

/** By the index of each record, new XML IDs for those that an earlier record gives to something else. */
async function renamesIn(read: ReadSection, { tell }: ExportContext): Promise<Map<string, Renames>> {
  const [taken, claims] = [new Fingerprints(), new Map<string, number>()];
  const byRecord = new Map<string, Renames>();
  for await (const line of read(XML_IDS)) {
    const [index, name, ids]: [number, string, [string, number][]] = JSON.parse(line);
    const renames = new Map<string, string>();
    for (const [id, content] of ids) {
      if (taken.add(fingerprint(id))) claims.set(id, content);
      if (claims.get(id) === content) continue;
      let unique = `${id}-${index + 1}`;
      while (!taken.add(fingerprint(unique))) unique += '_';
      renames.set(id, unique);
      const message = `The XML ID “${id}” is used in an earlier record too, so in ${name} it becomes “${unique}”.`;
      tell({ kind: 'change', path: '', message });
    }
    if (renames.size > 0) byRecord.set(String(index), renames);
  }
  return byRecord;
}

/** An attribute that gives or points at XML IDs, in XML, in JSON, or in XML that JSON quotes. */
const ID_ATTRIBUTE = /((?:\s|"@)(?:\w*[xX]mlID|ID|ADMID)"?\s*[=:]\s*\\?["'])([^"'\\]*)/g;

const renamed = (text: string, renames: Renames) =>
  text.replace(
    ID_ATTRIBUTE,
    (_, start: string, ids: string) => start + ids.replace(/\S+/g, (id) => renames.get(id) ?? id),
  );

/** The entities as rendered, in the schema's order, a record's at a time. One that several records hold comes once. */
export async function* mergedEntities(
  read: ReadSection,
  context: ExportContext,
): AsyncGenerator<{ kind: EntityKind; texts: string[] }> {
  const { tell } = context;
  const renamesByRecord = await renamesIn(read, context);
  for (const [section, kind] of ENTITY_KINDS.entries()) {
    const [identifiers, contents] = [new Fingerprints(), new Fingerprints()];
    let [written, repeats] = [0, 0];
    for await (const items of read(section)) {
      const texts: string[] = [];
      const own = new Set<string>();
      for (const item of items.split(BETWEEN_ENTITIES)) {
        const [index = '', content, key = '', text = ''] = item.split(BETWEEN_FIELDS);
        const isKnown = key !== '' && !identifiers.add(fingerprint(key));
        if (!contents.add(Number(content)) && isKnown) {
          repeats++;
          continue;
        }
        // Namesakes within a record are that record's own error.
        if (isKnown && !own.has(key)) {
          const message = `Two records have different ${kind} entities with the identifier ${quoted(key.slice(key.indexOf(':') + 1))}. Both are written, so a link to either is ambiguous.`;
          tell({ kind: 'error', path: '', message });
        }
        own.add(key);
        const renames = renamesByRecord.get(index);
        texts.push(renames ? renamed(text, renames) : text);
      }
      written += texts.length;
      if (texts.length > 0) yield { kind, texts };
    }
    if (repeats > 0)
      tell({
        kind: 'change',
        path: '',
        message: `${counted(repeats, `exact repeat`)} of ${kind} entities: each is written once.`,
      });
    if (kind === 'object' && written === 0)
      tell({
        kind: 'error',
        path: '',
        message: 'There is no object, and a PREMIS record of several entities must hold one.',
      });
  }
}
