import { keptWhileEqual } from '#dictionary/memoised.ts';
import type { ExportContext, Finding } from '#formats/exporter.ts';
import { Stencils } from '#formats/stencils/stencils.ts';
import type { ExportRequest, Source } from './request.ts';

type Tell = ExportContext['tell'];

interface Outcome {
  readonly made: unknown;
  readonly findings: readonly Finding[];
}

const stencilsFor = keptWhileEqual((request: ExportRequest) => new Stencils<Outcome>(request.check?.profile));

/** Does a step of an export for one record, through a stencil if there is one. A request has only one such step. */
export async function stencilled<Made>(
  request: ExportRequest,
  source: Source,
  index: number,
  tell: Tell,
  step: (source: Source, index: number, tell: Tell) => Promise<Made>,
): Promise<Made> {
  const { choice, isSound } = source;
  // These name objects by their identifiers, which a stand-in does not have.
  if (choice?.objectIds) return step(source, index, tell);
  const outcome = await stencilsFor(request).resultOf(
    source.content,
    async (content, [name = '', place]) => {
      const findings: Finding[] = [];
      const own = { content, name, choice, isSound };
      return { made: await step(own, Number(place), (finding) => void findings.push(finding)), findings };
    },
    { key: JSON.stringify([choice, isSound]), extras: [source.name, String(index)] },
  );
  outcome.findings.forEach(tell);
  return outcome.made as Made;
}
