import type { Definitions } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import {
  date,
  extension,
  identifier,
  linkAttributes,
  note,
  term,
  text,
  versionAttribute,
  xml,
  XML_ID,
} from './shapes.ts';

const TYPE_IN_VERSION_1 = { name: 'type', datatype: ['representation', 'file', 'bitstream'] };

export const objectUnits: Definitions = {
  object: {
    help: 'Something you preserve: a file, a part of one, a set of files, or the work they stand for.',
    children: since({
      '1.0': `objectIdentifier+ preservationLevel? objectCategory objectCharacteristics* creatingApplication*
        originalName? storage* environment* signatureInformation* relationship* linkingEventIdentifier*
        linkingIntellectualEntityIdentifier* linkingPermissionStatementIdentifier*`,
      '2.0': `objectIdentifier+ objectCategory preservationLevel* significantProperties* objectCharacteristics+
        originalName? storage* environment* signatureInformation* relationship* linkingEventIdentifier*
        linkingIntellectualEntityIdentifier* linkingRightsStatementIdentifier*`,
      '3.0': `objectIdentifier+ objectCategory preservationLevel* significantProperties* objectCharacteristics+
        originalName? storage* signatureInformation* environmentFunction* environmentDesignation*
        environmentRegistry* environmentExtension* relationship* linkingEventIdentifier*
        linkingRightsStatementIdentifier*`,
    }),
    attributes: since({
      ...versionAttribute(false, XML_ID).since,
      '1.0': [XML_ID, TYPE_IN_VERSION_1],
      '1.1': [XML_ID, TYPE_IN_VERSION_1, { name: 'version', datatype: ['1.1'] }],
    }),
  },
  ...identifier(
    'objectIdentifier',
    { of: 'this object', type: 'local', value: 'reg-12-p004' },
    {
      help: 'A name for this object that no other object in your repository has. Links use it.',
      identifies: 'object',
      attributes: linkAttributes(),
    },
  ),
  objectCategory: term(
    'What sort of object this is. A file is one file; a bitstream is a part of one; a representation is the set of files that shows a work; an intellectual entity is the work itself, or a computing environment.',
    'file',
    { vocabularies: ['objectCategory'] },
  ),

  preservationLevel: term('How much care the repository has promised for this object.', 'full', {
    children: since({
      '2.0':
        'preservationLevelValue preservationLevelRole? preservationLevelRationale* preservationLevelDateAssigned?',
      '3.0': `preservationLevelType? preservationLevelValue preservationLevelRole? preservationLevelRationale*
        preservationLevelDateAssigned?`,
    }),
    categories: since({ '2.0': ['intellectualEntity', 'representation', 'file'] }),
  }),
  preservationLevelType: term(
    'Which side of preservation the level is about: keeping the bits, or keeping them usable.',
    'bit level preservation',
    { vocabularies: ['preservationLevelType'] },
  ),
  preservationLevelValue: term('The level, as your preservation policy names it.', 'three copies'),
  preservationLevelRole: term(
    'Whether the level is one you must reach, mean to reach, or can reach today.',
    'intention',
    { vocabularies: ['preservationLevelRole'] },
  ),
  preservationLevelRationale: note(
    'Why this level was chosen, above all when it is not your usual one.',
    'The paper original is too brittle to scan again.',
  ),
  preservationLevelDateAssigned: date('When the level was decided.', '2024-03-18'),

  significantProperties: xml(
    'A quality of the object that must survive any migration or emulation.',
    '<pages>212</pages>',
    {
      children: since({
        '2.0': 'significantPropertiesType? significantPropertiesValue? significantPropertiesExtension*',
        '2.1':
          'significantPropertiesType? significantPropertiesValue? significantPropertiesExtension* mdSec*',
        '3.0': 'significantPropertiesType? significantPropertiesValue? significantPropertiesExtension*',
      }),
      needsOne: true,
    },
  ),
  significantPropertiesType: term('Which quality is meant.', 'page count'),
  significantPropertiesValue: text('What has to be kept of that quality.', '212'),
  significantPropertiesExtension: extension(
    'the quality',
    '<colour xmlns="urn:example:scan">red ink must stay red</colour>',
  ),

  originalName: text(
    'The name, with its folders if you wish, that the object had when it reached you.',
    'Drive 3/Register 12/page_4.tif',
    {
      attributes: linkAttributes(),
      categories: since({ '2.0': ['intellectualEntity', 'representation', 'file'] }),
    },
  ),

  storage: {
    help: 'Where and on what one copy of the object is kept.',
    children: since({ '1.0': 'contentLocation? storageMedium', '2.0': 'contentLocation? storageMedium?' }),
    needsOne: since({ '2.0': true }),
    categories: since({ '2.0': ['file', 'bitstream'], '3.0': ['representation', 'file', 'bitstream'] }),
  },
  contentLocation: {
    help: 'What a person or a program needs in order to fetch this copy.',
    children: 'contentLocationType contentLocationValue',
    attributes: linkAttributes(),
  },
  contentLocationType: term('The kind of address that follows.', 'shelfmark', {
    vocabularies: ['contentLocationType'],
  }),
  contentLocationValue: text(
    'The address itself: a path, a web address, a shelfmark or a position in a file.',
    'Vault B, tape 0417',
  ),
  storageMedium: term('What the copy is written on.', 'magnetic tape', { vocabularies: ['storageMedium'] }),

  signatureInformation: {
    help: 'A digital signature that vouches for the object, with what is needed to check it.',
    children: since({
      '1.0': `signatureInformationEncoding signer? signatureMethod signatureValue signatureValidationRules
        signatureProperties* keyInformation?`,
      '2.0': 'signature? signatureInformationExtension*',
      '2.1': 'signature? signatureInformationExtension* mdSec*',
      '3.0': 'signature? signatureInformationExtension*',
    }),
    needsOne: since({ '2.0': true }),
    categories: since({ '2.0': ['file', 'bitstream'] }),
  },
  signature: {
    help: 'One signature and the way it was made.',
    children: since({
      '2.0':
        'signatureEncoding signer? signatureMethod signatureValue signatureValidationRules signatureProperties* keyInformation?',
      '2.1':
        'signatureEncoding signer? signatureMethod signatureValue signatureValidationRules signatureProperties* keyInformation* mdSec*',
      '3.0':
        'signatureEncoding signer? signatureMethod signatureValue signatureValidationRules signatureProperties* keyInformation*',
    }),
    differs:
      'The Data Dictionary lets it repeat, but the schema does not. For a second signature, add more signature information.',
  },
  signatureEncoding: term('How the signature and its key are written as text.', 'base64', {
    vocabularies: ['signatureEncoding'],
    otherNames: ['signatureInformationEncoding'],
  }),
  signatureInformationEncoding: term('How the signature and its key are written as text.', 'base64', {
    vocabularies: ['signatureEncoding'],
    otherNames: ['signatureEncoding'],
  }),
  signer: term('Who signed.', 'County Record Office'),
  signatureMethod: term('The encryption and digest algorithms that made the signature.', 'RSA-SHA1', {
    vocabularies: ['signatureMethod'],
  }),
  signatureValue: note('The signature itself, in the encoding named above.', 'q1Zk0uF3c2VhbGVkIGJ5IHVz'),
  signatureValidationRules: term(
    'The steps someone must follow to check the signature, or where they are written down.',
    'Digest the whole file as stored; see signing policy 2.',
  ),
  signatureProperties: note(
    'Anything else known about the signing, such as its time.',
    'Signed on 18 March 2024 at ingest.',
  ),
  keyInformation: xml(
    'The public key or certificate with which the signature is checked.',
    '<KeyName xmlns="http://www.w3.org/2000/09/xmldsig#">office-2024</KeyName>',
    {
      children: since({ '1.0': 'keyType keyValue keyVerificationInformation?', '2.0': '' }),
      differs: 'The Data Dictionary allows one; the schema allows several.',
    },
  ),
  keyType: term('The algorithm that the key belongs to.', 'RSA'),
  keyValue: note('The public key itself.', 'MFwwDQYJKoZIhvcNAQEB'),
  keyVerificationInformation: note(
    'What shows that the key is the signer’s, such as a certificate.',
    'Certificate 4471, issued by the state archives.',
  ),
  signatureInformationExtension: extension(
    'the signature',
    '<witness xmlns="urn:example:signing">Deputy archivist</witness>',
  ),
};
