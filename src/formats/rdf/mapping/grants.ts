import { spellingKey } from '#dictionary/vocabularies.ts';
import { Node, type Arc } from '#formats/rdf/reading/graph.ts';
import type { Item } from '#formats/rdf/reading/item.ts';
import { by, type Reading, type View } from '#formats/rdf/reading/reading.ts';
import { VOCABULARIES } from '#formats/rdf/vocabularies.ts';
import { blank, type Resource } from '#formats/rdf/writing/resource.ts';
import { unitsIn, valuesIn, type Writing } from '#formats/rdf/writing/writing.ts';
import { textOf, type Element } from '#record/xml/tree.ts';
import { DATES } from './rights.ts';
import { each, individual, isDescribed, literal, readAll, resource, writeAll, type Rule } from './rule.ts';

/** PREMIS has no unit that forbids. Archivematica's restriction has become the usual way. */
const DISALLOW = 'Disallow';
const forbids = (text: string) =>
  /^(disallow(ed)?|prohibit(ed)?|forbidden|notallowed)$/.test(spellingKey(text));

const ACT = individual('act', 'premis:act', VOCABULARIES.action);
const WORDS = [literal('restriction', 'premis:restriction'), literal('rightsGrantedNote', 'premis:note')];
const GRANT = each('termOfGrant', ...DATES);
const RESTRICTION = each('termOfRestriction', ...DATES);
/** A prohibited act cannot also be allowed, so its term of grant has no rule to stand on. */
const IDLE_GRANT = each('termOfGrant', resource('unit:termOfGrant', undefined, ...DATES));

function hasTerm(granted: Element, name: string): boolean {
  return unitsIn(granted, name).some(
    (term) => valuesIn(term, 'startDate').length + valuesIn(term, 'endDate').length > 0,
  );
}

function writeGrant(granted: Element, subject: Resource, writing: Writing): void {
  const isForbidden = valuesIn(granted, 'restriction').some((element) => forbids(textOf(element)));
  const isRestricted = hasTerm(granted, 'termOfRestriction');
  const rule = blank('premis:Rule');
  writeAll([ACT, ...WORDS], granted, rule, writing);
  if (isForbidden || (isRestricted && !hasTerm(granted, 'termOfGrant'))) {
    writeAll([RESTRICTION, IDLE_GRANT], granted, rule, writing);
    subject.add('premis:prohibits', rule);
    return;
  }
  GRANT.write(granted, rule, writing);
  if (rule.values.size > 1) subject.add('premis:allows', rule);
  if (!isRestricted) return;
  const prohibition = writing.describe(undefined, 'premis:Rule');
  writeAll([ACT, RESTRICTION], granted, prohibition, writing);
  subject.add('premis:prohibits', prohibition.name);
  rule.add(writing.declared('unit:termOfRestriction'), prohibition.name);
}

/** An ODRL constraint in words, as in `count 3, operator lteq`. */
function constraintIn({ value }: Arc, reading: Reading): string {
  if (!(value instanceof Node)) return reading.textOf(value);
  const inWords = (part: Arc['value']) =>
    part instanceof Node && part.name.startsWith('odrl:') ? part.name.slice(5) : reading.textOf(part);
  const parts = reading.view(value).take(({ predicate }) => predicate.name.startsWith('odrl:'));
  return (
    parts.map((part) => `${inWords(part.predicate)} ${inWords(part.value)}`).join(', ') ||
    reading.textOf(value)
  );
}

function readGrant(rule: View, isProhibition: boolean, granted: Item, reading: Reading): void {
  readAll([...WORDS, IDLE_GRANT, isProhibition ? RESTRICTION : GRANT], rule, granted, reading);
  for (const arc of rule.take(by('odrl:constraint'))) granted.add('restriction', constraintIn(arc, reading));
  for (const { value } of rule.take(by('unit:termOfRestriction'), 1))
    if (value instanceof Node) readAll([ACT, RESTRICTION], reading.view(value), granted, reading);
  const isSaid = granted.children.some(
    ({ unit, wording }) =>
      unit.name === 'termOfRestriction' || (unit.name === 'restriction' && forbids(wording?.text ?? '')),
  );
  if (!isProhibition || isSaid) return;
  granted.add('restriction', DISALLOW);
  reading.note('change', `A prohibited act is recorded with the restriction “${DISALLOW}”.`);
}

/** A rule allows or prohibits. It may have several acts, where PREMIS has one. */
export const rightsGranted: Rule = {
  write(statement, subject, writing) {
    for (const granted of unitsIn(statement, 'rightsGranted')) writeGrant(granted, subject, writing);
  },
  read(subject, statement, reading) {
    const isRule = by('premis:allows', 'premis:prohibits');
    for (const { predicate, value: rule } of subject.take((arc) => isRule(arc) && isDescribed(arc))) {
      if (!(rule instanceof Node)) continue;
      const view = reading.view(rule);
      const acts = view.take(by('premis:act'));
      if (rule.incoming.some(by('unit:termOfRestriction'))) continue;
      for (const act of acts.length > 0 ? acts : [undefined]) {
        const granted = statement.add('rightsGranted');
        if (act) granted.add('act', reading.termOf(act.value, VOCABULARIES.action));
        readGrant(reading.view(rule), predicate.name === 'premis:prohibits', granted, reading);
      }
      const assignee = VOCABULARIES.rightsAgentRole.meanings.get('rightsRelAgRole:ase');
      for (const { value: agent } of view.take(by('prov:influenced')))
        reading.identifiers
          .fillLink(statement.add('linkingAgentIdentifier'), agent)
          .add('linkingAgentRole', { text: 'assignee', valueUri: assignee?.source?.valueURI });
    }
  },
};
