import type { Definitions } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import {
  extension,
  identifier,
  linkAttributes,
  note,
  term,
  text,
  versionAttribute,
  XML_ID,
} from './shapes.ts';

export const agentUnits: Definitions = {
  agent: {
    help: 'A person, organisation, program or machine that takes part in events or holds rights.',
    children: since({
      '1.0': 'agentIdentifier+ agentName* agentType?',
      '2.1': `agentIdentifier+ agentName* agentType? agentNote* agentExtension* mdSec* linkingEventIdentifier*
        linkingRightsStatementIdentifier*`,
      '3.0': `agentIdentifier+ agentName* agentType? agentVersion? agentNote* agentExtension*
        linkingEventIdentifier* linkingRightsStatementIdentifier* linkingEnvironmentIdentifier*`,
    }),
    attributes: versionAttribute(false, XML_ID),
  },
  ...identifier(
    'agentIdentifier',
    { of: 'this agent', type: 'local', value: 'scanning-unit' },
    {
      help: 'A name for this agent that no other agent in your repository has. Links use it.',
      identifies: 'agent',
      attributes: linkAttributes(),
    },
  ),
  agentName: term('What people call the agent.', 'Scanning unit'),
  agentType: term('Whether it is a person, an organisation, a program or a machine.', 'organization', {
    vocabularies: ['agentType'],
  }),
  agentVersion: text('The version of a program, or the model of a machine.', '1.28'),
  agentNote: note(
    'Anything else worth knowing about the agent.',
    'Part of the conservation department until 2019.',
  ),
  agentExtension: extension('the agent', '<room xmlns="urn:example:staff">B14</room>'),
};
