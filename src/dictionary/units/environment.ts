import type { Definitions } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import { extension, identifier, note, term, text } from './shapes.ts';

const categories = since({ '3.0': ['intellectualEntity'] });
const ENVIRONMENT =
  'environmentCharacteristic? environmentPurpose* environmentNote* dependency* software* hardware*';

export const environmentUnits: Definitions = {
  environmentFunction: {
    help: 'What part this environment plays. Repeat it to go from the general to the particular.',
    children: 'environmentFunctionType environmentFunctionLevel',
    categories,
  },
  environmentFunctionType: term('The kind of software or hardware.', 'operating system', {
    vocabularies: ['environmentFunctionType'],
  }),
  environmentFunctionLevel: text('How particular that kind is: 1 for the most general, 2 for the next.', '2'),
  environmentDesignation: {
    help: 'The name by which people know this software or hardware.',
    children:
      'environmentName environmentVersion? environmentOrigin? environmentDesignationNote* environmentDesignationExtension*',
    categories,
  },
  environmentName: term('The product’s name, without its version.', 'Debian'),
  environmentVersion: text('The version or model.', '12'),
  environmentOrigin: text('Who made it.', 'The Debian Project'),
  environmentDesignationNote: note(
    'Anything else that tells it apart from its relatives.',
    '64-bit, with the Dutch language pack',
  ),
  environmentDesignationExtension: note(
    'More about the name, taken from another schema.',
    'Build 12.5.0-amd64',
    {
      differs: 'The Data Dictionary makes it a container for XML, but the schema takes plain text only.',
    },
  ),
  environmentRegistry: {
    help: 'This environment’s entry in an outside registry.',
    children: 'environmentRegistryName environmentRegistryKey environmentRegistryRole?',
    categories,
  },
  environmentRegistryName: text('Which registry.', 'Wikidata'),
  environmentRegistryKey: text('The entry’s code in that registry.', 'Q7715973'),
  environmentRegistryRole: term('How the entry relates to this environment.', 'generalization', {
    vocabularies: ['environmentRegistryRole'],
  }),
  environmentExtension: extension('the environment', '<memory xmlns="urn:example:machine">4 GB</memory>', {
    categories,
  }),

  environment: {
    help: 'The software and hardware with which the object can be used.',
    children: since({
      '1.0': ENVIRONMENT,
      '2.0': `${ENVIRONMENT} environmentExtension?`,
      '2.1': `${ENVIRONMENT} environmentExtension* mdSec*`,
    }),
    needsOne: since({ '2.0': true }),
  },
  environmentCharacteristic: term('How well this environment is known to serve.', 'known to work', {
    vocabularies: ['environmentCharacteristic'],
  }),
  environmentPurpose: term('What the environment lets you do with the object.', 'render', {
    vocabularies: ['environmentPurpose', 'eventType'],
  }),
  environmentNote: note('Any remark about the environment.', 'Tried on the reading room computers.'),
  dependency: {
    help: 'Something other than software that the object needs, such as a font or a schema.',
    children: 'dependencyName* dependencyIdentifier*',
    needsOne: since({ '2.0': true }),
  },
  dependencyName: term('What the needed thing is called.', 'Register style sheet'),
  ...identifier(
    'dependencyIdentifier',
    { of: 'the needed thing', type: 'local', value: 'xsl-register-2' },
    { help: 'The identifier of the needed thing.' },
  ),
  software: {
    help: 'A program that the object needs.',
    children: 'swName swVersion? swType swOtherInformation* swDependency*',
  },
  swName: term('The software’s maker and name.', 'GIMP'),
  swVersion: text('The version or versions that will do.', '2.10 or later'),
  swType: term('The kind of software.', 'renderer', {
    vocabularies: ['environmentFunctionType', 'softwareType'],
  }),
  swOtherInformation: note('Other needs or instructions for the software.', 'Turn colour management on.'),
  swDependency: term('Other software that this software needs.', 'libtiff 4'),
  hardware: {
    help: 'Equipment that the object or its software needs.',
    children: 'hwName hwType hwOtherInformation*',
  },
  hwName: term('The equipment’s maker and model.', 'LTO-8 tape drive'),
  hwType: term('The kind of equipment.', 'storage device', {
    vocabularies: ['environmentFunctionType', 'hardwareType'],
  }),
  hwOtherInformation: note('Other needs or instructions for the equipment.', 'Needs a SAS connection.'),
};
