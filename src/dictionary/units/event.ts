import type { Definitions } from '#dictionary/definition.ts';
import { since } from '#dictionary/versions.ts';
import {
  date,
  extension,
  identifier,
  linkAttributes,
  note,
  term,
  versionAttribute,
  xml,
  XML_ID,
} from './shapes.ts';

const OUTCOME_AND_LINKS = 'eventOutcomeInformation* linkingAgentIdentifier* linkingObjectIdentifier*';

export const eventUnits: Definitions = {
  event: {
    help: 'Something that happened to an object and that a later keeper should know about.',
    children: since({
      '1.0': `eventIdentifier eventType eventDateTime eventDetail? ${OUTCOME_AND_LINKS}`,
      '3.0': `eventIdentifier eventType eventDateTime eventDetailInformation* ${OUTCOME_AND_LINKS}`,
    }),
    attributes: versionAttribute(false, XML_ID),
  },
  ...identifier(
    'eventIdentifier',
    { of: 'this event', type: 'local', value: 'check-2024-118' },
    {
      help: 'A name for this event that no other event in your repository has.',
      identifies: 'event',
      attributes: linkAttributes(),
    },
  ),
  eventType: term(
    'What kind of thing happened. A standard term helps other systems; your own is allowed.',
    'fixity check',
    { vocabularies: ['eventType'] },
  ),
  eventDateTime: date(
    'When it happened, as exactly as you know. Join a start and an end with a slash.',
    '2024-03-18T14:05:00+01:00',
  ),
  eventDetailInformation: {
    help: 'More about what was done. Repeat it for each separate detail.',
    children: 'eventDetail? eventDetailExtension*',
  },
  eventDetail: note('What was done and how, in your own words.', 'Yearly check of the copies on tape.'),
  eventDetailExtension: extension(
    'what was done',
    '<command xmlns="urn:example:run">md5sum -c list.md5</command>',
  ),
  eventOutcomeInformation: {
    help: 'How the event turned out.',
    children: since({
      '1.0': 'eventOutcome? eventOutcomeDetail?',
      '2.0': 'eventOutcome? eventOutcomeDetail*',
    }),
    needsOne: since({ '2.0': true }),
  },
  eventOutcome: term('The result in one word or code.', 'success', { vocabularies: ['eventOutcome'] }),
  eventOutcomeDetail: xml(
    'The result at more length, such as a program’s warnings.',
    '<note>All checksums match.</note>',
    {
      children: since({
        '2.0': 'eventOutcomeDetailNote? eventOutcomeDetailExtension?',
        '2.1': 'eventOutcomeDetailNote? eventOutcomeDetailExtension* mdSec*',
        '3.0': 'eventOutcomeDetailNote? eventOutcomeDetailExtension*',
      }),
      needsOne: true,
    },
  ),
  eventOutcomeDetailNote: note('The result in your own words.', 'All 212 checksums match.'),
  eventOutcomeDetailExtension: extension('the result', '<report xmlns="urn:example:run" failed="0"/>'),
};
