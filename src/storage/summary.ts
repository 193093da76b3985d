import type { Profile } from '#dictionary/profiles/profile.ts';
import type { Bytes } from '#formats/encode.ts';
import type { OpenedFile } from '#formats/open.ts';
import type { Entity } from '#record/entity.ts';
import type { Reference } from '#record/facts.ts';
import type { Identity } from '#record/links.ts';
import { countsOf, entityWithKey, versionsOf, type PremisRecord } from '#record/record.ts';
import { Checker, type Report } from '#validation/checker.ts';
import type { Problem } from '#validation/problem.ts';
import type { EntitySummary, RecordFile } from './adapter.ts';
import { basisOf } from './basis.ts';

/** Beyond this many, links out of a record are simply counted as warnings, which keeps a summary small. */
const MOST_OUTSIDE_LINKS = 100;

function identities(references: readonly Reference[]): Identity[] {
  return references
    .filter(({ kind }) => kind !== 'xmlID')
    .map(({ kind, type, value }) => ({ kind, type, value }));
}

export function summaryOfEntity({ facts }: Entity, position: number): EntitySummary | undefined {
  const { kind, title, date, outcome } = facts;
  return (
    kind && {
      position,
      kind,
      title,
      date,
      outcome,
      identifiers: identities(facts.identifiers),
      links: identities(facts.links),
    }
  );
}

/** The links that a report finds no target for. */
export function danglingLinks(record: PremisRecord, report: Report, most: number): Identity[] {
  const links: Identity[] = [];
  for (const [key, problems] of report.byEntity) {
    const nodes = new Set(problems.filter(({ rule }) => rule === 'dangling-link').map(({ node }) => node));
    const own = nodes.size > 0 ? (entityWithKey(record, key)?.facts.links ?? []) : [];
    for (const link of identities(own.filter(({ node }) => nodes.has(node))))
      if (links.length < most) links.push(link);
    if (links.length === most) break;
  }
  return links;
}

export function summarise(
  record: PremisRecord,
  report: Report,
  format: string,
  fileProblems: readonly Problem[],
): Omit<RecordFile, 'content'> {
  const outsideLinks = danglingLinks(record, report, MOST_OUTSIDE_LINKS);
  const fileErrors = fileProblems.filter(({ severity }) => severity === 'error').length;
  return {
    summary: {
      basis: basisOf(record.frame.profile),
      title: record.entities.find(({ facts }) => facts.kind === 'object')?.facts.title ?? '',
      format: format === 'xml' && record.frame.rootName === 'mets' ? 'mets' : format,
      versions: versionsOf(record),
      counts: countsOf(record.entities),
      errors: report.errors + fileErrors,
      warnings: report.warnings + fileProblems.length - fileErrors - outsideLinks.length,
      outsideLinks,
      isReadable: true,
    },
    entities: record.entities.flatMap(
      (entity, position) => (entity.twinOf === undefined && summaryOfEntity(entity, position)) || [],
    ),
  };
}

export function unreadableFile(content: Bytes, profile: Profile | undefined): RecordFile {
  const about = { basis: basisOf(profile), title: '', format: 'xml', versions: [], counts: countsOf([]) };
  return {
    content,
    summary: { ...about, errors: 1, warnings: 0, outsideLinks: [], isReadable: false },
    entities: [],
  };
}

export function recordFileOf(
  content: Bytes,
  file: OpenedFile,
  checker = new Checker().learnRecord(file),
): RecordFile {
  const report = checker.check(file.record);
  return { content, ...summarise(file.record, report, file.origin.format, file.fileProblems) };
}
