import { transfer } from 'comlink';
import type { BagPlan, Packing } from '#exports/handover/bag.ts';
import type { ExportRequest, Source } from '#exports/request.ts';
import { buffersOf, type Section } from '#exports/sections.ts';
import { buffered, type Append, type Write } from '#exports/streams.ts';
import type { Bytes } from '#formats/encode.ts';
import type { OpenedEntry } from '#ui/scans/folders.ts';
import { sourceOf } from './entry-source.ts';
import { knownProfile } from './known-profile.ts';

export const exportTasks = {
  async exportBatch(request: ExportRequest, sources: readonly Source[], first: number) {
    const check = request.check && { profile: knownProfile(request.check.profile) };
    const batch = await (
      await import('#exports/steps.ts')
    ).exportBatch({ ...request, check }, sources, first);
    return transfer(batch, [
      ...new Set(batch.single.map(({ buffer }) => buffer)),
      ...buffersOf(batch.sections),
    ]);
  },

  joinSections: async (request: ExportRequest, sections: readonly Section<Blob>[], target: Append) =>
    (await import('#exports/steps.ts')).joinSections(request, sections, target),

  async planBag(premis: Blob, name: string, entries: readonly OpenedEntry[]): Promise<BagPlan> {
    const { planBag } = await import('#exports/handover/bag.ts');
    return planBag(premis, { name, files: entries.map(sourceOf) });
  },

  async packBag(plan: BagPlan, entries: readonly OpenedEntry[], packing: Packing, target: Write) {
    const { packBag } = await import('#exports/handover/bag.ts');
    const { write, flush } = buffered<Bytes>(target);
    await packBag(plan, entries.map(sourceOf), packing, write);
    await flush();
  },
};
