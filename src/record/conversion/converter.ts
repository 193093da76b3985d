import { definitions } from '#dictionary/definitions.ts';
import { dictionaryOf } from '#dictionary/resolve.ts';
import type { Unit } from '#dictionary/unit.ts';
import type { Version } from '#dictionary/versions.ts';
import { treeOf, unitOf, type Entity } from '#record/entity.ts';
import type { PremisRecord } from '#record/record.ts';
import { isLookAlike } from '#record/version.ts';
import type { Element } from '#record/xml/tree.ts';
import { writeXml } from '#record/xml/write.ts';
import { audit } from './audit.ts';
import { conform } from './conform.ts';
import { EnvironmentFolder, isDissolved, type Environment } from './environments-down.ts';
import { EnvironmentObjects } from './environments-up.ts';
import { Job, type Note, type Progress } from './job.ts';
import { holding, type Part } from './part.ts';
import { readPart } from './read.ts';
import { Survey } from './survey.ts';

export interface Converted {
  /** The very part that was given, if nothing in it changed. Absent for an environment that was folded away. */
  readonly part: Part | undefined;
  /** New objects that it links to. */
  readonly added: readonly Part[];
}

/** The unit that an entity, or a unit standing alone, is in a version. */
export function counterpartOf(name: string, version: Version): Unit | undefined {
  const { units } = dictionaryOf(version);
  const names = [name, ...(definitions.get(name)?.otherNames ?? [])];
  return names.flatMap((candidate) => units.get(candidate) ?? []).find(({ kind }) => kind !== 'category');
}

/** Converts the entities of one record, one at a time, and gathers the notes. */
export class Converter {
  readonly target: Version;
  readonly survey: Survey;
  readonly notes: Note[] = [];
  private readonly record: PremisRecord;
  private readonly treeOf: (entity: Entity) => Element;
  private readonly environments = new EnvironmentObjects();
  private readonly folder: EnvironmentFolder | undefined;

  constructor(record: PremisRecord, target: Version, parse = treeOf) {
    this.record = record;
    this.target = target;
    this.treeOf = parse;
    this.survey = new Survey(record.entities);
    const moved = record.entities.filter(({ facts }) => facts.version !== target);
    for (const version of new Set(moved.map(({ facts }) => facts.version))) {
      const count = moved.filter(({ facts }) => facts.version === version).length;
      const subject = count === 1 ? 'One entity changes' : `${count.toLocaleString('en')} entities change`;
      this.note('change', '', `${subject} from PREMIS ${version} to ${target}.`);
    }
    if (target.startsWith('2.')) {
      const newJob = ({ facts }: Entity) => this.newJob(facts.version, facts.uri);
      this.folder = new EnvironmentFolder(record.entities, (entity) => this.read(entity), newJob);
    }
  }

  note(kind: Note['kind'], path: string, message: string): void {
    this.notes.push({ kind, path, message });
  }

  eachEntity(visit: (entity: Entity) => void, onProgress: Progress | undefined): void {
    const { entities } = this.record;
    entities.forEach((entity, index) => {
      if (index % 1000 === 0) onProgress?.(index / entities.length);
      visit(entity);
    });
  }

  read(entity: Entity, tree = this.treeOf(entity)): Part {
    return readPart(tree, unitOf(entity), this.survey.pathOf(entity));
  }

  convert(source: Part, from: Version, unit: Unit): Converted {
    const environment = this.folder?.environmentAt(source.path);
    if (environment) return { part: this.convertEnvironment(environment, unit), added: [] };
    const job = this.newJob(from, source.uri);
    if (source.local !== 'object' || this.target !== '3.0') {
      const folded = source.local === 'object' ? this.folder?.fold(source, job) : undefined;
      return { part: audited(source, conform(folded ?? source, unit, job), [], job), added: [] };
    }
    const { object, fresh, described } = this.environments.raise(source, job);
    return { part: audited(source, conform(object, unit, job), described, job), added: fresh };
  }

  private newJob(from: Version, uri: string): Job {
    return new Job(from, this.target, this.survey, this.notes, !isLookAlike(uri));
  }

  private convertEnvironment(environment: Environment, unit: Unit): Part | undefined {
    const { source, rest, description, job } = environment;
    if (!isDissolved(environment)) {
      job.note(
        'change',
        source,
        'What it says as an environment object is moved into an environment of its own.',
      );
      const object = holding(rest, rest.children, description);
      return audited(source, conform(this.folder?.fold(object, job) ?? object, unit, job), [], job);
    }
    job.note(
      'change',
      source,
      'This environment object is described in the objects that require it, and is removed.',
    );
    for (const attribute of source.attributes)
      if (/^(xsi:|version$)/.test(attribute.name)) job.settled.add(attribute);
    for (const comment of audit(source, [description], job))
      job.note('loss', source, `A comment goes with the environment object: “${writeXml([comment])}”.`);
    return undefined;
  }
}

/** Comments whose place has gone move to the top of their entity. */
function audited(source: Part, result: Part, others: readonly Part[], job: Job): Part {
  if (result === source) return source;
  const comments = audit(source, [result, ...others], job);
  return comments.length > 0 ? holding(result, comments, result.children) : result;
}
