import type { EntityKind } from '#dictionary/definition.ts';
import { spellingKey } from '#dictionary/vocabularies.ts';
import { columnsFor, type Columns } from '#formats/sheets/columns.ts';
import { withoutPositions } from '#formats/sheets/paths.ts';
import { markOf } from '#formats/sheets/place.ts';
import { statementUnit, subjectsOf, type Subject } from '#formats/sheets/values.ts';
import { withEditedTree } from '#record/edits/edit.ts';
import { treeOf, type Entity } from '#record/entity.ts';
import { groupBy } from '#record/group.ts';
import type { Element } from '#record/xml/tree.ts';
import { checkEntity } from '#validation/entity.ts';
import type { Problem } from '#validation/problem.ts';
import { isError, type Place, type SheetChange, type SheetProblem } from './findings.ts';
import type { Assignment } from './match.ts';
import { withValues } from './rewrite.ts';
import type { Source } from './rows.ts';
import { demandsOf, type Asked } from './values.ts';

export interface Update {
  /** Makes the edit, to the entity or to a repeat of it. Missing if there is an error, or nothing to change. */
  readonly edit?: (entity: Entity) => Entity;
  readonly changes: readonly SheetChange[];
  readonly problems: readonly SheetProblem[];
  readonly leftByEmpty: number;
}

function subjectFor(
  { identifier, statement }: Assignment,
  subjects: readonly Subject[],
  columns: Columns,
): Subject | undefined {
  if (subjects.length === 1) return subjects[0];
  const nameOf = ({ values }: Subject) => values.get(columns.identifier.value) ?? '';
  const placed = subjects.find((subject) => subject.statement === statement);
  if (placed && nameOf(placed) === identifier) return placed;
  const [only, other] = subjects.filter((subject) => nameOf(subject) === identifier);
  return other ? undefined : only;
}

/** The errors that an edit brings. Positions are left out of the comparison, as removing a repeat shifts them. */
function newErrors(before: readonly Problem[], after: readonly Problem[]): Problem[] {
  const nameOf = ({ rule, path }: Problem) => `${rule} ${withoutPositions(path)}`;
  const known = groupBy(before, nameOf);
  return after.filter((problem) => problem.severity === 'error' && !known.get(nameOf(problem))?.pop());
}

/** The changed cell whose path has the most in common with a problem's. */
function cellNearest({ path }: Problem, asked: ReadonlyMap<string, Asked>): Asked | undefined {
  const steps = path.replaceAll('[1]', '').split('/').slice(1);
  const shared = (other: string) =>
    other
      .split('/')
      .concat('')
      .findIndex((step, at) => step !== steps[at]);
  const [nearest] = [...asked].toSorted(([a], [b]) => shared(b) - shared(a));
  return nearest && shared(nearest[0]) > 0 ? nearest[1] : undefined;
}

const MOVED =
  'This row has no identifier of its own, and what stands in its place is not as it was exported, so it may be something else. Start from a new export.';

function strangersTo(entity: Entity, kind: EntityKind, assignments: readonly Assignment[]): Assignment[] {
  const marked = assignments.filter(({ mark }) => mark);
  const own = marked.length > 0 && markOf(entity, kind);
  return marked.filter(({ mark }) => mark !== own);
}

/** A column without a number is the first fixity, which a list of other checksums is seldom meant to replace. */
function replacedDigests(changes: readonly SheetChange[], columns: Columns): SheetProblem[] {
  const replacing = changes.filter(({ before, after }) => before && after);
  const byPath = new Map(replacing.map((change) => [columns.pathFor(change.header) ?? '', change]));
  return [...byPath].flatMap(([path, { sheet, row, column, before: digest }]) => {
    const algorithm = path.endsWith('/messageDigest') && byPath.get(`${path}Algorithm`);
    const isKept = changes.some(({ after }) => after === digest);
    if (!algorithm || isKept || spellingKey(algorithm.before) === spellingKey(algorithm.after)) return [];
    const message = `This takes the place of the ${algorithm.before} digest. To keep both, number the columns, as in “Message digest 2”.`;
    return { sheet, row, column, severity: 'warning', message };
  });
}

/** What the rows about one entity do to it. An entity that is new may be left incomplete; a sound one may not be broken. */
export function updateOf(
  entity: Entity,
  kind: EntityKind,
  assignments: readonly Assignment[],
  sources: readonly Source[],
  isNew: boolean,
): Update {
  const columns = columnsFor(kind, entity.facts.version, entity.context.profile);
  const tree = treeOf(entity);
  const subjects = subjectsOf(tree, columns.root);
  const statement = statementUnit(columns.root);
  const isBare = statement !== undefined && tree.local !== columns.root.name;
  const placeOf = ({ row }: Assignment): Place => ({ sheet: sources[row.source]?.sheet ?? '', row: row.row });
  const asked = new Map<string, Asked>();
  const changes: SheetChange[] = [];
  let problems: SheetProblem[] = [];
  let leftByEmpty = 0;

  for (const [subject, own] of groupBy(assignments, (assignment) =>
    subjectFor(assignment, subjects, columns),
  )) {
    if (!subject) {
      const message =
        'It cannot be told which of the entity’s statements this row is. Start from a new export.';
      problems = problems.concat(
        own.map((assignment) => ({ ...placeOf(assignment), severity: 'error', message })),
      );
      continue;
    }
    // Nothing in a new entity is a value to protect, and an empty cell leaves its defaults.
    const demands = demandsOf(own, sources, columns, isNew ? new Map() : subject.values);
    problems = problems.concat(demands.problems);
    leftByEmpty += demands.leftByEmpty;
    for (const [path, cell] of demands.asked) {
      const { sheet, row, column, text: after } = cell;
      const before = isNew ? '' : (subject.values.get(path) ?? '');
      const name = subject.values.get(columns.identifier.value) ?? '';
      changes.push({ sheet, row, column, subject: name, header: columns.headerFor(path), before, after });
      const inEntity = subject.statement > 1 ? path.replace('/', `[${subject.statement}]/`) : path;
      asked.set(isBare ? path.slice(path.indexOf('/') + 1) : inEntity, cell);
    }
  }
  if (!isNew && asked.size > 0) {
    problems = problems.concat(
      strangersTo(entity, kind, assignments).map((assignment) => ({
        ...placeOf(assignment),
        severity: 'error',
        message: MOVED,
      })),
      replacedDigests(changes, columns),
    );
  }
  if (problems.some(isError) || (asked.size === 0 && !isNew)) return { changes: [], problems, leftByEmpty };

  const values = new Map([...asked].map(([path, { text }]) => [path, text]));
  const editTree = (one: Entity, start: Element) =>
    withEditedTree(one, withValues(start, isBare ? statement : columns.root, values));
  const edited = editTree(entity, tree);
  const after = checkEntity(edited).filter(({ severity }) => severity === 'error');
  for (const problem of newErrors(isNew || after.length === 0 ? [] : checkEntity(entity, tree), after)) {
    const breaks = !isNew && (problem.source === 'schema' || problem.source === 'syntax');
    const {
      sheet = '',
      row,
      column,
    } = { ...(assignments[0] && placeOf(assignments[0])), ...cellNearest(problem, asked) };
    const lead = isNew
      ? 'The new entity will have an error.'
      : `This ${breaks ? 'would' : 'will'} bring an error.`;
    problems.push({
      sheet,
      row,
      column,
      severity: breaks ? 'error' : 'warning',
      message: `${lead} ${problem.message}`,
    });
  }
  if (problems.some(isError)) return { changes: [], problems, leftByEmpty };
  return {
    edit: (one) => (one === entity ? edited : editTree(one, treeOf(one))),
    changes,
    problems,
    leftByEmpty,
  };
}
