import { IdentityIndex, type Identity } from '#record/links.ts';
import type { EntityQuery, EntitySummary, Page, Paging, RecordQuery, RecordRow } from './adapter.ts';

export const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

export function pageOf<Row>(rows: readonly Row[], { offset = 0, limit }: Paging): Page<Row> {
  return { rows: rows.slice(offset, offset + limit), total: rows.length };
}

const ORDERS = {
  name: () => 0,
  serial: (a: RecordRow, b: RecordRow) => a.serial - b.serial,
  modified: (a: RecordRow, b: RecordRow) => Number(a.modified > b.modified) - Number(a.modified < b.modified),
  errors: (a: RecordRow, b: RecordRow) =>
    a.summary.errors - b.summary.errors || a.summary.warnings - b.summary.warnings,
};

/** Answers a query from rows held in memory, for adapters that have no database to ask. */
export function queryRecords(rows: Iterable<RecordRow>, query: RecordQuery): Page<RecordRow> {
  const search = query.search?.toLowerCase() ?? '';
  const names = query.names && new Set(query.names);
  const order = ORDERS[query.sort ?? 'name'];
  const direction = query.descending ? -1 : 1;
  const matching = [...rows].filter(
    ({ name, summary }) =>
      (!search || `${name}\n${summary.title}`.toLowerCase().includes(search)) &&
      (!names || names.has(name)) &&
      (!query.format || summary.format === query.format) &&
      summary.basis !== query.exceptBasis,
  );
  if (query.limit === 0) return pageOf(matching, query);
  return pageOf(
    matching.toSorted(
      (a, b) =>
        direction * (order(a, b) || NATURAL_ORDER.compare(a.name, b.name) || a.id.localeCompare(b.id)),
    ),
    query,
  );
}

function anyOf(wanted: readonly Identity[] | undefined): (identities: readonly Identity[]) => boolean {
  if (!wanted) return () => true;
  const index = new IdentityIndex<true>();
  for (const identity of wanted) index.add(identity, true);
  return (identities) => identities.some((identity) => index.find(identity));
}

export function mentions(entity: Pick<EntitySummary, 'title' | 'identifiers'>, lowerCase: string): boolean {
  return (
    entity.title.toLowerCase().includes(lowerCase) ||
    entity.identifiers.some(({ value }) => value.toLowerCase().includes(lowerCase))
  );
}

export function entityFilter(query: EntityQuery): (entity: EntitySummary) => boolean {
  const search = query.search?.toLowerCase();
  const [isIdentified, isLinking] = [anyOf(query.identifiedBy), anyOf(query.linkingTo)];
  return (entity) =>
    (!query.kind || entity.kind === query.kind) &&
    isIdentified(entity.identifiers) &&
    isLinking(entity.links) &&
    (!search || mentions(entity, search));
}
