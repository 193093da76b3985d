import type { EntityKind } from '#dictionary/definition.ts';
import { treeOf, type Entity } from '#record/entity.ts';
import { fingerprintOf } from '#record/fingerprint.ts';
import { columnsFor } from './columns.ts';
import { subjectsOf } from './values.ts';

/** What an export says of where a row came from, as `3`, `3 #2` or `3 (1x9k2ab)`. */
export interface RowPlace {
  /** From 0. */
  readonly position: number | undefined;
  /** From 1, where a rights entity has several. */
  readonly statement: number | undefined;
  /** Where no identifier tells the entity from others: its `markOf` at the time. */
  readonly mark: string | undefined;
}

export function placeText({ position = 0, statement, mark }: RowPlace): string {
  return `${position + 1}${statement ? ` #${statement}` : ''}${mark ? ` (${mark})` : ''}`;
}

export function readPlace(text: string): RowPlace {
  const [, position, statement, mark] = /^(\d+)(?:[.,]0+)?(?: #(\d+))?(?: \((\w+)\))?$/.exec(text) ?? [];
  return {
    position: position ? Number(position) - 1 : undefined,
    statement: statement ? Number(statement) : undefined,
    mark: mark?.toLowerCase(),
  };
}

/** Stands for an entity's values, whatever its file's format and the profile. Exported sheets hold it, so it must not change. */
export function markOf(entity: Entity, kind: EntityKind): string {
  const subjects = subjectsOf(treeOf(entity), columnsFor(kind, entity.facts.version, undefined).root);
  const lines = subjects.map(({ values }) => Array.from(values, (entry) => entry.join('=')).toSorted());
  return fingerprintOf(new TextEncoder().encode(JSON.stringify(lines))).split('-')[0] ?? '';
}
