import { ENTITY_KINDS } from '#dictionary/definition.ts';
import type { Unit } from '#dictionary/unit.ts';
import type { Json, JsonObject } from '#formats/json-text.ts';
import { escapeText } from '#record/xml/characters.ts';
import { parseXml } from '#record/xml/parse.ts';
import { isElement } from '#record/xml/tree.ts';
import { attributesToXml, type Attributes } from './attributes.ts';
import { blocksToXml } from './blocks.ts';
import { extensionToXml } from './extensions.ts';
import { CSH_SCOPE, cshRoot, impliedAttributes, isListKey, OBJECT_LINK, unitForKey } from './keys.ts';
import { layoutInstruction, withMemberships, type Membership } from './layout.ts';
import { sortMembers, type Member } from './members.ts';
import { impliedLinkTo, linkToJson, type ObjectLink } from './object-link.ts';
import { displayed, textFor } from './scalars.ts';

const ENTITY_LEAD = '\n  ';

function tag({ name }: Unit, attributes: Attributes, content: string): string {
  return `<${name}${attributesToXml(attributes)}>${content}</${name}>`;
}

/** An item of a list without its wrapper, and what must be remembered of that. */
function unwrapped(unit: Unit, item: JsonObject): { json: JsonObject; wrapper?: Json } {
  const inner = item.get(unit.name);
  if (!(inner instanceof Map)) return { json: item, wrapper: null };
  return { json: inner, wrapper: item.size > 1 ? new Map(item).set(unit.name, null) : undefined };
}

/** Reads one document into the XML of its entities. */
class DocumentReader {
  readonly entities: { readonly kind: string; readonly xml: string }[] = [];
  link: ObjectLink | undefined;
  /** Whether it is one object and events that are linked to that object alone. */
  isPlain = true;
  /** The side blocks, until the first object takes them. */
  private blocks: string | undefined;
  private eventType = '';

  constructor(document: JsonObject) {
    const root = cshRoot();
    const premis = document.get('premis');
    const { units, layout, isUsual } = sortMembers(root, premis instanceof Map ? premis : new Map());
    const hasObject = [...units.keys()].some(({ name }) => name === 'object');
    this.blocks = blocksToXml(
      { members: new Map(document).set('premis', ''), layout: isUsual && hasObject ? undefined : layout },
      `${ENTITY_LEAD}  `,
    );
    for (const unit of root.children) {
      // The blocks need an object to hold them, and its blank fields show what the document lacks.
      const blank = {
        key: unit.name,
        items: unit.name === 'object' ? [new Map()] : [],
        attributes: undefined,
      };
      const written = this.items(unit, units.get(unit) ?? blank, ENTITY_LEAD);
      for (const xml of written) this.entities.push({ kind: unit.name, xml });
      if (unit.name !== 'event' && written.length > (unit.name === 'object' ? 1 : 0)) this.isPlain = false;
      if (unit.name !== 'object') continue;
      const object = parseXml(written[0] ?? '', { fragment: true, scope: CSH_SCOPE }).nodes.find(isElement);
      this.link = object && impliedLinkTo(object);
    }
  }

  private takeBlocks(unit: Unit): string {
    const blocks = unit.name === 'object' ? this.blocks : undefined;
    if (blocks) this.blocks = undefined;
    return blocks ?? '';
  }

  private items(unit: Unit, { key, items, attributes }: Member, lead: string): string[] {
    return items.map((item, index) => {
      if (unit.kind === 'container' && item instanceof Map) {
        const { json, wrapper } = isListKey(key, unit) ? unwrapped(unit, item) : { json: item };
        return this.container(unit, json, wrapper, lead);
      }
      if (unit.kind === 'xml' && item instanceof Map)
        return tag(unit, attributes?.[index] ?? [], extensionToXml(unit, item, this.eventType, lead));
      if (unit.name === 'event') this.isPlain = false;
      const text = textFor(unit, item);
      const stated = attributes?.[index] ?? [];
      const content = escapeText(text) + this.takeBlocks(unit);
      return tag(unit, stated.length > 0 ? stated : impliedAttributes(unit, text), content);
    });
  }

  /** An event concerns its document's object unless it says otherwise. */
  private impliedLink(event: Unit, child: Unit, json: JsonObject): Member | undefined {
    if (child.name !== OBJECT_LINK || event.name !== 'event') return undefined;
    const isStated = [...json.keys()].some((key) => unitForKey(event, key) === child);
    if (isStated || !this.link) {
      this.isPlain = false;
      return undefined;
    }
    return { key: OBJECT_LINK, items: [linkToJson(this.link)], attributes: undefined };
  }

  private container(unit: Unit, json: JsonObject, wrapper: Json | undefined, lead: string): string {
    const sorted = sortMembers(unit, json);
    const attributes = [...sorted.attributes];
    const blocks = this.takeBlocks(unit);
    const inner = `${lead}  `;
    if (unit.name === 'event') this.eventType = displayed(json.get('eventType') ?? '');
    const children = unit.children.flatMap((child) => {
      const member = this.impliedLink(unit, child, json) ?? sorted.units.get(child);
      if (member && child.kind === 'category')
        attributes.push(['xsi:type', textFor(child, member.items[0] ?? '')]);
      const written = member && child.kind !== 'category' ? this.items(child, member, inner) : [];
      return blocks && child.name === 'significantProperties' ? [...written, blocks] : written;
    });
    const layout =
      sorted.isUsual && wrapper === undefined ? '' : layoutInstruction({ ...sorted.layout, wrapper });
    // Indentation after loose text would become part of it.
    const end = sorted.rawXml ?? (children.length > 0 ? lead : '');
    return tag(unit, attributes, layout + children.map((child) => inner + child).join('') + end);
  }
}

/** One PREMIS record for any number of documents. */
export function documentsToXml(documents: readonly JsonObject[]): string {
  const readers = documents.map((document) => new DocumentReader(document));
  const identityOf = ({ link }: DocumentReader) => link && `${link.type.toLowerCase()}\0${link.value}`;
  const uses = new Map<string | undefined, number>();
  for (const identity of readers.map(identityOf)) uses.set(identity, (uses.get(identity) ?? 0) + 1);

  const entities: { kind: string; xml: string; memberships: Membership[] }[] = [];
  const shared = new Map<string, Membership[]>();
  readers.forEach((reader, index) => {
    const isTraceable = reader.isPlain && reader.link && uses.get(identityOf(reader)) === 1;
    const document = index + 1;
    reader.entities.forEach(({ kind, xml }, position) => {
      if (isTraceable) return void entities.push({ kind, xml, memberships: [] });
      // An event, agent or rights entity that several documents repeat is one entity in PREMIS.
      const earlier = kind === 'object' ? undefined : shared.get(xml);
      if (earlier && earlier.at(-1)?.document !== document) return void earlier.push({ document, position });
      const memberships = [{ document, position }];
      shared.set(xml, memberships);
      entities.push({ kind, xml, memberships });
    });
  });
  const body = ENTITY_KINDS.flatMap((wanted) => entities.filter(({ kind }) => kind === wanted)).map(
    ({ xml, memberships }) =>
      ENTITY_LEAD + (memberships.length > 0 ? withMemberships(xml, memberships) : xml),
  );
  const declarations = [...CSH_SCOPE]
    .filter(([prefix]) => prefix !== 'xml')
    .map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri] as const);
  const root = tag(cshRoot(), [...declarations, ['version', '3.0']], `${body.join('')}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
