import type { Category, EntityKind } from '#dictionary/definition.ts';
import type { Profile } from '#dictionary/profiles/profile.ts';
import { dictionaryOf } from '#dictionary/resolve.ts';
import { NAMESPACES, XSI, type Version } from '#dictionary/versions.ts';
import { timestamp, uuid, writeDraft, type Draft } from '#record/draft.ts';
import { entityFromText, identifierOf, treeOf, unitNamed, unitOf, type Entity } from '#record/entity.ts';
import { parseFrame, slotFor, withFrameRoot } from '#record/frame.ts';
import { isMets, withoutSections, withSection } from '#record/mets.ts';
import { readRecord } from '#record/read.ts';
import { recordText, type PremisRecord } from '#record/record.ts';
import { categoryNamed, rankIn } from '#record/units.ts';
import { versionOf } from '#record/version.ts';
import {
  indentStepOf,
  mapElements,
  newChild,
  replaceAlong,
  withAttribute,
  withChild,
  withDeclaration,
  withName,
  withoutElements,
} from '#record/xml/change.ts';
import { eachElement, prefixOf, qualified, trailTo, type Element } from '#record/xml/tree.ts';
import { outerXml } from '#record/xml/write.ts';
import { withDefaults } from './defaults.ts';

export interface NewEntity {
  readonly kind: EntityKind;
  readonly category?: Category;
  /** The key of the entity that it is added from. An event or a rights statement added from an object links to it. */
  readonly from?: number;
  /** Takes the place of the usual starting values. */
  readonly draft?: Draft;
}

export function identifierDraft(stem: string, type: string, value: string): Draft {
  return { [`${stem}Type`]: type, [`${stem}Value`]: value };
}

function startingDraft(kind: EntityKind, version: Version, from?: Entity, profile?: Profile): Draft {
  const own = (stem: string) => {
    const type = unitNamed(`${stem}Type`, version, profile).narrowing?.rule.default ?? 'UUID';
    return { [stem]: identifierDraft(stem, type, uuid()) };
  };
  const object = from?.facts.kind === 'object' ? identifierOf(from.facts) : undefined;
  const linkingObjectIdentifier =
    object && identifierDraft('linkingObjectIdentifier', object.type ?? '', object.value);
  if (kind === 'event')
    return { ...own('eventIdentifier'), eventDateTime: timestamp(), linkingObjectIdentifier };
  if (kind !== 'rights') return own(`${kind}Identifier`);
  return version >= '2.0'
    ? { rightsStatement: { ...own('rightsStatementIdentifier'), linkingObjectIdentifier } }
    : { permissionStatement: { ...own('permissionStatementIdentifier'), linkingObject: object?.value } };
}

function startingCategory(profile: Profile | undefined): Category {
  return categoryNamed(profile?.rules['object/objectCategory']?.default) ?? 'file';
}

function withProfileDefaults(entity: Entity): Entity {
  if (!entity.context.profile) return entity;
  const tree = treeOf(entity);
  const filled = withDefaults(tree, unitOf(entity), entity.facts.category, indentStepOf(tree));
  return entityFromText(entity.key, outerXml(filled), entity.context);
}

/** The text of a record with one object, ready to be filled in. */
export function newRecordText(profile?: Profile): string {
  const uri = NAMESPACES['3.0'];
  const style = {
    prefix: '',
    scope: new Map([
      ['', uri],
      ['xsi', XSI],
    ]),
    lead: '\n  ',
    step: '  ',
  };
  const object = writeDraft(
    unitNamed('object', '3.0'),
    startingDraft('object', '3.0', undefined, profile),
    style,
    {
      category: startingCategory(profile),
    },
  );
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n<premis xmlns="${uri}" xmlns:xsi="${XSI}" version="3.0">\n  ${object}\n</premis>\n`;
  const { record } = readRecord(text, { profile });
  return recordText({ ...record, entities: record.entities.map(withProfileDefaults) });
}

function trailToSlot(root: Element, key: number | undefined): Element[] {
  let slot: Element | undefined;
  eachElement(root, (element) => key !== undefined && element.slot === key && (slot = element));
  return (slot && trailTo(root, slot.key)) ?? [root];
}

/** A lone entity gets a `premis` container around it, so that it can have company. */
function containerAround(slot: Element, entity: Entity): Element {
  const prefix = prefixOf(treeOf(entity).name);
  const { lead } = entity.context;
  const bare = withDeclaration(
    { ...slot, endTag: '</>', tagEnd: '>', slot: undefined },
    prefix,
    entity.facts.uri,
  );
  const { version } = entity.facts;
  const container = withAttribute(
    withName(bare, qualified(prefix, 'premis'), 'premis'),
    'version',
    version === '1.0' ? undefined : version,
  );
  return { ...container, key: 'container', children: [{ ...slot, lead }], tail: lead };
}

/** Adds an entity where its file's kind of frame wants it, in the version and style of its neighbours. */
export function addEntity(record: PremisRecord, request: NewEntity): { record: PremisRecord; key: number } {
  const { kind } = request;
  const { profile } = record.frame;
  const frame = parseFrame(record);
  const key = record.entities.reduce((highest, entity) => Math.max(highest, entity.key), -1) + 1;
  const from = record.entities.find((entity) => entity.key === request.from);
  const neighbour =
    from ?? record.entities.findLast((entity) => entity.facts.kind === kind) ?? record.entities.at(-1);
  const root =
    frame.root.slot !== undefined && neighbour ? containerAround(frame.root, neighbour) : frame.root;
  const version = neighbour?.facts.version ?? versionOf(root, []);
  const added: Entity[] = [];

  function makeSlot(parent: Element, step: string): Element {
    const child = newChild(parent, kind, step);
    const inContainer = parent.local === 'premis';
    const style = {
      prefix: prefixOf((inContainer || !neighbour ? parent : treeOf(neighbour)).name),
      scope: parent.scope,
      lead: child.lead,
      step,
    };
    const text = writeDraft(
      unitNamed(kind, version, profile),
      request.draft ?? startingDraft(kind, version, from, profile),
      style,
      {
        uri: inContainer ? parent.uri : undefined,
        category: kind === 'object' ? (request.category ?? startingCategory(profile)) : undefined,
        statesVersion: !inContainer,
      },
    );
    const context = {
      scope: parent.scope,
      entities: record.frame.entities,
      version,
      lead: child.lead,
      wrapped: root.local !== 'premis',
      profile,
    };
    const entity = withProfileDefaults(entityFromText(key, text, context));
    added.push(entity);
    return slotFor(child, entity);
  }

  const anchor = trailToSlot(root, neighbour?.key);
  let changed: Element;
  if (isMets(root)) {
    const taken = new Set(
      record.entities.flatMap(({ facts }) => facts.identifiers.map(({ value }) => value)),
    );
    changed = withSection(root, {
      kind,
      anchor,
      taken,
      makeSlot,
      referenced: kind !== 'object' && from !== undefined,
    });
  } else {
    const trail = anchor.length > 1 ? anchor.slice(0, -1) : anchor;
    const parent = trail.at(-1) ?? root;
    const step = neighbour ? indentStepOf(treeOf(neighbour)) : '  ';
    changed = replaceAlong(trail, [
      withChild(parent, makeSlot(parent, step), rankIn(dictionaryOf(version).root)),
    ]);
  }
  return { record: withFrameRoot(record, frame, changed, added), key };
}

/** Removes entities with their repeats. A record cannot lose its last entity, as it would no longer be PREMIS. */
export function removeEntities(record: PremisRecord, keys: readonly number[]): PremisRecord {
  const chosen = new Set(keys);
  const gone = new Set(
    record.entities.filter((entity) => chosen.has(entity.twinOf ?? entity.key)).map((entity) => entity.key),
  );
  if (gone.size === record.entities.length) throw new Error('A record must keep at least one entity.');
  const frame = parseFrame(record);
  const root = isMets(frame.root)
    ? withoutSections(frame.root, gone)
    : mapElements(frame.root, (element) => withoutElements(element, (child) => gone.has(child.slot ?? -1)));
  return withFrameRoot(record, frame, root);
}
