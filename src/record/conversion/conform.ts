import { renamedChild } from '#dictionary/resolve.ts';
import { appliesTo, labelOf, type Unit } from '#dictionary/unit.ts';
import { withChildrenSorted } from '#record/xml/change.ts';
import type { Element, XmlNode } from '#record/xml/tree.ts';
import { conformAttributes } from './attributes.ts';
import { conformDate } from './dates.ts';
import { nameInSentence, type Job } from './job.ts';
import { categoryIn, hasContent, isPart, renamed, restemmed, type Part } from './part.ts';
import { eventRules } from './rules/event.ts';
import { asPlainText, withoutSections } from './rules/foreign.ts';
import { objectRules } from './rules/object.ts';
import { rightsRules } from './rules/rights.ts';
import type { Rule } from './rules/rule.ts';

const RULES: ReadonlyMap<string, Rule> = new Map(
  Object.entries({ ...objectRules, ...eventRules, ...rightsRules }),
);

function isInOrder(part: Part, unit: Unit | undefined): boolean {
  if (!unit || unit.anyOrder) return true;
  let reached = 0;
  for (const node of part.children) {
    const rank = isPart(node) ? (unit.child.get(node.local)?.rank ?? reached) : reached;
    if (rank < reached) return false;
    reached = rank;
  }
  return true;
}

export function inOrder(part: Part, unit: Unit): Part {
  if (isInOrder(part, unit)) return part;
  const rankOf = (child: Element) => (isPart(child) ? unit.child.get(child.local)?.rank : undefined);
  return { ...part, children: withChildrenSorted(part, rankOf).children };
}

function isRefusedEmpty(part: Part, unit: Unit): boolean {
  const needsContent = unit.kind === 'xml' ? unit.elements === 'some' : unit.needsOne.length > 0;
  return needsContent && !hasContent(part);
}

function conformChild(child: Part, parent: Part, parentUnit: Unit, job: Job): Part | undefined {
  const unit = parentUnit.child.get(child.local) ?? renamedChild(parentUnit, child.local);
  if (!unit || unit.kind === 'category' || !appliesTo(unit, categoryIn(parent)))
    return (child.isStray && !job.isAdopted) || !job.changesVersion ? child : undefined;
  const part = conform(child, unit, job);
  if (unit.kind === 'date') return conformDate(part, unit, job);
  if (!job.changesVersion || !isRefusedEmpty(part, unit)) return part;
  job.note('change', part, `An empty ${nameInSentence(unit.name)} is left out, as PREMIS ${job.to} demands.`);
  return undefined;
}

function withNameOf(part: Part, unit: Unit, job: Job): Part {
  if (part.local === unit.name) return part;
  job.note(
    'change',
    part,
    `${labelOf(part.local)} is called ${nameInSentence(unit.name)} in PREMIS ${job.to}.`,
  );
  const keepsChildren = unit.child.has(`${part.local}Value`);
  return (keepsChildren ? renamed : restemmed)(part, unit.name);
}

/**
 * Fits a part to a unit of the target. The dictionary settles names, order, attributes and what has a place;
 * a rule sees to each real difference of shape. What does not change is returned as the same object.
 */
export function conform(source: Part, unit: Unit, job: Job): Part {
  let part = withNameOf(source, unit, job);
  if (unit.kind === 'xml' && job.to < '2.0') return conformAttributes(part, unit, job);
  if (part.sourceUnit?.datatype === 'anything' && job.changesVersion) part = asPlainText(part, job);
  if (job.to >= '2.0') part = RULES.get(unit.name)?.(part, job, unit) ?? part;
  part = conformAttributes(part, unit, job);
  if (unit.kind !== 'container') return part;

  part = withoutSections(part, job, unit);
  const children: XmlNode[] = [];
  let isChanged = false;
  for (const node of part.children) {
    const child = isPart(node) ? conformChild(node, part, unit, job) : node;
    if (child) children.push(child);
    isChanged ||= child !== node;
  }
  if (isChanged) part = { ...part, children };
  const sorted = inOrder(part, unit);
  if (sorted !== part && !isInOrder(source, source.sourceUnit))
    job.note('change', part, 'Its units are put in the order that PREMIS demands.');
  return sorted;
}
