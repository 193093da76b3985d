import { labelOf } from '#dictionary/unit.ts';
import { textOf, type Attribute, type XmlNode } from '#record/xml/tree.ts';
import { outerXml } from '#record/xml/write.ts';
import { nameInSentence, type Job } from './job.ts';
import { commentsIn, isForeign, isPart, isWording, wordingOf, type Part } from './part.ts';

type Reached = Set<XmlNode | Attribute>;

function valuesIn(part: Part, isOutermost: boolean): string[] {
  const wording = wordingOf(part);
  return [
    ...(wording ? [isOutermost ? `“${wording}”` : `${nameInSentence(part.local)} “${wording}”`] : []),
    ...part.attributes.map(({ name, value }) => `${name} “${value}”`),
    ...part.children.flatMap((node) => {
      if (isPart(node)) return valuesIn(node, false);
      return node.type === 'element' ? `“${outerXml(node)}”` : [];
    }),
  ];
}

/** All that a part says, for a report. */
export function quote(part: Part): string {
  return valuesIn(part, true).join(', ');
}

function gather(part: Part, reached: Reached): void {
  for (const attribute of part.attributes) reached.add(attribute);
  for (const node of part.children) {
    if (isPart(node)) gather(node, reached);
    else reached.add(node);
  }
}

function isPartlyReached(part: Part, reached: Reached): boolean {
  return (
    part.attributes.some((attribute) => reached.has(attribute)) ||
    part.children.some((node) =>
      isPart(node)
        ? isPartlyReached(node, reached)
        : (isWording(node) || isForeign(node)) && reached.has(node),
    )
  );
}

function reportMissing(part: Part, reached: Reached, job: Job): void {
  const lose = (what: string, quoted: string) =>
    job.note('loss', part, `${what} has no place here in PREMIS ${job.to} and is left out: ${quoted}.`);
  if (!isPartlyReached(part, reached)) {
    const quoted = quote(part);
    if (quoted) lose(labelOf(part.local), quoted);
    return;
  }
  for (const attribute of part.attributes)
    if (!reached.has(attribute)) lose(`The attribute ${attribute.name}`, `“${attribute.value}”`);
  if (part.children.some((node) => isWording(node) && !reached.has(node)))
    lose('Text', `“${textOf(part).trim()}”`);
  for (const node of part.children) {
    if (isPart(node)) reportMissing(node, reached, job);
    else if (node.type === 'element' && !reached.has(node)) lose('XML', `“${outerXml(node)}”`);
  }
}

/**
 * Reports as lost every text, attribute and foreign element of the source that is neither in the results nor
 * settled. Rules move these nodes and never copy them, so no rule can drop a value unnoticed.
 * @returns the comments that were left behind.
 */
export function audit(source: Part, results: readonly Part[], job: Job): XmlNode[] {
  const reached = job.settled;
  for (const result of results) gather(result, reached);
  reportMissing(source, reached, job);
  return commentsIn(source).filter((comment) => !reached.has(comment));
}
