import type { Unit } from '#dictionary/unit.ts';
import { sameJson, type Json, type JsonObject } from '#formats/json-text.ts';
import { attributesBeside, usableAttributes, type Attributes } from './attributes.ts';
import { rawXmlIn } from './extensions.ts';
import { attributesKey, isListKey, OBJECT_LINK, RAW_XML, unitForKey, usualKey } from './keys.ts';
import type { Layout } from './layout.ts';
import { textFor, usualValue } from './scalars.ts';

/** What one key gives for its unit. */
export interface Member {
  readonly key: string;
  readonly items: readonly Json[];
  readonly attributes: readonly Attributes[] | undefined;
}

/** The members of a JSON object, sorted by what they are to its container. */
export interface SortedMembers {
  readonly units: ReadonlyMap<Unit, Member>;
  readonly attributes: Attributes;
  readonly rawXml: string | undefined;
  readonly layout: Layout;
  /** Whether the container alone would be written back as this very object. */
  readonly isUsual: boolean;
}

/** Whether a JSON object given for this unit holds its parts, and is not one typed value. */
export const hasParts = ({ kind }: Unit) => kind === 'container' || kind === 'xml';

/** The value with its containers left empty, where its types or its listing are not the usual ones. */
function sampleOf(unit: Unit, { key, items }: Member, value: Json): Json | undefined {
  const isPart = (item: Json) => hasParts(unit) && item instanceof Map;
  const isUsual =
    (items[0] !== value) === (items.length > 1 || isListKey(key, unit)) &&
    items.every((item) =>
      hasParts(unit) ? isPart(item) : sameJson(usualValue(unit, textFor(unit, item)), item),
    );
  if (isUsual) return undefined;
  const samples = items.map((item) => (isPart(item) ? new Map() : item));
  return items[0] === value ? samples[0] : samples;
}

function ownAttributes(unit: Unit, json: JsonObject): Attributes {
  const marked = [...json].filter(
    ([key]) => key.startsWith('@') && (key !== '@xsi:type' || unit.name !== 'object'),
  );
  return usableAttributes(new Map(marked.map(([key, value]) => [key.slice(1), value])));
}

export function sortMembers(unit: Unit, json: JsonObject): SortedMembers {
  const units = new Map<Unit, Member>();
  const like: JsonObject = new Map();
  for (const [key, value] of json) {
    const child = unitForKey(unit, key);
    if (!child || units.has(child) || value === null) continue;
    const items = Array.isArray(value) && child.kind !== 'category' ? value : [value];
    if (items.length === 0) continue;
    const takesAttributes = child.kind !== 'container' && child.kind !== 'category';
    const attributes = takesAttributes
      ? attributesBeside(json.get(attributesKey(key)), items.length)
      : undefined;
    const member = { key, items, attributes };
    units.set(child, member);
    const sample = sampleOf(child, member, value);
    if (sample !== undefined) like.set(key, sample);
  }
  // The premis container is made afresh, and has no room for attributes or loose XML.
  const isTop = unit.name === 'premis';
  const attributes = isTop ? [] : ownAttributes(unit, json);
  const rawXml = isTop ? undefined : rawXmlIn(json.get(RAW_XML));

  const inOrder = [...units].toSorted(([a], [b]) => a.rank - b.rank);
  const used = [
    ...attributes.map(([name]) => `@${name}`),
    ...inOrder.flatMap(([, { key, attributes: own }]) => (own ? [key, attributesKey(key)] : [key])),
    ...(rawXml ? [RAW_XML] : []),
  ];
  const keys = [...json.keys()];
  const kept = new Map([...json].filter(([key]) => !used.includes(key)));
  // These are left out when they say only what is implied, unless the layout shows that they were stated.
  const mayBeImplied = (child: Unit, member: Member) =>
    (child.name === OBJECT_LINK && unit.name === 'event') ||
    (member.attributes && child.narrowing?.rule.vocabulary);
  const isUsual =
    like.size === 0 &&
    !(rawXml && used.length === 1) &&
    keys.every((key, index) => key === used[index]) &&
    inOrder.every(([child, member]) => member.key === usualKey(child) && !mayBeImplied(child, member));
  return { units, attributes, rawXml, layout: { keys, kept, like }, isUsual };
}
