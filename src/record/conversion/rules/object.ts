import type { Category } from '#dictionary/definition.ts';
import { appliesTo, categoriesIn, type Unit } from '#dictionary/unit.ts';
import { nameInSentence, UNKNOWN, type Job } from '#record/conversion/job.ts';
import {
  allBut,
  attributeIn,
  categoryIn,
  holding,
  isPart,
  isWording,
  made,
  partOf,
  partsOf,
  replacing,
  restemmed,
  withCategory,
  wordingOf,
  type Part,
} from '#record/conversion/part.ts';
import { categoryNamed } from '#record/units.ts';
import { asForeign, wrappingContent } from './foreign.ts';
import type { Rule, Rules } from './rule.ts';

/** The first category that has a place for all that the object holds, and that demands the least. */
function fittingCategory(object: Part, unit: Unit): Category {
  const present = partsOf(object).flatMap(({ local }) => unit.child.get(local) ?? []);
  const candidates = ['representation', 'file', 'intellectualEntity'] as const;
  const fitting = candidates.find((category) => present.every((child) => appliesTo(child, category)));
  return partOf(object, 'creatingApplication') ? 'file' : (fitting ?? 'file');
}

/** Version 1 states the category as a unit of free text and as an attribute; later versions as `xsi:type`. */
function withStatedCategory(object: Part, job: Job, unit: Unit): Part {
  const element = partOf(object, 'objectCategory');
  const attributes = object.attributes.filter(({ name }) => name === 'xsi:type' || name === 'type');
  const possible = categoriesIn(job.to);
  const current = categoryIn(object);
  if (current && possible.includes(current) && !element && attributes.length === 1) return object;
  const stated =
    current ?? categoryNamed(wordingOf(element)) ?? categoryNamed(attributeIn(object, 'type')?.value);
  if (!job.mayFill(object) && (!stated || !possible.includes(stated))) return object;

  let category = stated ?? fittingCategory(object, unit);
  if (!possible.includes(category)) {
    category = 'representation';
    const message = `PREMIS ${job.to} has no objects of the category “${stated}”. This intellectual entity is recorded as a representation.`;
    job.note('loss', object, message);
  } else if (stated) {
    job.note(
      'change',
      element ?? object,
      `The category “${wordingOf(element) || stated}” becomes the object’s type.`,
    );
  } else {
    const message = `The object states no category that PREMIS ${job.to} knows. Going by its units, it is given as “${category}”.`;
    job.note('default', object, message);
  }
  if (stated && categoryNamed(wordingOf(element)) === stated) job.settleText(element);
  for (const attribute of attributes)
    if (stated && categoryNamed(attribute.value.trim()) === stated) job.settled.add(attribute);
  const bare = { ...object, attributes: object.attributes.filter(({ name }) => name !== 'type') };
  return withCategory(holding(bare, allBut(object, 'objectCategory')), category);
}

function withPropertiesRaised(object: Part, job: Job): Part {
  const holdsProperties = (part: Part) => partOf(part, 'significantProperties');
  if (!partsOf(object, 'objectCharacteristics').some(holdsProperties)) return object;
  return replacing(object, 'objectCharacteristics', (characteristics) => {
    const properties = partsOf(characteristics, 'significantProperties');
    for (const moved of properties)
      job.note('change', moved, 'Significant properties move from the object characteristics to the object.');
    return [properties, holding(characteristics, allBut(characteristics, 'significantProperties'))];
  });
}

function withCharacteristics(object: Part, job: Job): Part {
  const category = categoryIn(object);
  if (category !== 'file' && category !== 'bitstream') return object;
  const applications = partsOf(object, 'creatingApplication');
  const first = partOf(object, 'objectCharacteristics');
  if (applications.length === 0 && (first || !job.mayFill(object))) return object;
  for (const moved of applications)
    job.note('change', moved, 'The creating application moves into the object characteristics.');
  const filled = holding(first ?? made('objectCharacteristics', object), first?.children, applications);
  const others = allBut(object, 'creatingApplication');
  return holding(object, first ? others.map((node) => (node === first ? filled : node)) : [others, filled]);
}

/** Version 1 lets one format have several registry entries; later versions repeat the format instead. */
function withOneRegistryEach(characteristics: Part, job: Job): Part {
  const isCrowded = (format: Part) => partsOf(format, 'formatRegistry').length > 1;
  if (!partsOf(characteristics, 'format').some(isCrowded)) return characteristics;
  return replacing(characteristics, 'format', (format) => {
    if (!isCrowded(format)) return format;
    job.note('change', format, 'The format is repeated for each of its registry entries.');
    return partsOf(format, 'formatRegistry').map((entry, index) =>
      index === 0
        ? holding(format, allBut(format, 'formatRegistry'), entry)
        : made('format', entry, partOf(format, 'formatDesignation'), entry),
    );
  });
}

const objectCharacteristics: Rule = (source, job, unit) => {
  let part = withOneRegistryEach(source, job);
  if (!job.mayFill(source)) return part;
  if (unit.child.get('compositionLevel')?.required && !partOf(part, 'compositionLevel'))
    part = holding(part, job.supply('compositionLevel', part, '0'), part.children);
  return partOf(part, 'format') ? part : holding(part, part.children, made('format', part));
};

const format: Rule = (part, job, unit) => {
  if (!job.mayFill(part) || partsOf(part, ...unit.needsOne).length > 0) return part;
  return holding(
    part,
    made('formatDesignation', part, job.supply('formatName', part, UNKNOWN)),
    part.children,
  );
};

const preservationLevel: Rule = (part, job) => {
  if (partsOf(part).length > 0 || !(job.from < '2.0' || part.children.some(isWording))) return part;
  job.note('change', part, 'The preservation level becomes a preservation level value.');
  return holding(part, made('preservationLevelValue', part, part.children));
};

const signatureInformation: Rule = (part, job, unit) => {
  const loose = partsOf(part).filter(({ local }) => !unit.child.has(local) && local !== 'mdSec');
  if (!partOf(part, 'signatureValue')) return part;
  job.note('change', part, 'The units of the signature are gathered in a signature of their own.');
  const rest = part.children.filter((node) => !isPart(node) || !loose.includes(node));
  return holding(part, made('signature', part, loose), rest);
};

const keyInformation: Rule = (part, job) => {
  const units = partsOf(part).filter(({ keptNamespace }) => keptNamespace === undefined);
  if (units.length === 0) return part;
  const names = units.map(({ local }) => nameInSentence(local)).join(', ');
  job.note(
    'change',
    part,
    `Key information now takes any XML, so ${names} are kept in it as version 1 wrote them.`,
  );
  return holding(
    part,
    part.children.map((node) => (isPart(node) ? asForeign(node) : node)),
  );
};

function withWorksRelated(object: Part, job: Job): Part {
  if (job.to !== '3.0') return object;
  const subType = categoryIn(object) === 'representation' ? 'represents' : 'is Part Of';
  return replacing(object, 'linkingIntellectualEntityIdentifier', (link) => {
    job.note(
      'change',
      link,
      `The link to an intellectual entity becomes the structural relationship “${subType}”.`,
    );
    return made(
      'relationship',
      link,
      made('relationshipType', link, 'structural'),
      made('relationshipSubType', link, subType),
      restemmed(link, 'relatedObjectIdentifier'),
    );
  });
}

const OBJECT_STEPS: readonly Rule[] = [
  withStatedCategory,
  withPropertiesRaised,
  withCharacteristics,
  withWorksRelated,
];

export const objectRules: Rules = {
  object: (source, job, unit) => OBJECT_STEPS.reduce((part, step) => step(part, job, unit), source),
  objectCharacteristics,
  format,
  preservationLevel,
  significantProperties: wrappingContent('significantPropertiesValue', 'significantPropertiesExtension'),
  signatureInformation,
  keyInformation,
};
