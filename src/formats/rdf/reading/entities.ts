import { CATEGORIES, type Category, type EntityKind } from '#dictionary/definition.ts';
import { OBJECT_CLASSES } from '#formats/rdf/mapping/mapping.ts';
import type { Name } from '#formats/rdf/names.ts';
import { VOCABULARIES, type Vocabulary } from '#formats/rdf/vocabularies.ts';
import { isMereAssignment } from './assignment.ts';
import { Node, type Arc, type Graph } from './graph.ts';

interface Signs {
  readonly kind: EntityKind;
  /** The classes that say no more than the kind. */
  readonly general: readonly Name[];
  readonly vocabulary: Vocabulary;
  /** What gives away one that has no class. */
  readonly properties: RegExp;
}

const SIGNS: readonly Signs[] = [
  {
    kind: 'event',
    general: ['premis:Event', 'old:Event', 'prov:Activity'],
    vocabulary: VOCABULARIES.eventType,
    properties: /^(premis:outcome|old:event(Type|DateTime|Identifier|RelatedObject)$|evRel(Ag|Obj)Role:)/,
  },
  {
    kind: 'object',
    general: ['premis:Object', 'old:Object'],
    vocabulary: VOCABULARIES.environmentFunction,
    properties:
      /^(premis|old):(size|fixity|messageDigest|originalName|compositionLevel|storedAt|storage|format|formatName|objectCharacteristics|objectIdentifier)$/,
  },
  {
    kind: 'rights',
    general: ['premis:RightsBasis', 'old:RightsStatement'],
    vocabulary: VOCABULARIES.rightsBasis,
    properties: /^(premis:(allows|prohibits|governs)|old:(rightsGranted|rightsBasis))$/,
  },
  {
    kind: 'agent',
    general: ['premis:Agent', 'old:Agent', 'prov:Agent', 'foaf:Agent'],
    vocabulary: VOCABULARIES.agentType,
    properties: /^old:agent(Name|Type|Identifier)$/,
  },
];

const classesOf = (category: Category) => [
  OBJECT_CLASSES[category],
  OBJECT_CLASSES[category].replace('premis', 'old'),
];

const CLASSES_BY_KIND = new Map(
  SIGNS.map(({ kind, general, vocabulary }) => [
    kind,
    [...general, ...vocabulary.meanings.keys(), ...(kind === 'object' ? CATEGORIES.flatMap(classesOf) : [])],
  ]),
);

/** The properties whose values are the containers of an entity, which may have no class either. */
const TO_PART =
  /^(premis:(fixity|storedAt|signature|policy)|old:(objectCharacteristics|fixity|format|formatDesignation|storage|eventOutcomeInformation))$/;

/** Whether a node has the class of an entity and is only a part of one. */
function isPart(node: Node): boolean {
  const isHeldBy = (pattern: RegExp) => node.incoming.some(({ predicate }) => pattern.test(predicate.name));
  if (isHeldBy(/^(unit:(objectCharacteristics|\w+Information)|old:(copyright|license|statute)Information)$/))
    return true;
  if (node.iri !== undefined) return false;
  const isCreator = ({ predicate }: Arc) => /^dc[te]:creator$/.test(predicate.name);
  return isMereAssignment(node) || (node.incoming.length > 0 && node.incoming.every(isCreator));
}

function signsOf(node: Node): Signs | undefined {
  const classed = SIGNS.find(({ kind }) => node.isA(...(CLASSES_BY_KIND.get(kind) ?? [])));
  if (classed) return isPart(node) ? undefined : classed;
  if (node.nodesBy('rdf:type').some(({ name }) => /^(premis|old):/.test(name))) return undefined;
  if (
    node.incoming.some(({ predicate }) => TO_PART.test(predicate.name) || predicate.name.startsWith('unit:'))
  )
    return undefined;
  return SIGNS.find(({ properties }) => node.arcs.some(({ predicate }) => properties.test(predicate.name)));
}

export interface Found {
  readonly node: Node;
  readonly kind: EntityKind;
  /** For an object, where a class gives it. */
  readonly category: Category | undefined;
}

/** The subjects that are entities, in the file's order. The triples that say what they are count as used. */
export function entitiesIn(graph: Graph): Found[] {
  return graph.subjects.flatMap((node) => {
    const signs = signsOf(node);
    if (!signs) return [];
    const { kind, general, vocabulary } = signs;
    const stated = kind === 'object' ? CATEGORIES.find((one) => node.isA(...classesOf(one))) : undefined;
    const isEnvironment = kind === 'object' && node.isA(...vocabulary.meanings.keys());
    const category = stated ?? (isEnvironment ? 'intellectualEntity' : undefined);
    const said = [...general, ...(category ? classesOf(category) : []), 'owl:NamedIndividual', 'prov:Entity'];
    for (const arc of node.arcsBy('rdf:type'))
      if (arc.value instanceof Node && said.includes(arc.value.name)) arc.isUsed = true;
    return [{ node, kind, category }];
  });
}
