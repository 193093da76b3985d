import type { UnitDefinition } from './definition.ts';
import { agentUnits } from './units/agent.ts';
import { characteristicsUnits } from './units/characteristics.ts';
import { environmentUnits } from './units/environment.ts';
import { eventUnits } from './units/event.ts';
import { linkUnits } from './units/links.ts';
import { metadataSectionUnits } from './units/metadata-section.ts';
import { objectUnits } from './units/object.ts';
import { rightsUnits } from './units/rights.ts';
import { versionAttribute } from './units/shapes.ts';

/** Every unit of every version, by name. */
export const definitions: ReadonlyMap<string, UnitDefinition> = new Map(
  Object.entries({
    premis: {
      help: 'A record: one or more objects, followed by their events, agents and rights.',
      children: 'object+ event* agent* rights*',
      attributes: versionAttribute(true),
    },
    ...objectUnits,
    ...characteristicsUnits,
    ...environmentUnits,
    ...linkUnits,
    ...eventUnits,
    ...agentUnits,
    ...rightsUnits,
    ...metadataSectionUnits,
  }),
);
