import type { Unit } from '#dictionary/unit.ts';
import type { Job } from '#record/conversion/job.ts';
import type { Part } from '#record/conversion/part.ts';

/**
 * Reshapes a part for its unit in the target, which is 2.0 or later, before its children are seen to.
 * It goes by what the part holds and not by its stated version, because files mix them. A part that needs no
 * change is returned as it is.
 */
export type Rule = (part: Part, job: Job, unit: Unit) => Part;

/** Rules by the name of their unit in the target. */
export type Rules = Readonly<Record<string, Rule>>;
