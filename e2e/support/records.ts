import { NAMESPACES, XSI } from '#dictionary/versions.ts';
import { openFile } from '#formats/open.ts';
import { reportOn } from '#formats/report.ts';
import { editEntities } from '#record/edits/edit.ts';
import { formTreeOf } from '#record/edits/fields.ts';
import { recordText } from '#record/record.ts';
import { Checker, readChecked } from '#validation/checker.ts';
import { allProblems, applyFixes, planFixes } from '#validation/fixes.ts';

/** `tag('a', 'b')` is `<a>b</a>`; the name may be followed by attributes. */
export const tag = (name: string, ...content: string[]) =>
  `<${name}>${content.join('')}</${name.split(' ')[0]}>`;

export const id = (name: string, value: string, type = 'local', ...more: string[]) =>
  tag(name, tag(`${name}Type`, type), tag(`${name}Value`, value), ...more);

export const FORMAT = tag('format', tag('formatDesignation', tag('formatName', 'image/tiff')));

export const file = (value = 'f1', ...more: string[]) =>
  tag(
    'object xsi:type="file"',
    id('objectIdentifier', value),
    tag('objectCharacteristics', tag('compositionLevel', '0'), FORMAT),
    ...more,
  );

export const event = (value = 'e1', date = '2024-03-18', ...more: string[]) =>
  tag(
    'event',
    id('eventIdentifier', value),
    tag('eventType', 'capture'),
    tag('eventDateTime', date),
    ...more,
  );

export const agent = (value = 'a1', ...more: string[]) => tag('agent', id('agentIdentifier', value), ...more);

export const statement = (basis: string, ...more: string[]) =>
  tag(
    'rights',
    tag('rightsStatement', id('rightsStatementIdentifier', 'r1'), tag('rightsBasis', basis), ...more),
  );

export const premisIn = (version: string, ...entities: string[]) =>
  `<premis xmlns="${NAMESPACES[version]}" xmlns:xsi="${XSI}"${version === '1.0' ? '' : ` version="${version}"`}>\n${entities.join('\n')}\n</premis>\n`;

export const premis = (...entities: string[]) => premisIn('3.0', ...entities);

export const open = (content: string | Uint8Array) =>
  openFile(typeof content === 'string' ? Buffer.from(content) : content);
export const problemsOf = (content: string | Uint8Array) => reportOn(open(content)).problems;
export const rulesOf = (content: string | Uint8Array) =>
  problemsOf(content).map(({ severity, source, rule }) => `${severity} ${source} ${rule}`);

/** The key of a field in an entity's form, by a path such as `fixity[2]/messageDigest`. */
export function keyAt(entity, path: string) {
  let element = formTreeOf(entity);
  for (const [, name, position = '1'] of path.matchAll(/(\w+)(?:\[(\d+)\])?/g)) {
    element = element.children.filter((node) => node.local === name)[Number(position) - 1];
    if (!element) throw new Error(`The form has no ${path}.`);
  }
  return element.key;
}

/** Applies one edit to the field at a path of the entity at a position. */
export function editAt(record, position: number, path: string, edit) {
  const entity = record.entities[position];
  return editEntities(record, new Map([[entity.key, [{ ...edit, node: keyAt(entity, path) }]]]));
}

export const typeAt = (record, position: number, path: string, text: string) =>
  editAt(record, position, path, { type: 'set-text', text });

/** The text after every fix on offer, or those of one rule. */
export function fixed(xml: string, rule?: string) {
  const checked = readChecked(xml);
  const problems = allProblems(new Checker().learnRecord(checked).check(checked.record));
  const result = applyFixes(
    checked.record,
    planFixes(problems.filter(({ problem }) => !rule || problem.rule === rule)),
  );
  return typeof result === 'string' ? result : recordText(result);
}
