import type { Definitions, UnitDefinition } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import {
  date,
  extension,
  identifier,
  linkAttributes,
  note,
  reference,
  term,
  text,
  versionAttribute,
  xml,
  XML_ID,
} from './shapes.ts';

function documentation(stem: string, supports: string, role: string): Definitions {
  const name = `${stem}DocumentationIdentifier`;
  return {
    ...identifier(
      name,
      { of: 'the document', type: 'local', value: 'accession-file-1998-07' },
      {
        help: `A document that supports ${supports}.`,
        children: `${name}Type ${name}Value ${stem}DocumentationRole?`,
      },
    ),
    [`${stem}DocumentationRole`]: term('What sort of document it is.', role),
  };
}

function applicableDates(of: string): UnitDefinition {
  return {
    help: `The period in which ${of} applies.`,
    children: 'startDate endDate?',
    differs: 'The Data Dictionary lets an end date stand alone, but the schema demands a start date.',
  };
}

function statementIdentifier(name: string, otherName: string): Definitions {
  return identifier(
    name,
    { of: 'this statement', type: 'local', value: 'gift-1998-07' },
    {
      help: 'A name for this statement that no other statement in your repository has.',
      identifies: 'rights',
      attributes: linkAttributes(),
      otherNames: [otherName],
    },
  );
}

const COPYRIGHT = 'copyrightStatus copyrightJurisdiction copyrightStatusDeterminationDate? copyrightNote*';
const STATUTE = 'statuteJurisdiction statuteCitation statuteInformationDeterminationDate? statuteNote*';
const BASES =
  'rightsStatementIdentifier rightsBasis copyrightInformation? licenseInformation? statuteInformation*';
const GRANTS_AND_LINKS = 'rightsGranted* linkingObjectIdentifier* linkingAgentIdentifier*';

export const rightsUnits: Definitions = {
  rights: {
    help: 'What the repository may and may not do with objects, and on what grounds.',
    children: since({
      '1.0': 'permissionStatement+',
      '2.0': 'rightsStatement* rightsExtension*',
      '2.1': 'rightsStatement* rightsExtension* mdSec*',
      '3.0': 'rightsStatement* rightsExtension*',
    }),
    needsOne: since({ '2.0': true }),
    anyOrder: true,
    attributes: versionAttribute(false, XML_ID),
  },
  rightsStatement: {
    help: 'One ground for acting on objects, with what it allows or forbids.',
    children: since({
      '2.0': `${BASES} ${GRANTS_AND_LINKS}`,
      '2.2': `${BASES} otherRightsInformation? ${GRANTS_AND_LINKS}`,
    }),
  },
  ...statementIdentifier('rightsStatementIdentifier', 'permissionStatementIdentifier'),
  rightsBasis: term(
    'The ground on which the statement rests. The form asks for the details that go with it.',
    'copyright',
    { vocabularies: ['rightsBasis'] },
  ),

  copyrightInformation: {
    help: 'The copyright position, for a statement that rests on copyright.',
    children: since({
      '2.0': COPYRIGHT,
      '2.2': `${COPYRIGHT} copyrightDocumentationIdentifier* copyrightApplicableDates?`,
    }),
    bases: ['copyright'],
  },
  copyrightStatus: term('Whether the object was in copyright when you looked into it.', 'public domain', {
    vocabularies: ['copyrightStatus'],
  }),
  copyrightJurisdiction: term('The country whose copyright law applies, best as a two-letter code.', 'nl'),
  copyrightStatusDeterminationDate: date('When you established the status.', '2024-02-05'),
  copyrightNote: note(
    'How you reached the status, or when it will change.',
    'The last clerk to write in it died in 1931.',
  ),
  ...documentation('copyright', 'the copyright status', 'legal advice'),
  copyrightApplicableDates: applicableDates('the copyright'),

  licenseInformation: {
    help: 'The licence or agreement, for a statement that rests on one.',
    children: since({
      '2.0': 'licenseIdentifier? licenseTerms? licenseNote*',
      '2.2':
        'licenseIdentifier? licenseDocumentationIdentifier* licenseTerms? licenseNote* licenseApplicableDates?',
      '3.0': 'licenseDocumentationIdentifier* licenseTerms? licenseNote* licenseApplicableDates?',
    }),
    needsOne: true,
    exclusive: ['licenseIdentifier', 'licenseDocumentationIdentifier'],
    bases: ['license', 'licence'],
  },
  ...identifier(
    'licenseIdentifier',
    { of: 'the licence', type: 'local', value: 'licence-2011-04' },
    {
      help: 'Where the licence itself can be found.',
      otherNames: ['licenseDocumentationIdentifier'],
      unnumbered: true,
    },
  ),
  ...documentation('license', 'the licence', 'signed agreement'),
  licenseTerms: note(
    'The wording of the licence, or a summary of it.',
    'Copies may be made for safekeeping and shown on the premises.',
  ),
  licenseNote: note('Anything else about the licence.', 'To be renewed every ten years.'),
  licenseApplicableDates: applicableDates('the licence'),

  statuteInformation: {
    help: 'The law, for a statement that rests on one.',
    children: since({
      '2.0': STATUTE,
      '2.2': `${STATUTE} statuteDocumentationIdentifier* statuteApplicableDates?`,
    }),
    bases: ['statute'],
  },
  statuteJurisdiction: term('The country or other authority that made the law.', 'gb'),
  statuteCitation: term(
    'The law, cited as lawyers there would cite it.',
    'Public Records Act 1958, section 5',
  ),
  statuteInformationDeterminationDate: date('When you established that the law applies.', '2024-02-05'),
  statuteNote: note(
    'Anything else about the law or your reading of it.',
    'Applies to the admission registers only.',
  ),
  ...documentation('statute', 'your reading of the law', 'court ruling'),
  statuteApplicableDates: applicableDates('the law'),

  otherRightsInformation: {
    help: 'The ground, for a statement that rests on neither copyright, a licence nor a law.',
    children:
      'otherRightsDocumentationIdentifier* otherRightsBasis otherRightsApplicableDates? otherRightsNote*',
    bases: ['other', 'institutional policy'],
  },
  ...documentation('otherRights', 'this ground', 'deed of gift'),
  otherRightsBasis: term('What the ground is.', 'donor agreement', {
    suggestions: ['donor agreement', 'institutional policy'],
  }),
  otherRightsApplicableDates: applicableDates('this ground'),
  otherRightsNote: note(
    'Anything else about the ground.',
    'The family asked to be told before any exhibition.',
  ),

  rightsGranted: {
    help: 'One thing that the statement allows or restricts.',
    children: since({
      '2.0': 'act restriction* termOfGrant rightsGrantedNote*',
      '2.2': 'act restriction* termOfGrant? termOfRestriction? rightsGrantedNote*',
    }),
  },
  act: term('The action that is allowed or restricted.', 'replication', {
    vocabularies: ['actionsGranted', 'eventType'],
  }),
  restriction: term('A condition or limit on the action.', 'Reading room only'),
  termOfGrant: {
    help: 'The period in which the action is allowed.',
    children: since({ '1.0': 'startDate endDate', '2.0': 'startDate endDate?' }),
  },
  termOfRestriction: { help: 'The period in which the restriction holds.', children: 'startDate endDate?' },
  startDate: date('The first day of the period.', '1998-07-01', 'date'),
  endDate: date(
    'The last day of the period. From PREMIS 2.2 on, OPEN means that it has no end.',
    '2048-06-30',
    'date',
  ),
  rightsGrantedNote: note(
    'Anything else about what is allowed.',
    'Names of patients must be masked in copies.',
  ),
  rightsExtension: extension('the rights', '<access xmlns="urn:example:rights">staff only</access>'),

  permissionStatement: {
    help: 'An agreement that lets the repository act on objects.',
    children:
      'permissionStatementIdentifier linkingObject+ grantingAgent* grantingAgreement? permissionGranted+',
    attributes: [XML_ID],
  },
  ...statementIdentifier('permissionStatementIdentifier', 'rightsStatementIdentifier'),
  linkingObject: text('The identifier of an object that the permission covers.', 'reg-12-p004', {
    attributes: [reference('linkingObjectXmlID')],
    linksTo: 'object',
  }),
  grantingAgent: text('The identifier of the agent who gave the permission.', 'hospital-board', {
    attributes: [reference('GrantAgentXmlID')],
    linksTo: 'agent',
  }),
  grantingAgreement: {
    help: 'The agreement in which the permission was given.',
    children: 'grantingAgreementIdentification? grantingAgreementInformation?',
  },
  grantingAgreementIdentification: text('Where the agreement can be found.', 'accession-file-1998-07'),
  grantingAgreementInformation: xml(
    'The wording of the agreement or a summary, inside one XML element.',
    '<summary>Copies may be made.</summary>',
  ),
  permissionGranted: {
    help: 'One thing that the agreement allows.',
    children: 'act restriction* termOfGrant permissionNote*',
  },
  permissionNote: xml(
    'Anything else about the permission, inside one XML element.',
    '<note>Mask the names of patients.</note>',
  ),
};
