import { labelOf, type Unit } from '#dictionary/unit.ts';
import { nameInSentence, type Job } from '#record/conversion/job.ts';
import {
  holding,
  isForeign,
  isPart,
  isWording,
  made,
  partOf,
  partsOf,
  replacing,
  type Part,
} from '#record/conversion/part.ts';
import type { XmlNode } from '#record/xml/tree.ts';
import { innerXml } from '#record/xml/write.ts';
import type { Rule } from './rule.ts';

function wordsIn(node: XmlNode): string {
  if (node.type === 'element')
    return node.children.map(wordsIn).join(node.children.some(isWording) ? '' : ' ');
  return node.type === 'text' ? node.value : '';
}

/** For a unit that held XML and now takes text only. */
export function asPlainText(part: Part, job: Job): Part {
  if (!part.children.some(isForeign)) return part;
  for (const node of part.children) if (node.type !== 'markup') job.settled.add(node);
  const message = `PREMIS ${job.to} takes only plain text here, so the words are kept without their XML: “${innerXml(part).trim()}”.`;
  job.note('loss', part, message);
  return holding(part, wordsIn(part).trim());
}

/** A part that PREMIS no longer knows, to be kept in an extension under its old namespace. */
export function asForeign(part: Part): Part {
  return { ...part, keptNamespace: part.uri };
}

/** Gives the text or XML that stands directly in a container the unit that later versions have for it. */
export function wrappingContent(textUnit: string, xmlUnit: string): Rule {
  return (part, job) => {
    const hasXml = part.children.some(isForeign);
    if (!hasXml && !part.children.some(isWording)) return part;
    const loose = part.children.filter((node) => !isPart(node));
    const texts = loose.filter(({ type }) => type === 'text');
    const hasText = texts.some(isWording);
    // A second note would be as invalid as the loose text, and would hide the fault.
    if (hasText && partOf(part, textUnit)) return part;
    const where = [hasText && textUnit, hasXml && xmlUnit].flatMap((name) =>
      name ? nameInSentence(name) : [],
    );
    job.note(
      'change',
      part,
      `The content of ${nameInSentence(part.local)} is moved into ${where.join(' and ')}.`,
    );
    if (!hasXml) return holding(part, made(textUnit, part, loose), partsOf(part));
    const xml = loose.filter(({ type }) => type !== 'text');
    return holding(
      part,
      hasText ? made(textUnit, part, texts) : undefined,
      partsOf(part),
      made(xmlUnit, part, xml),
    );
  };
}

/** Version 3 has no mdSec. The XML in one goes into the extension beside it; any other goes there whole. */
export function withoutSections(part: Part, job: Job, unit: Unit): Part {
  if (job.to !== '3.0') return part;
  return replacing(part, 'mdSec', (section) => {
    const extension = unit.children.find(({ kind }) => kind === 'xml');
    if (!extension) return section;
    job.note(
      'change',
      section,
      `${labelOf(extension.name)} takes the place of mdSec, which PREMIS 3.0 lacks.`,
    );
    const wrap = partOf(section, 'mdWrap');
    const data = wrap && !partOf(section, 'mdRef') ? partOf(wrap, 'xmlData') : undefined;
    return made(extension.name, section, data ? data.children : asForeign(section));
  });
}
