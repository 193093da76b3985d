import { spellingKey } from '#dictionary/vocabularies.ts';
import { unitNamed, type Entity } from '#record/entity.ts';
import { IdentityIndex } from '#record/links.ts';
import { conform } from './conform.ts';
import { describeEnvironment, ENVIRONMENT_UNITS, kindOfEnvironment } from './environment-description.ts';
import type { Job } from './job.ts';
import {
  allBut,
  attributeIn,
  holding,
  isPart,
  made,
  partOf,
  partsAs,
  partsOf,
  renamed,
  replacing,
  restemmed,
  wordingOf,
  type Part,
} from './part.ts';
import { identityIn } from './survey.ts';

const LINK = 'relatedObjectIdentifier';
const USE = ['relatedEnvironmentPurpose', 'relatedEnvironmentCharacteristic'];

export interface Environment {
  readonly source: Part;
  readonly job: Job;
  /** As version 2 says it. */
  description: Part;
  /** The object without what its description says. */
  rest: Part;
  links: number;
  /** How many of the links to it say nothing but that it is required. */
  foldableLinks: number;
}

const subTypeOf = (relationship: Part) => spellingKey(wordingOf(partOf(relationship, 'relationshipSubType')));

function isPlainRequirement(relationship: Part): boolean {
  return subTypeOf(relationship) === 'requires' && !partOf(relationship, 'relatedEventIdentifier');
}

function settleRequirement(relationship: Part, job: Job): void {
  const type = partOf(relationship, 'relationshipType');
  job.settleText(
    partOf(relationship, 'relationshipSubType'),
    spellingKey(wordingOf(type)) === 'dependency' ? type : undefined,
  );
}

/** The name of software about which nothing else is said. */
function bareName({ source }: Environment): Part | undefined {
  const [kind, designation, ...more] = partsOf(source).filter(({ local }) => local !== 'objectIdentifier');
  if (!kind || !designation || more.length > 0 || partsOf(designation).length > 1) return undefined;
  const isSoftware = wordingOf(partOf(kind, 'environmentFunctionType')) === 'software';
  return isSoftware ? partOf(designation, 'environmentName') : undefined;
}

/** Whether the object can go, because all that it says is said again in the objects that require it. */
export function isDissolved({ rest, links, foldableLinks }: Environment): boolean {
  const saysMore =
    partsOf(rest).some(({ local }) => local !== 'objectIdentifier') || attributeIn(rest, 'xmlID');
  return links > 0 && links === foldableLinks && !saysMore;
}

/** Folds the environment objects of version 3 back into the `environment` of the objects that require them. */
export class EnvironmentFolder {
  private readonly index = new IdentityIndex<Environment>();
  private readonly byPath = new Map<string, Environment>();

  constructor(entities: readonly Entity[], read: (entity: Entity) => Part, newJob: (entity: Entity) => Job) {
    for (const entity of entities) {
      if (entity.facts.category !== 'intellectualEntity' || entity.facts.version !== '3.0') continue;
      const source = read(entity);
      if (partsOf(source, ...ENVIRONMENT_UNITS).length === 0) continue;
      const environment = {
        source,
        job: newJob(entity),
        description: source,
        rest: source,
        links: 0,
        foldableLinks: 0,
      };
      this.byPath.set(source.path, environment);
      for (const identifier of entity.facts.identifiers) this.index.add(identifier, environment);
    }
    if (this.byPath.size === 0) return;
    for (const environment of this.byPath.values()) this.describe(environment);
    for (const entity of entities) {
      const targets = entity.facts.links.flatMap((link) => this.index.find(link) ?? []);
      for (const target of targets) target.links++;
      if (targets.length === 0 || entity.facts.name !== 'object') continue;
      for (const relationship of partsOf(read(entity), 'relationship').filter(isPlainRequirement))
        for (const target of this.targetsOf(relationship)) if (target) target.foldableLinks++;
    }
  }

  environmentAt(path: string): Environment | undefined {
    return this.byPath.get(path);
  }

  /** The object with an `environment` for each relationship that tells what it can be used with. */
  fold(object: Part, job: Job): Part {
    const isFoldable = (relationship: Part) =>
      subTypeOf(relationship) === 'requires'
        ? partsOf(relationship, ...USE).length > 0 || this.targetsOf(relationship).some(Boolean)
        : partsOf(relationship, ...USE).length > 0 && subTypeOf(relationship) !== 'isrequiredby';
    if (!partsOf(object, 'relationship').some(isFoldable)) return object;
    return replacing(object, 'relationship', (relationship) =>
      isFoldable(relationship) ? this.folded(relationship, job) : relationship,
    );
  }

  private targetOf(link: Part): Environment | undefined {
    return this.index.find(identityIn(link, 'object'));
  }

  private targetsOf(relationship: Part): (Environment | undefined)[] {
    return partsOf(relationship, LINK).map((link) => this.targetOf(link));
  }

  private folded(relationship: Part, job: Job): Part[] {
    job.note('change', relationship, 'The related environment is described in the object itself.');
    const links = partsOf(relationship, LINK);
    const environment = made(
      'environment',
      relationship,
      partsAs(relationship, 'relatedEnvironmentCharacteristic', 'environmentCharacteristic'),
      partsAs(relationship, 'relatedEnvironmentPurpose', 'environmentPurpose'),
      links.map(
        (link) => this.targetOf(link)?.description.children ?? made('dependency', link, asDependency(link)),
      ),
    );
    const gone = new Set(
      links.filter((link) => {
        const target = this.targetOf(link);
        return target && isDissolved(target);
      }),
    );
    for (const link of gone) job.settleText(...partsOf(link, `${LINK}Type`, `${LINK}Value`));
    if (gone.size === links.length) {
      settleRequirement(relationship, job);
      return [environment];
    }
    const rest = allBut(relationship, ...USE).filter((node) => !isPart(node) || !gone.has(node));
    return [environment, holding(relationship, rest)];
  }

  /** What one of an environment's own relationships becomes inside its description, if it fits there. */
  private needsIn(relationship: Part, { source, job }: Environment): Part[] | undefined {
    if (!isPlainRequirement(relationship) || partsOf(relationship, ...USE).length > 0) return undefined;
    const kind = kindOfEnvironment(source);
    const links = partsOf(relationship, LINK);
    const targets = this.targetsOf(relationship);
    if (kind === 'dependency' && !targets.some(Boolean)) return links.map(asDependency);
    const names = targets.flatMap((target) => (target && bareName(target)) ?? []);
    if (kind !== 'software' || names.length < links.length) return undefined;
    for (const link of links) job.settleText(...partsOf(link, `${LINK}Type`, `${LINK}Value`));
    return names.map((name) => renamed(name, 'swDependency'));
  }

  private describe(environment: Environment): void {
    const { source, job } = environment;
    const needs: Part[][] = [];
    environment.rest = replacing(
      holding(source, allBut(source, ...ENVIRONMENT_UNITS)),
      'relationship',
      (relationship) => {
        const found = this.needsIn(relationship, environment);
        if (!found) return relationship;
        needs.push(found);
        settleRequirement(relationship, job);
        return undefined;
      },
    );
    const description = describeEnvironment(source, needs.flat(), job);
    environment.description = conform(description, unitNamed('environment', job.to), job);
  }
}

function asDependency(link: Part): Part {
  return restemmed(holding(link, partsOf(link, `${LINK}Type`, `${LINK}Value`)), 'dependencyIdentifier');
}
