import type { EntityKind } from '#dictionary/definition.ts';
import type { Bytes } from '#formats/encode.ts';
import type { Identity } from '#record/links.ts';
import type { Counts } from '#record/record.ts';

/** What a list shows of a record. It can always be worked out again from the record's content. */
export interface Summary {
  /** Names the rules and the profile that it was made with. Once those change, it is made again. */
  readonly basis: string;
  /** What the record is about: its first object's name. */
  readonly title: string;
  readonly format: string;
  readonly versions: readonly string[];
  readonly counts: Counts;
  readonly errors: number;
  /** Not counting those for `outsideLinks`. */
  readonly warnings: number;
  /** Links that lead out of the record. Whether each dangles depends on the rest of the collection. */
  readonly outsideLinks: readonly Identity[];
  /** False for XML that is not well-formed, which is kept so that it can be mended. */
  readonly isReadable: boolean;
}

/** What links and searches across a collection need of one entity. */
export interface EntitySummary {
  /** Its place among the record's entities, from 0. */
  readonly position: number;
  readonly kind: EntityKind;
  readonly title: string;
  readonly date: string;
  readonly outcome: string;
  readonly identifiers: readonly Identity[];
  readonly links: readonly Identity[];
}

/** A record's file, with all that is derived from it. */
export interface RecordFile {
  /** The record's own text, in its own encoding. */
  readonly content: Bytes;
  readonly summary: Summary;
  readonly entities: readonly EntitySummary[];
}

export interface RecordRow {
  readonly id: string;
  readonly name: string;
  /** Changes with every write. It has no other meaning. */
  readonly revision: string;
  /** Rises in the order in which records were first stored. */
  readonly serial: number;
  /** ISO 8601, in UTC. */
  readonly modified: string;
  readonly size: number;
  readonly summary: Summary;
}

export interface StoredRecord extends RecordRow {
  readonly content: Bytes;
}

export interface EntityRow extends EntitySummary {
  readonly recordId: string;
  readonly recordName: string;
}

/** Each change names the revision that it expects to find; `null` expects no record. */
export type Change =
  | {
      readonly type: 'put';
      readonly id: string;
      readonly expected: string | null;
      readonly name: string;
      readonly file: RecordFile;
    }
  /** Replaces only what is derived; the revision and the time stay. */
  | {
      readonly type: 'summarise';
      readonly id: string;
      readonly expected: string;
      readonly file: Omit<RecordFile, 'content'>;
    }
  | { readonly type: 'delete'; readonly id: string; readonly expected: string };

export interface Paging {
  readonly offset?: number;
  readonly limit: number;
}

export interface Page<Row> {
  readonly rows: readonly Row[];
  /** All that match, on every page. */
  readonly total: number;
}

export interface RecordQuery extends Paging {
  /** Part of the name or the title, in any case. */
  readonly search?: string;
  /** Whole names. */
  readonly names?: readonly string[];
  readonly format?: string;
  /** Those whose summary has any other basis. */
  readonly exceptBasis?: string;
  /** By name unless given; numbers in names sort by value. */
  readonly sort?: 'name' | 'serial' | 'modified' | 'errors';
  readonly descending?: boolean;
}

/** A row must meet every condition given. */
export interface EntityQuery extends Paging {
  readonly kind?: EntityKind;
  /** Part of the title or of an identifier, in any case. */
  readonly search?: string;
  /** Has one of these identifiers. */
  readonly identifiedBy?: readonly Identity[];
  /** Links to one of these. */
  readonly linkingTo?: readonly Identity[];
  readonly exceptRecord?: string;
}

/** Where a collection is kept. `contract.ts` is the test that every adapter passes. */
export interface StorageAdapter {
  read(id: string): Promise<StoredRecord | undefined>;
  /**
   * Makes all the changes or none, and returns the row of each record put or summarised, in order.
   * @throws ConflictError, StoreFullError
   */
  write(changes: readonly Change[]): Promise<RecordRow[]>;
  listRecords(query: RecordQuery): Promise<Page<RecordRow>>;
  findEntities(query: EntityQuery): Promise<Page<EntityRow>>;
  /** The collection's own documents, such as its settings and profiles, by name. */
  readDocument(name: string): Promise<string | undefined>;
  writeDocument(name: string, text: string): Promise<void>;
  /** Tells of writes made elsewhere, with the ids of the records changed. Returns the way to stop. */
  watch(listener: (ids: readonly string[]) => void): () => void;
  close(): void;
}

/** A record was not at the revision that a change expected. Nothing was written. */
export class ConflictError extends Error {
  readonly id: string;

  constructor(id: string) {
    super('The record was changed or deleted elsewhere.');
    this.id = id;
  }
}

/** There was no room. Nothing was written. */
export class StoreFullError extends Error {
  constructor() {
    super('The storage is full.');
  }
}
