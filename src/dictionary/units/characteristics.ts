import type { Definitions } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import { count, date, extension, linkAttributes, note, term, text } from './shapes.ts';

const APPLICATION = 'creatingApplicationName? creatingApplicationVersion? dateCreatedByApplication?';

export const characteristicsUnits: Definitions = {
  objectCharacteristics: {
    help: 'The technical facts of a file or bitstream. Repeat it for each layer of packing or encryption.',
    children: since({
      '1.0': 'compositionLevel? fixity* size? format? significantProperties* inhibitors*',
      '2.0':
        'compositionLevel fixity* size? format+ creatingApplication* inhibitors* objectCharacteristicsExtension?',
      '2.1':
        'compositionLevel fixity* size? format+ creatingApplication* inhibitors* objectCharacteristicsExtension* mdSec*',
      '3.0':
        'compositionLevel? fixity* size? format+ creatingApplication* inhibitors* objectCharacteristicsExtension*',
    }),
    categories: since({ '2.0': ['file', 'bitstream'] }),
  },
  compositionLevel: count(
    'How many times the object must be unpacked or decrypted before it can be used. An ordinary file is 0; a zipped one is 1.',
    '0',
    {
      attributes: since({ '3.0': [{ name: 'unknown', datatype: ['yes'] }] }),
    },
  ),
  fixity: {
    help: 'A checksum, kept so that you can show later that the object has not changed.',
    children: 'messageDigestAlgorithm messageDigest messageDigestOriginator?',
  },
  messageDigestAlgorithm: term('The algorithm that made the checksum.', 'MD5', {
    vocabularies: ['cryptographicHashFunctions'],
  }),
  messageDigest: text('The checksum, as the program printed it.', '7f1c5e0a92b34d68a1f0c3d9e4b27a56'),
  messageDigestOriginator: term('Who or what first worked out this checksum.', 'Scanning contractor'),
  size: {
    help: 'The length of the object in bytes, in digits only.',
    example: '18874368',
    kind: 'size',
    datatype: 'long',
  },
  format: {
    help: 'The file format, by name, by its entry in a registry, or both.',
    children: since({
      '1.0': 'formatDesignation? formatRegistry*',
      '2.0': 'formatDesignation? formatRegistry? formatNote*',
    }),
    needsOne: since({ '2.0': ['formatDesignation', 'formatRegistry'] }),
  },
  formatDesignation: { help: 'The format’s name and version.', children: 'formatName formatVersion?' },
  formatName: term(
    'The usual name or media type of the format. Write “unknown” if it has not been identified.',
    'image/tiff',
    {
      suggestions: [
        'image/tiff',
        'image/jp2',
        'image/jpeg',
        'image/png',
        'application/pdf',
        'application/xml',
        'text/plain',
        'unknown',
      ],
    },
  ),
  formatVersion: text('Which version of the format the object follows.', '6.0'),
  formatRegistry: {
    help: 'The format’s entry in a registry of formats.',
    children: 'formatRegistryName formatRegistryKey formatRegistryRole?',
    attributes: linkAttributes(),
  },
  formatRegistryName: term('Which registry.', 'PRONOM', { suggestions: ['PRONOM', 'Wikidata'] }),
  formatRegistryKey: term('The format’s code in that registry.', 'fmt/353'),
  formatRegistryRole: term('What the registry entry is useful for.', 'specification', {
    vocabularies: ['formatRegistryRole'],
  }),
  formatNote: note('Any doubt or remark about the format.', 'Identified from the file name only.'),

  creatingApplication: {
    help: 'The program that wrote the object.',
    children: since({
      '1.0': APPLICATION,
      '2.0': `${APPLICATION} creatingApplicationExtension*`,
      '2.1': `${APPLICATION} creatingApplicationExtension* mdSec*`,
      '3.0': `${APPLICATION} creatingApplicationExtension*`,
    }),
    needsOne: since({ '2.0': true }),
  },
  creatingApplicationName: term('The program’s name.', 'ScanTailor'),
  creatingApplicationVersion: text('The program’s version.', '1.0.16'),
  dateCreatedByApplication: date(
    'When the program wrote the object, as nearly as you know.',
    '2024-03-11T09:42:00Z',
  ),
  creatingApplicationExtension: extension(
    'the program',
    '<preset xmlns="urn:example:scan">bound volume</preset>',
  ),

  inhibitors: {
    help: 'Encryption, a password or anything else that stands in the way of using the object.',
    children: 'inhibitorType inhibitorTarget* inhibitorKey?',
  },
  inhibitorType: term('The kind of protection.', 'Password protection', { vocabularies: ['inhibitorType'] }),
  inhibitorTarget: term('What the protection prevents or covers.', 'printing', {
    vocabularies: ['inhibitorTarget', 'eventType'],
    datatype: since({ '1.0': 'anything', '1.1': 'string' }),
  }),
  inhibitorKey: text(
    'The password or key. Anyone who can read this record can read it too.',
    'Held in the safe, envelope 9',
  ),
  objectCharacteristicsExtension: extension(
    'the technical facts',
    '<resolution xmlns="urn:example:scan">400 ppi</resolution>',
  ),
};
