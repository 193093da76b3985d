import { keptWhileEqual } from '#dictionary/memoised.ts';
import { Stencils } from '#formats/stencils/stencils.ts';
import { AGENT_LINK } from '#record/bulk/add.ts';
import type { BulkEdit, BulkEdits } from '#record/bulk/edit.ts';
import { uuid } from '#record/draft.ts';
import { knownProfile } from '#ui/work/known-profile.ts';
import { rewriteOne, type Begun, type Edit, type Item, type Order, type Result } from './rewrite.ts';
import { TRANSFORMS, type Transform } from './transforms.ts';

/**
 * Whether an edit compares values only with texts of its own, and is the same for every record. A search looks
 * inside values, a new date has to be put in order, and an added entity is numbered.
 */
function suitsStencil(edit: BulkEdit): boolean {
  if (edit.type === 'add') return edit.part.name === AGENT_LINK;
  return edit.type !== 'replace' && !('column' in edit && edit.column.endsWith('eventDateTime'));
}

const withoutOrdinal = (key: string, value: unknown) => (key === 'ordinal' ? undefined : value);

const stencilsFor = keptWhileEqual(({ transform, shared, profile, visit }: Order) =>
  transform === 'edit' && (shared as BulkEdits).every(suitsStencil)
    ? new Stencils<Result>(profile, JSON.stringify([shared, visit?.archivist]))
    : undefined,
);

function resultOf(item: Begun, order: Order, edit: Edit, samples: number): Result | Promise<Result> {
  const stencils = stencilsFor(order);
  const { content, target } = item;
  if (!stencils || item.renames || item.revision === null || samples > 0 || typeof content === 'string')
    return rewriteOne(item, order, edit, samples);
  return stencils.resultOf(
    content,
    (bytes, [id = '', name = '', revision = '', eventId = '']) =>
      rewriteOne({ id, name, revision, eventId, content: bytes, target }, order, edit, 0),
    {
      key: JSON.stringify(target, withoutOrdinal),
      extras: [item.id, item.name, item.revision, item.eventId],
    },
  );
}

/** Does all that one batch of a job needs, short of storing it. */
export async function rewrite(items: readonly Item[], given: Order, mostSamples: number) {
  const order = { ...given, profile: knownProfile(given.profile) };
  // `BulkJob` has tied the input and the shared data to the transform's name.
  const transform = (await TRANSFORMS[order.transform]()) as Transform<unknown, unknown>;
  const edit: Edit = (file, input) => transform(file, input, order.shared);
  const results: Result[] = [];
  let samples = mostSamples;
  for (const item of items) {
    const result = await resultOf({ ...item, eventId: uuid() }, order, edit, samples);
    samples -= result.report.samples?.length ?? 0;
    results.push(result);
  }
  return {
    reports: results.map(({ report }) => report),
    changes: results.flatMap(({ change }) => change ?? []),
  };
}
