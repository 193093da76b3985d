import type { Entity } from '#record/entity.ts';
import { identitiesOf, IdentityIndex, type Identity } from '#record/links.ts';
import { readRecord, type ReadOptions } from '#record/read.ts';
import type { Frame, PremisRecord } from '#record/record.ts';
import type { Element } from '#record/xml/tree.ts';
import { checkEntity } from './entity.ts';
import { checkFrame } from './frame.ts';
import { checkLinks, type KnownElsewhere } from './links.ts';
import type { Problem } from './problem.ts';

/** A record with what checking each part by itself found. This is what passes from a worker to the page. */
export interface CheckedRecord {
  readonly record: PremisRecord;
  readonly frameProblems: readonly Problem[];
  /** In the order of the entities. */
  readonly ownProblems: readonly (readonly Problem[])[];
}

/** Reads and checks in one pass, while each entity's tree exists. */
export function readChecked(text: string, options: ReadOptions = {}): CheckedRecord {
  const ownProblems: (readonly Problem[])[] = [];
  const onEntity = (entity: Entity, tree: Element) => (ownProblems[entity.key] = checkEntity(entity, tree));
  const { record, frameTree } = readRecord(text, { ...options, onEntity });
  return {
    record,
    frameProblems: checkFrame(record, frameTree),
    ownProblems: ownProblems.slice(0, record.entities.length),
  };
}

export interface Report {
  readonly frameProblems: readonly Problem[];
  /** By entity key, for those that have any. Repeats of an agent are left to the first. */
  readonly byEntity: ReadonlyMap<number, readonly Problem[]>;
  readonly errors: number;
  readonly warnings: number;
}

/** Follows a record through its edits, checking again only the entities that changed and those linked to them. */
export class Checker {
  private readonly own = new WeakMap<Entity, readonly Problem[]>();
  private readonly frames = new WeakMap<Frame, readonly Problem[]>();
  private readonly owners = new IdentityIndex<Entity>();
  /** The entities now in the index, by key, each with all its problems once known. */
  private readonly current = new Map<
    number,
    { entity: Entity; problems: readonly Problem[] | undefined; round: number }
  >();
  private round = 0;
  private isKnownElsewhere: KnownElsewhere = () => false;

  /** Takes over results from a worker, so that they need not be worked out again. */
  learn(entities: readonly Entity[], ownProblems: readonly (readonly Problem[])[]): void {
    entities.forEach((entity, index) => this.own.set(entity, ownProblems[index] ?? []));
  }

  learnRecord({ record, frameProblems, ownProblems }: CheckedRecord): this {
    this.frames.set(record.frame, frameProblems);
    this.learn(record.entities, ownProblems);
    return this;
  }

  setKnownElsewhere(isKnownElsewhere: KnownElsewhere): void {
    this.isKnownElsewhere = isKnownElsewhere;
    for (const entry of this.current.values()) if (entry.problems?.length !== 0) entry.problems = undefined;
  }

  /** The entity with this identifier, in the record last checked. */
  ownerOf(identity: Identity): Entity | undefined {
    return this.owners.find(identity);
  }

  ownProblemsOf(entity: Entity): readonly Problem[] {
    let problems = this.own.get(entity);
    if (!problems) this.own.set(entity, (problems = checkEntity(entity)));
    return problems;
  }

  check(record: PremisRecord): Report {
    const touched = this.index(record);
    const mentionsTouched = ({ facts }: Entity) =>
      facts.links.some(({ value }) => touched.has(value)) ||
      facts.identifiers.some(({ value }) => touched.has(value));

    let frameProblems = this.frames.get(record.frame);
    if (!frameProblems) this.frames.set(record.frame, (frameProblems = checkFrame(record)));
    const byEntity = new Map<number, readonly Problem[]>();
    let [errors, all] = [0, 0];
    const tally = (problems: readonly Problem[]) => {
      all += problems.length;
      for (const { severity } of problems) if (severity === 'error') errors++;
    };
    tally(frameProblems);
    for (const entity of record.entities) {
      const entry = this.current.get(entity.key);
      if (entry?.entity !== entity) continue;
      if (!entry.problems || (touched.size > 0 && mentionsTouched(entity))) {
        const linkProblems = checkLinks(entity, this.owners, this.isKnownElsewhere);
        entry.problems =
          linkProblems.length > 0
            ? [...this.ownProblemsOf(entity), ...linkProblems]
            : this.ownProblemsOf(entity);
      }
      if (entry.problems.length > 0) byEntity.set(entity.key, entry.problems);
      tally(entry.problems);
    }
    return { frameProblems, byEntity, errors, warnings: all - errors };
  }

  /** Brings the index up to date, and returns the identifier values whose ownership changed. */
  private index(record: PremisRecord): Set<string> {
    const round = ++this.round;
    const touched = new Set<string>();
    const swap = (old: Entity | undefined, entity: Entity | undefined) => {
      const [before, after] = [old ? identitiesOf(old) : [], entity ? identitiesOf(entity) : []];
      if (old) for (const identity of before) this.owners.remove(identity, old);
      if (entity) for (const identity of after) this.owners.add(identity, entity);
      const isSame =
        before.length === after.length &&
        before.every(
          ({ type, value }, index) => after[index]?.type === type && after[index]?.value === value,
        );
      if (round > 1 && !isSame) for (const { value } of [...before, ...after]) touched.add(value);
    };
    let present = 0;
    for (const entity of record.entities) {
      if (entity.twinOf !== undefined) continue;
      present++;
      const entry = this.current.get(entity.key);
      if (entry?.entity === entity) entry.round = round;
      else {
        swap(entry?.entity, entity);
        this.current.set(entity.key, { entity, problems: undefined, round });
      }
    }
    if (present === this.current.size) return touched;
    for (const [key, entry] of this.current) {
      if (entry.round === round) continue;
      swap(entry.entity, undefined);
      this.current.delete(key);
    }
    return touched;
  }
}
