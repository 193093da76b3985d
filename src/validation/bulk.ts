import { addAgentLink, addToObjects, AGENT_LINK } from '#record/bulk/add.ts';
import { deleteEntities } from '#record/bulk/delete.ts';
import type { BulkEdit, BulkEdits, Choice, ValueEdit } from '#record/bulk/edit.ts';
import { Refusals, type Outcome } from '#record/bulk/outcome.ts';
import { carryRenames } from '#record/bulk/renames.ts';
import { editValues } from '#record/bulk/values.ts';
import { editDocument } from '#record/edits/document.ts';
import { editEntities } from '#record/edits/edit.ts';
import type { Entity } from '#record/entity.ts';
import { recordText, type PremisRecord } from '#record/record.ts';
import { Checker, type CheckedRecord } from './checker.ts';
import { allProblems, planFixes } from './fixes.ts';
import type { Problem } from './problem.ts';

type Subject = CheckedRecord & { readonly fileProblems?: readonly Problem[] };

/** A repeated agent is edited through its first copy. */
function chosenIn({ entities }: PremisRecord, positions: readonly number[]): Entity[] {
  const keys = new Set(
    positions.map((position) => {
      const entity = entities[position];
      if (!entity) throw new Error('The record no longer holds what was selected.');
      return entity.twinOf ?? entity.key;
    }),
  );
  return entities.filter(({ key }) => keys.has(key));
}

/** Fixes the chosen entities, and the record around them. */
function fix(subject: Subject, chosen: readonly Entity[], rule: string | undefined): Outcome {
  const { record, fileProblems = [] } = subject;
  const keys = new Set(chosen.map(({ key }) => key));
  const problems = [
    ...fileProblems.map((problem) => ({ entity: undefined, problem })),
    ...allProblems(new Checker().learnRecord(subject).check(record)),
  ].filter(
    ({ entity, problem }) =>
      (entity === undefined || keys.has(entity)) &&
      (rule === undefined ? problem.fix : problem.rule === rule),
  );
  const plan = planFixes(problems);
  const edited = editEntities(record, plan.edits);
  const refusals = new Refusals();
  if (plan.document.length > 0) {
    const { record: linked, renames } = carryRenames(edited);
    const text = editDocument(linked, plan.document);
    if (text !== recordText(record)) return { ...refusals.outcome(text, chosen, chosen.length), renames };
  }
  const changed = new Set(
    edited.entities.filter(({ text }, at) => text !== record.entities[at]?.text).map(({ key }) => key),
  );
  const affected = new Set(problems.map(({ entity }) => entity));
  for (const entity of chosen)
    if (affected.has(entity.key) && !changed.has(entity.key))
      refusals.add(entity, 'Its problem has no fix that is certain to be right.');
  const count = chosen.filter(({ key }) => changed.has(key)).length;
  return refusals.outcome(count > 0 ? edited : record, chosen, count);
}

const isValueEdit = (edit: BulkEdit): edit is ValueEdit => 'column' in edit;

/** Applies one bulk action to the chosen entities of a record. Links have yet to follow: see `carryRenames`. */
export function applyBulkEdits(subject: Subject, { positions, ordinal }: Choice, edits: BulkEdits): Outcome {
  const { record } = subject;
  const chosen = chosenIn(record, positions);
  const [edit] = edits;
  if (!edit || isValueEdit(edit)) return editValues(record, chosen, [...edits].filter(isValueEdit));
  switch (edit.type) {
    case 'fix':
      return fix(subject, chosen, edit.rule);
    case 'delete':
      return deleteEntities(record, chosen, edit.withOwn);
    case 'add':
      return edit.part.name === AGENT_LINK
        ? addAgentLink(record, chosen, edit.part)
        : addToObjects(record, chosen, edit.part, ordinal);
  }
}
