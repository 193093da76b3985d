import { unitNamed } from '#record/entity.ts';
import type { Attribute, XmlNode } from '#record/xml/tree.ts';
import { writeXml } from '#record/xml/write.ts';
import { inOrder } from './conform.ts';
import type { Converter } from './converter.ts';
import { nameInSentence } from './job.ts';
import {
  allBut,
  attributeIn,
  commentsIn,
  holding,
  isForeign,
  isPart,
  isWording,
  partOf,
  partsOf,
  signatureOf,
  type Part,
} from './part.ts';
import { identityIn } from './survey.ts';

const STATEMENTS = ['rightsStatement', 'permissionStatement'];

/** The links in which repeats may differ and still be one thing, since a wrapper repeats it for each file. */
function linksPerRepeat({ local }: Part): string[] {
  return local === 'object' || local === 'agent'
    ? ['linkingEventIdentifier', 'linkingRightsStatementIdentifier', 'linkingPermissionStatementIdentifier']
    : ['linkingObjectIdentifier', 'linkingObject'];
}

/** An entity or a statement, and its later repeats. */
interface Group {
  readonly first: Part;
  /** The entity that is or holds the first. */
  readonly entity: Part;
  readonly repeats: Part[];
}

function identifierIn(part: Part): string | undefined {
  const identifier = partOf(part, `${part.local}Identifier`);
  const { type, value } = identifier ? identityIn(identifier, 'object') : { type: '', value: '' };
  return value ? `${part.local}\0${type}\0${value}` : undefined;
}

function contentOf(part: Part, isIdentified: boolean): string {
  // A statement's XML ID has no entity to pass to, so it tells statements apart.
  const attributes = part.attributes.filter(
    ({ name }) => name !== 'xmlID' || STATEMENTS.includes(part.local),
  );
  const children = isIdentified ? allBut(part, ...linksPerRepeat(part)) : part.children;
  return signatureOf({ ...part, attributes, children });
}

function novel<Node extends XmlNode>(
  own: readonly Node[],
  others: readonly Node[],
  keyOf: (node: Node) => string,
): Node[] {
  const seen = new Set(own.map(keyOf));
  return others.filter((node) => seen.size < seen.add(keyOf(node)).size);
}

/** Makes one of the entities and statements that a wrapper repeats. */
export class Repeats {
  /** The XML IDs of entities that were merged away, with the ID that stands for each now. */
  readonly formerIds = new Map<string, string>();
  private readonly converter: Converter;
  private readonly firstByIdentifier = new Map<string, Group>();
  private readonly compared = new Set<Group>();
  private readonly byContent = new Map<string, Group>();
  private readonly groupOf = new Map<Part, Group>();
  private readonly inheritedIds = new Map<Part, Attribute>();

  constructor(converter: Converter) {
    this.converter = converter;
  }

  merge(entities: readonly Part[]): Part[] {
    for (const entity of entities) {
      const statements = partsOf(entity, ...STATEMENTS);
      for (const part of statements.length > 0 ? statements : [entity]) this.classify(part, entity);
    }
    const kept = entities.filter((entity) => !this.passesToFirst(entity));
    return kept.map((entity) => {
      const id = this.inheritedIds.get(entity);
      const merged = this.groupOf.has(entity)
        ? this.merged(entity)
        : holding(
            entity,
            entity.children.map((node) => (isPart(node) ? this.unlessRepeat(node) : node)),
          );
      return id ? { ...merged, attributes: [...merged.attributes, id] } : merged;
    });
  }

  private isRepeat(part: Part): boolean {
    return (this.groupOf.get(part)?.first ?? part) !== part;
  }

  private unlessRepeat(part: Part): Part | undefined {
    return this.isRepeat(part) ? undefined : this.merged(part);
  }

  private classify(part: Part, entity: Part): void {
    const own: Group = { first: part, entity, repeats: [] };
    this.groupOf.set(part, own);
    const identifier = identifierIn(part);
    const namesake = identifier === undefined ? undefined : this.firstByIdentifier.get(identifier);
    // Most identifiers occur once, and then the content need never be compared.
    if (identifier !== undefined && !namesake) {
      this.firstByIdentifier.set(identifier, own);
      return;
    }
    if (namesake && !this.compared.has(namesake)) {
      this.compared.add(namesake);
      this.byContent.set(contentOf(namesake.first, true), namesake);
    }
    const content = contentOf(part, identifier !== undefined);
    const group = this.byContent.get(content);
    const name = nameInSentence(part.local);
    if (group) {
      group.repeats.push(part);
      this.groupOf.set(part, group);
      this.converter.note(
        'change',
        part.path,
        `This ${name} repeats ${group.first.path} and is merged with it.`,
      );
      return;
    }
    this.byContent.set(content, own);
    if (!namesake) return;
    const message = `This ${name} has the identifier of ${namesake.first.path} but says something else, so both are kept.`;
    this.converter.note('change', part.path, message);
  }

  /** Whether an entity holds nothing but repeats. If so, its XML ID and comments pass to the first. */
  private passesToFirst(entity: Part): boolean {
    const isWhole = this.groupOf.has(entity);
    const parts = isWhole ? [entity] : partsOf(entity);
    const group = parts[0] && this.groupOf.get(parts[0]);
    if (!group || !parts.every((part) => this.isRepeat(part))) return false;
    if (!isWhole) {
      const rest = holding(entity, allBut(entity, ...STATEMENTS));
      const saysMore = rest.children.some((node) => isForeign(node) || isWording(node));
      if (saysMore || rest.attributes.some(({ name }) => name !== 'xmlID')) return false;
      group.repeats.push(rest);
    }
    const id = attributeIn(entity, 'xmlID');
    const heir = attributeIn(group.entity, 'xmlID') ?? this.inheritedIds.get(group.entity);
    if (id && !heir) this.inheritedIds.set(group.entity, id);
    if (id && heir && id.value !== heir.value) {
      this.formerIds.set(id.value.trim(), heir.value);
      const message = `The XML ID “${id.value}” goes with the repeat. What pointed at it now points at “${heir.value}”.`;
      this.converter.note('loss', entity.path, message);
    }
    return true;
  }

  private merged(part: Part): Part {
    const repeats = this.groupOf.get(part)?.repeats ?? [];
    if (repeats.length === 0) return part;
    const linksIn = (each: Part) => partsOf(each, ...linksPerRepeat(part));
    const links = novel(linksIn(part), repeats.flatMap(linksIn), signatureOf);
    const linked = holding(part, part.children, links);
    const comments = novel(commentsIn(linked), repeats.flatMap(commentsIn), (comment) => writeXml([comment]));
    return inOrder(holding(linked, comments, linked.children), unitNamed(part.local, this.converter.target));
  }
}
