import type { EntityKind } from '#dictionary/definition.ts';
import { UNKNOWN, type Job } from '#record/conversion/job.ts';
import {
  attributeIn,
  hasContent,
  holding,
  made,
  madeIdentifier,
  partOf,
  partsOf,
  renamed,
  replacing,
  signatureOf,
  wordingOf,
  type Part,
} from '#record/conversion/part.ts';
import { parseXml } from '#record/xml/parse.ts';
import { asPlainText } from './foreign.ts';
import type { Rule, Rules } from './rule.ts';

/** Version 1 names things by a value alone. The type is that of the entity named, where the record has it. */
function typed(plain: Part, stem: string, job: Job, kind?: EntityKind): Part {
  const known = kind && job.survey.typeOf({ kind, type: undefined, value: wordingOf(plain) });
  const type = known ? made(`${stem}Type`, plain, known) : job.supply(`${stem}Type`, plain, UNKNOWN);
  return holding(renamed(plain, stem), type, made(`${stem}Value`, plain, plain.children));
}

function asLicence(agreement: Part, job: Job): Part {
  const identified = replacing(agreement, 'grantingAgreementIdentification', (plain) =>
    typed(plain, job.to === '3.0' ? 'licenseDocumentationIdentifier' : 'licenseIdentifier', job),
  );
  return replacing(renamed(identified, 'licenseInformation'), 'grantingAgreementInformation', (terms) =>
    renamed(asPlainText(terms, job), 'licenseTerms'),
  );
}

function asStatement(permission: Part, job: Job): Part {
  job.note('change', permission, 'The permission statement becomes a rights statement.');
  let part = replacing(permission, 'linkingObject', (link) =>
    typed(link, 'linkingObjectIdentifier', job, 'object'),
  );
  part = replacing(part, 'grantingAgent', (plain) => {
    const link = typed(plain, 'linkingAgentIdentifier', job, 'agent');
    return holding(link, link.children, made('linkingAgentRole', plain, 'grantor'));
  });
  part = replacing(part, 'grantingAgreement', (agreement) => asLicence(agreement, job));
  part = replacing(part, 'permissionGranted', (granted) =>
    replacing(renamed(granted, 'rightsGranted'), 'permissionNote', (note) =>
      renamed(asPlainText(note, job), 'rightsGrantedNote'),
    ),
  );
  // A permission is by definition an agreement with a rights holder, which later versions call a licence.
  const basis = partOf(part, 'rightsBasis') ? undefined : job.supply('rightsBasis', part, 'license');
  return holding(renamed(part, 'rightsStatement'), part.children, basis);
}

/** Version 2 lets a rights entity hold just an empty extension; version 3 wants something in one or the other. */
function withSomeContent(part: Part, job: Job): Part {
  const [first, ...others] = partsOf(part);
  const isEmptyExtension = (child: Part) => child.local === 'rightsExtension' && !hasContent(child);
  if (job.to !== '3.0' || !job.changesVersion || !first || ![first, ...others].every(isEmptyExtension))
    return part;
  job.note(
    'default',
    first,
    'PREMIS 3.0 allows neither empty rights nor an empty extension, so it is given the element “<empty/>”.',
  );
  return holding(
    part,
    part.children.map((node) =>
      node === first ? holding(first, first.children, parseXml('<empty/>').nodes) : node,
    ),
  );
}

const rightsStatement: Rule = (part, job) => {
  if (
    !job.changesVersion ||
    partsOf(part, 'rightsStatementIdentifier', 'permissionStatementIdentifier').length > 0
  )
    return part;
  const value = job.survey.newIdentifier('statement', signatureOf(part));
  job.note('default', part, `The statement has no identifier. It is given the local identifier “${value}”.`);
  return holding(part, madeIdentifier('rightsStatementIdentifier', part, 'local', value), part.children);
};

const rights: Rule = (source, job) => {
  const part = replacing(source, 'permissionStatement', (permission) => asStatement(permission, job));
  if (part === source) return withSomeContent(part, job);
  if (attributeIn(part, 'xmlID')) return part;
  // A statement can no longer have an XML ID, but the entity around it can.
  const id = partsOf(part, 'rightsStatement').flatMap(
    (statement) => attributeIn(statement, 'xmlID') ?? [],
  )[0];
  return id ? { ...part, attributes: [...part.attributes, id] } : part;
};

export const rightsRules: Rules = { rights, rightsStatement };
