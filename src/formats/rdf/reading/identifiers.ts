import { isIri, pathOf } from '#formats/rdf/iri.ts';
import { VOCABULARIES } from '#formats/rdf/vocabularies.ts';
import { uuid } from '#record/draft.ts';
import { remembered } from '#record/group.ts';
import { Node, type Arc } from './graph.ts';
import type { Item, Wording } from './item.ts';
import type { Reading } from './reading.ts';

interface Identifier {
  /** Absent where the file gives none. */
  readonly type: Wording | undefined;
  readonly value: string;
  /** The triples that say it. */
  readonly arcs: Arc[];
}

const IN_NODE = /^(premis:identifier|old:((object|event|agent|rightsStatement|dependency)I|i)dentifier)$/;

/** Whether an export made this IRI from this identifier, under whatever base. */
function isNamedAfter(iri: string, { type, value }: Identifier): boolean {
  return iri === value || iri.replace(/\/~\d+$/, '').endsWith(pathOf(type?.text ?? '', value));
}

/** Finds the identifiers of entities and of the things that they link to. */
export class Identifiers {
  private readonly reading: Reading;
  private readonly known = new Map<Node, Identifier[]>();

  constructor(reading: Reading) {
    this.reading = reading;
  }

  private inNode(arc: Arc, node: Node): Identifier {
    const { reading } = this;
    const ending = (end: string) => node.arcs.find(({ predicate }) => predicate.name.endsWith(end));
    const value = node.arcsBy('rdf:value')[0] ?? ending('dentifierValue');
    if (!value) return { type: undefined, value: node.iri ?? '', arcs: [arc] };
    const isOwnClass = (other: Arc) =>
      other.value instanceof Node && !/^(premis|old|owl):/.test(other.value.name);
    const type = ending('dentifierType') ?? node.arcsBy('rdf:type').find(isOwnClass);
    reading.viewed.add(node);
    return {
      type: type && reading.termOf(type.value, VOCABULARIES.identifierClass),
      value: reading.textOf(value.value),
      arcs: type ? [arc, value, type] : [arc, value],
    };
  }

  private statedBy(arc: Arc): Identifier | undefined {
    const { predicate, value } = arc;
    const isPlain = predicate.name === 'dct:identifier' || predicate.name === 'dce:identifier';
    const isTyped = !isPlain && predicate.lineage.has('dct:identifier');
    if (!isPlain && !isTyped && !IN_NODE.test(predicate.name)) return undefined;
    if (value instanceof Node && !isTyped) return this.inNode(arc, value);
    const type = isTyped ? this.reading.termOf(predicate, VOCABULARIES.identifierType) : undefined;
    return {
      type,
      value: value instanceof Node ? (value.iri ?? '') : this.reading.textOf(value),
      arcs: [arc],
    };
  }

  /** One that is stated both plainly and with its type is one identifier. */
  private stated(node: Node): Identifier[] {
    const all = node.arcs
      .flatMap((arc) => this.statedBy(arc) ?? [])
      .filter(({ value }) => value.trim() !== '');
    const distinct = new Map<string, Identifier>();
    const byValue = new Map<string, Identifier>();
    for (const one of [...all.filter(({ type }) => type), ...all.filter(({ type }) => !type)]) {
      const key = `${one.type?.text.toLowerCase()}\0${one.value}`;
      const same = one.type ? distinct.get(key) : byValue.get(one.value);
      if (same) same.arcs.push(...one.arcs);
      else distinct.set(key, one);
      byValue.set(one.value, same ?? one);
    }
    return [...distinct.values()];
  }

  private find(node: Node): Identifier[] {
    const stated = this.stated(node);
    for (const arc of node.arcsBy('owl:sameAs')) {
      const alias = arc.value instanceof Node ? (arc.value.iri ?? '') : '';
      this.reading.spend(stated.length * 100);
      stated.find((identifier) => isNamedAfter(alias, identifier))?.arcs.push(arc);
    }
    const { iri } = node;
    const own = iri === undefined ? undefined : stated.find((identifier) => isNamedAfter(iri, identifier));
    if (own) return [own, ...stated.filter((other) => other !== own)];
    // An address comes first, since it is all that a link from another file knows.
    if (iri) {
      const fromIri = {
        type: /^[a-z][\w+.-]*:/i.test(iri) ? { text: 'URI' } : undefined,
        value: iri,
        arcs: [],
      };
      return fromIri.type ? [fromIri, ...stated] : [...stated, fromIri];
    }
    if (stated.length > 0) return stated;
    const value = uuid();
    this.reading.note('default', `A resource has no name, and is given the identifier “${value}”.`);
    return [{ type: { text: 'UUID' }, value, arcs: [] }];
  }

  private of(node: Node): Identifier[] {
    return remembered(this.known, node, () => this.find(node));
  }

  private fill(item: Item, { type, value, arcs }: Identifier): void {
    this.reading.spend(value.length);
    for (const arc of arcs) arc.isUsed = true;
    const stem = item.unit.name.replace(/Identification$/, 'Identifier');
    item.add(`${stem}Type`, type ?? (isIri(value) ? 'URI' : 'local'));
    item.add(`${stem}Value`, value);
  }

  /** Gives an entity as many of its identifiers as it has room for. The triples of any others stay unused. */
  addOwn(node: Node, entity: Item): void {
    const name = `${entity.unit.name}Identifier`;
    for (const identifier of this.of(node)) {
      if (entity.room(name) > 0) this.fill(entity.add(name), identifier);
      else if (identifier.arcs.length === 0)
        this.reading.note(
          'loss',
          `There is room for one identifier only, so this name is left out: “${identifier.value}”.`,
        );
    }
  }

  /** Fills a link with the first identifier of its target. A literal is the identifier itself. */
  fillLink(link: Item, target: Arc['value']): Item {
    const [first] = target instanceof Node ? this.of(target) : [];
    this.fill(link, first ?? { type: undefined, value: this.reading.textOf(target), arcs: [] });
    return link;
  }
}
