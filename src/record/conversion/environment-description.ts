import { labelOf } from '#dictionary/unit.ts';
import { spellingKey } from '#dictionary/vocabularies.ts';
import { UNKNOWN, type Job } from './job.ts';
import { made, partOf, partsAs, partsOf, renamed, wordingOf, type Part } from './part.ts';

export const ENVIRONMENT_UNITS = [
  'environmentFunction',
  'environmentDesignation',
  'environmentRegistry',
  'environmentExtension',
];

const HARDWARE = /^(hardware|chip$|memory$|processor$|.*device$)/;

const typeOf = (part: Part) => partOf(part, 'environmentFunctionType');
const levelOf = (part: Part) => partOf(part, 'environmentFunctionLevel');

/** What version 2 would call an environment object. One without a function is something else that is needed. */
export function kindOfEnvironment(object: Part): 'software' | 'hardware' | 'dependency' {
  const types = partsOf(object, 'environmentFunction').map((part) => spellingKey(wordingOf(typeOf(part))));
  if (types.length === 0) return 'dependency';
  return !types.includes('software') && types.some((type) => HARDWARE.test(type)) ? 'hardware' : 'software';
}

/** Keeps a unit that version 2 lacks as a note that names it. */
function labelled(name: string, part: Part): Part {
  const values = partsOf(part).length > 0 ? partsOf(part) : [part];
  const pieces = values.map((value, index) => [
    `${index > 0 ? '; ' : ''}${labelOf(value.local)}: `,
    value.children,
  ]);
  return made(name, part, pieces);
}

function remarks(name: string, designation: Part, placed: readonly string[]): Part[] {
  return partsOf(designation)
    .filter(({ local }) => !placed.includes(local))
    .map((part) =>
      part.local === 'environmentDesignationNote' ? renamed(part, name) : labelled(name, part),
    );
}

function asProduct(object: Part, kind: 'software' | 'hardware', needs: readonly Part[], job: Job): Part {
  const stem = kind === 'software' ? 'sw' : 'hw';
  const other = `${stem}OtherInformation`;
  const functions = partsOf(object, 'environmentFunction').toSorted(
    (a, b) => Number(wordingOf(levelOf(a))) - Number(wordingOf(levelOf(b))),
  );
  const particular = functions.at(-1);
  const unsaid = functions.filter((part) => {
    const isImplied =
      (part === particular || spellingKey(wordingOf(typeOf(part))) === kind) &&
      /^[12]$/.test(wordingOf(levelOf(part)));
    if (isImplied) job.settleText(part);
    return !isImplied;
  });
  const type = particular && typeOf(particular);
  const [designation = made('environmentDesignation', object), ...aliases] = partsOf(
    object,
    'environmentDesignation',
  );
  const name = partOf(designation, 'environmentName');
  const hasVersion = kind === 'software';
  return made(
    kind,
    object,
    name ? renamed(name, `${stem}Name`) : job.supply(`${stem}Name`, object, UNKNOWN),
    hasVersion ? partsAs(designation, 'environmentVersion', 'swVersion') : undefined,
    type ? renamed(type, `${stem}Type`) : job.supply(`${stem}Type`, object, UNKNOWN),
    remarks(other, designation, hasVersion ? ['environmentName', 'environmentVersion'] : ['environmentName']),
    [...aliases, ...unsaid, ...partsOf(object, 'environmentRegistry')].map((part) => labelled(other, part)),
    needs,
  );
}

function asDependency(object: Part, needs: readonly Part[], job: Job): Part[] {
  const designations = partsOf(object, 'environmentDesignation');
  const names = designations.flatMap((part) => partsAs(part, 'environmentName', 'dependencyName'));
  const isNameless = (name: Part) => wordingOf(name) === UNKNOWN;
  job.settleText(...names.filter(isNameless));
  const known = [...names.filter((name) => !isNameless(name)), ...needs];
  return [
    ...designations.flatMap((part) => remarks('environmentNote', part, ['environmentName'])),
    ...partsOf(object, 'environmentRegistry').map((part) => labelled('environmentNote', part)),
    ...(known.length > 0 ? [made('dependency', object, known)] : []),
  ];
}

/** An environment object as version 2's `environment`. `needs` are its software's dependencies, or its identifiers as a dependency. */
export function describeEnvironment(object: Part, needs: readonly Part[], job: Job): Part {
  const kind = kindOfEnvironment(object);
  const units =
    kind === 'dependency' ? asDependency(object, needs, job) : asProduct(object, kind, needs, job);
  return made('environment', object, units, partsOf(object, 'environmentExtension'));
}
