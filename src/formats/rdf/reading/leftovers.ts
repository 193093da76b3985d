import { RDF, splitIri } from '#formats/rdf/names.ts';
import { remembered } from '#record/group.ts';
import { escapeAttribute, escapeText } from '#record/xml/characters.ts';
import { Node, type Arc } from './graph.ts';
import type { Item } from './item.ts';
import type { Reading } from './reading.ts';

/** For each kind of entity, the way to the extension that keeps its other triples. */
const EXTENSIONS: readonly (readonly string[])[] = [
  ['objectCharacteristics', 'objectCharacteristicsExtension'],
  ['significantProperties', 'significantPropertiesExtension'],
  ['eventDetailInformation', 'eventDetailExtension'],
  ['agentExtension'],
  ['rightsExtension'],
];

function spelt(value: Arc['value']): string {
  if (!(value instanceof Node)) return `“${value.text}”${value.language ? `@${value.language}` : ''}`;
  if (value.iri === undefined) return '[…]';
  return /^(<|old:|unit:)/.test(value.name) ? `<${value.iri}>` : value.name;
}

function propertyXml({ predicate, value }: Arc, prefixOf: (namespace: string) => string): string | undefined {
  const split = /^[a-z][\w+.-]*:/i.test(predicate.iri ?? '') ? splitIri(predicate.iri ?? '') : undefined;
  if (!split || split[0].startsWith('http://www.w3.org/XML/') || split[0].includes('/2000/xmlns'))
    return undefined;
  if (value instanceof Node && value.iri === undefined) return undefined;
  const name = `${prefixOf(split[0])}:${split[1]}`;
  if (value instanceof Node) return `<${name} rdf:resource="${escapeAttribute(value.iri ?? '')}"/>`;
  const language = value.language ? ` xml:lang="${escapeAttribute(value.language)}"` : '';
  const datatype = value.datatype ? ` rdf:datatype="${escapeAttribute(value.datatype)}"` : '';
  return `<${name}${language}${datatype}>${escapeText(value.text)}</${name}>`;
}

/** Keeps in an extension, as RDF/XML, what is said of an entity that no unit took. */
export function keepLeftovers(node: Node, entity: Item, reading: Reading): void {
  const path = EXTENSIONS.find(([first = '']) => entity.room(first) > 0);
  const prefixes = new Map([[RDF, 'rdf']]);
  const kept: string[] = [];
  const predicates = new Set<string>();
  for (const arc of node.arcs.filter(({ isUsed }) => !isUsed)) {
    const usual = /^(\w+):/.exec(arc.predicate.name)?.[1];
    const prefixOf = (namespace: string) =>
      remembered(prefixes, namespace, () =>
        usual && ![...prefixes.values()].includes(usual) ? usual : `ns${prefixes.size}`,
      );
    const xml = path && propertyXml(arc, prefixOf);
    if (!xml) continue;
    arc.isUsed = true;
    kept.push(xml);
    predicates.add(spelt(arc.predicate));
  }
  const [outer = '', inner] = path ?? [];
  if (kept.length === 0) return;
  const lead = `\n${'  '.repeat(inner ? 4 : 3)}`;
  const declarations = Array.from(prefixes, ([iri, prefix]) => ` xmlns:${prefix}="${escapeAttribute(iri)}"`);
  const properties = kept.map((xml) => `${lead}  ${xml}`).join('');
  const xml = `${lead}<rdf:Description${declarations.join('')}>${properties}${lead}</rdf:Description>${lead.slice(0, -2)}`;
  if (inner) (outer === 'objectCharacteristics' ? entity.ensure(outer) : entity.add(outer)).add(inner, xml);
  else entity.add(outer, xml);
  reading.note(
    'change',
    `No unit has room for ${[...predicates].join(', ')}. It is kept as RDF in ${inner ?? outer}.`,
  );
}

/** Whether a triple only says what its place has said already, as that the value of premis:fixity is a Fixity. */
function isRedundant({ subject, predicate, value }: Arc, reading: Reading): boolean {
  if (subject.name.startsWith('unit:')) return true;
  if (predicate.name !== 'rdf:type' || !(value instanceof Node)) return false;
  return reading.viewed.has(subject) && /^(premis|old|prov|foaf|dct|odrl|ore|owl):/.test(value.name);
}

/** A blank node is known by what holds it. */
function placeOf(subject: Node): string {
  const [holder] = subject.iri === undefined ? subject.incoming : [];
  return holder ? `${spelt(holder.subject)} ${spelt(holder.predicate)} […]` : spelt(subject);
}

/** Lists, a subject at a time, every triple that is neither read nor kept. */
export function listLeftovers(paths: ReadonlyMap<Node, string>, reading: Reading): void {
  for (const subject of reading.graph.subjects) {
    const path = paths.get(subject);
    const lost = subject.arcs.filter(
      (arc) => !arc.isUsed && (path !== undefined || !isRedundant(arc, reading)),
    );
    if (lost.length === 0) continue;
    const triples = lost.map(({ predicate, value }) => `${spelt(predicate)} ${spelt(value)}`).join('; ');
    const message = `PREMIS has no unit for this, and it is left out: ${placeOf(subject)} ${triples}.`;
    reading.notes.push({ kind: 'loss', path: path ?? '', message });
  }
}
