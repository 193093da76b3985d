import type { Job } from '#record/conversion/job.ts';
import {
  allBut,
  holding,
  made,
  partOf,
  partsOf,
  replacing,
  wordingOf,
  type Part,
} from '#record/conversion/part.ts';
import { wrappingContent } from './foreign.ts';
import type { Rule, Rules } from './rule.ts';

function withDetailWrapped(event: Part, job: Job): Part {
  return replacing(event, 'eventDetail', (detail) => {
    job.note('change', detail, 'The event detail is wrapped in event detail information.');
    return made('eventDetailInformation', detail, detail);
  });
}

function withOneDetail(event: Part, job: Job): Part {
  if (!partOf(event, 'eventDetailInformation')) return event;
  const details = partsOf(event, 'eventDetail', 'eventDetailInformation').flatMap((part) =>
    part.local === 'eventDetail' ? part : partsOf(part, 'eventDetail'),
  );
  const rest = allBut(event, 'eventDetail', 'eventDetailInformation');
  const [first] = details;
  if (!first) return holding(event, rest);
  const message =
    details.length > 1
      ? `PREMIS ${job.to} allows one event detail, so the details are joined, each on its own line.`
      : 'The event detail stands directly in the event.';
  job.note('change', first, message);
  const lines = details.map((detail, index) => [index > 0 ? '\n' : undefined, detail.children]);
  return holding(event, rest, holding(first, lines));
}

const agent: Rule = (part, job, unit) => {
  if (unit.child.has('agentVersion') || !unit.child.has('agentNote')) return part;
  return replacing(part, 'agentVersion', (version) => {
    if (!wordingOf(version)) return undefined;
    job.note('change', version, `PREMIS ${job.to} has no agent version, so it is kept as an agent note.`);
    return made('agentNote', version, 'Agent version: ', version.children);
  });
};

export const eventRules: Rules = {
  event: (part, job, unit) => (unit.child.has('eventDetail') ? withOneDetail : withDetailWrapped)(part, job),
  eventOutcomeDetail: wrappingContent('eventOutcomeDetailNote', 'eventOutcomeDetailExtension'),
  agent,
};
