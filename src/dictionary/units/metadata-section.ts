import type { AttributeDefinition, Definitions } from '#dictionary/definition.ts';
import { inVersion, since, type Version } from '#dictionary/versions.ts';
import { linkAttributes, note, xml } from './shapes.ts';

const strings = (...names: string[]) =>
  names.map((name): AttributeDefinition => ({ name, datatype: 'string' }));

/** Only the dates that CREATED accepts differ between the versions that have these units. */
function withCreated(attributes: (version: Version) => readonly AttributeDefinition[]) {
  return since<readonly AttributeDefinition[]>({
    '2.1': [...attributes('2.1'), { name: 'CREATED', datatype: 'edtf2.1' }],
    '2.2': [...attributes('2.2'), { name: 'CREATED', datatype: 'edtf2.2' }],
  });
}

const DESCRIPTION: readonly AttributeDefinition[] = [
  { name: 'ID', datatype: 'ID' },
  {
    name: 'MDTYPE',
    required: true,
    datatype: [
      'MIX',
      'LC-VIDEO',
      'LC-AUDIO',
      'TEXTMD',
      'METSRIGHTS',
      'CDLCopyright',
      'XMLSignature',
      'OTHER',
    ],
  },
  ...strings('OTHERMDTYPE', 'MDTYPEVERSION', 'LABEL', 'MIMETYPE', 'CHECKSUM'),
  { name: 'SIZE', datatype: 'long' },
  {
    name: 'CHECKSUMTYPE',
    datatype: [
      'Adler-32',
      'CRC32',
      'HAVAL',
      'MD5',
      'MNP',
      'SHA-1',
      'SHA-256',
      'SHA-384',
      'SHA-512',
      'TIGER',
      'WHIRLPOOL',
    ],
  },
];

const LOCATION = linkAttributes(
  ...DESCRIPTION,
  { name: 'LOCTYPE', required: true, datatype: ['ARK', 'URN', 'URL', 'PURL', 'HANDLE', 'DOI', 'OTHER'] },
  ...strings('OTHERLOCTYPE', 'XPTR'),
);

/** The METS-like section that the 2.1 to 2.3 schemas allow beside an extension. */
export const metadataSectionUnits: Definitions = {
  mdSec: {
    help: 'Metadata in another schema, held here or pointed to, with attributes that say what it is.',
    children: 'mdRef? mdWrap?',
    anyOrder: true,
    unnumbered: true,
    attributes: withCreated(() => [
      { name: 'ID', datatype: 'ID', required: true },
      { name: 'ADMID', datatype: 'IDREFS' },
      ...strings('GROUPID', 'STATUS'),
    ]),
  },
  mdRef: {
    help: 'A pointer to metadata kept elsewhere. Its attributes hold the address.',
    example: 'LOCTYPE URL, MDTYPE MIX, xlink:href mix/page_4.xml',
    attributes: withCreated((version) => inVersion(LOCATION, version) ?? []),
  },
  mdWrap: {
    help: 'Metadata held inside this record, as XML or as encoded bytes.',
    children: 'binData? xmlData?',
    exclusive: ['binData', 'xmlData'],
    attributes: withCreated(() => DESCRIPTION),
  },
  binData: note('The metadata as bytes, written in base64.', 'NDAwIHBwaQ==', { datatype: 'base64' }),
  xmlData: xml('The metadata as XML.', '<resolution xmlns="urn:example:scan">400 ppi</resolution>', {
    elements: 'some',
  }),
};
