import type { Definitions, UnitDefinition } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import { count, identifier, linkAttributes, reference, term, text, typeAndValue } from './shapes.ts';

const relatedObject: UnitDefinition = {
  help: 'The object at the other end of the relationship.',
  children: since({
    '1.0': 'relatedObjectIdentifierType relatedObjectIdentifierValue relatedObjectSequence',
    '2.0': 'relatedObjectIdentifierType relatedObjectIdentifierValue relatedObjectSequence?',
  }),
  attributes: linkAttributes(reference('RelObjectXmlID')),
  linksTo: 'object',
};

const relatedEvent: UnitDefinition = {
  help: 'The event that brought the relationship about.',
  children: since({
    '1.0': 'relatedEventIdentifierType relatedEventIdentifierValue relatedEventSequence',
    '2.0': 'relatedEventIdentifierType relatedEventIdentifierValue relatedEventSequence?',
  }),
  attributes: linkAttributes(reference('RelEventXmlID')),
  linksTo: 'event',
};

function rightsLink(name: string, otherName: string): Definitions {
  return identifier(
    name,
    { of: 'the linked statement', type: 'local', value: 'gift-1998-07' },
    {
      help: 'A statement of rights that applies here.',
      attributes: linkAttributes(reference('LinkPermissionStatementXmlID')),
      linksTo: 'rights',
      otherNames: [otherName],
    },
  );
}

export const linkUnits: Definitions = {
  relationship: {
    help: 'How this object stands to other objects: a part of them, made from them, in need of them.',
    children: since({
      '1.0': 'relationshipType relationshipSubType relatedObjectIdentification+ relatedEventIdentification+',
      '1.1': 'relationshipType relationshipSubType relatedObjectIdentification+ relatedEventIdentification*',
      '3.0': `relationshipType relationshipSubType relatedObjectIdentifier+ relatedEventIdentifier*
        relatedEnvironmentPurpose* relatedEnvironmentCharacteristic?`,
    }),
  },
  relationshipType: term('The broad family of the relationship.', 'structural', {
    vocabularies: ['relationshipType'],
  }),
  relationshipSubType: term('The relationship itself, read from this object to the other.', 'is Part Of', {
    vocabularies: ['relationshipSubType'],
  }),
  relatedObjectIdentifier: { ...relatedObject, otherNames: ['relatedObjectIdentification'] },
  relatedObjectIdentification: { ...relatedObject, otherNames: ['relatedObjectIdentifier'] },
  ...typeAndValue('relatedObjectIdentifier', 'the related object', 'local', 'reg-12'),
  relatedObjectSequence: count(
    'The related object’s place among the others, such as a page’s position.',
    '4',
  ),
  relatedEventIdentifier: { ...relatedEvent, otherNames: ['relatedEventIdentification'] },
  relatedEventIdentification: { ...relatedEvent, otherNames: ['relatedEventIdentifier'] },
  ...typeAndValue('relatedEventIdentifier', 'the related event', 'local', 'migration-0093'),
  relatedEventSequence: count('The related event’s place among the others.', '1'),
  relatedEnvironmentPurpose: term('What the related environment lets you do with this object.', 'rendering', {
    vocabularies: ['environmentPurpose', 'eventType'],
  }),
  relatedEnvironmentCharacteristic: term(
    'How well the related environment is known to serve.',
    'known to work',
    { vocabularies: ['environmentCharacteristic'] },
  ),

  ...identifier(
    'linkingEventIdentifier',
    { of: 'the linked event', type: 'local', value: 'check-2024-118' },
    {
      help: 'An event in which this took part.',
      attributes: linkAttributes(reference('LinkEventXmlID')),
      linksTo: 'event',
    },
  ),
  ...identifier(
    'linkingIntellectualEntityIdentifier',
    { of: 'the work', type: 'local', value: 'catalogue-5531' },
    {
      help: 'The work that this object belongs to, or its description in a catalogue.',
      attributes: linkAttributes(),
      linksTo: 'intellectualEntity',
    },
  ),
  ...rightsLink('linkingRightsStatementIdentifier', 'linkingPermissionStatementIdentifier'),
  ...rightsLink('linkingPermissionStatementIdentifier', 'linkingRightsStatementIdentifier'),

  ...identifier(
    'linkingAgentIdentifier',
    { of: 'the linked agent', type: 'local', value: 'scanning-unit' },
    {
      help: 'A person, organisation or program that is involved.',
      children: 'linkingAgentIdentifierType linkingAgentIdentifierValue linkingAgentRole*',
      attributes: linkAttributes(reference('LinkAgentXmlID')),
      linksTo: 'agent',
    },
  ),
  linkingAgentRole: term('The part that the agent plays here.', 'implementer', {
    vocabularies: ['eventRelatedAgentRole'],
    rightsVocabularies: ['rightsRelatedAgentRole'],
  }),
  ...identifier(
    'linkingObjectIdentifier',
    { of: 'the linked object', type: 'local', value: 'reg-12-p004' },
    {
      help: 'An object that this concerns.',
      children: since({
        '1.0': 'linkingObjectIdentifierType linkingObjectIdentifierValue',
        '2.0': 'linkingObjectIdentifierType linkingObjectIdentifierValue linkingObjectRole*',
      }),
      attributes: linkAttributes(reference('LinkObjectXmlID')),
      linksTo: 'object',
    },
  ),
  linkingObjectRole: term(
    'The part that the object plays here, such as what went in or what came out.',
    'source',
    { vocabularies: ['eventRelatedObjectRole'] },
  ),
  linkingEnvironmentIdentifier: {
    help: 'The environment object that describes or holds this software agent.',
    children: 'linkingEnvironmentIdentifierType linkingEnvironmentIdentifierValue linkingEnvironmentRole*',
    attributes: linkAttributes(reference('LinkEventXmlID')),
    linksTo: 'object',
  },
  ...typeAndValue('linkingEnvironmentIdentifier', 'the linked environment', 'local', 'env-validator-1'),
  linkingEnvironmentIdentifierType: text(
    'The scheme within which the identifier of the linked environment is unique.',
    'local',
    {
      differs: 'Unlike other identifier types, the schema gives it no authority attributes.',
    },
  ),
  linkingEnvironmentRole: term('The form in which that object holds the agent.', 'source code', {
    vocabularies: ['linkingEnvironmentRole'],
  }),
};
