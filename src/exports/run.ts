import { addTally, emptyTally, type Tally } from './findings.ts';
import { UniquePaths } from './names.ts';
import type { ExportRequest, Source } from './request.ts';
import type { ExportedBatch, exportBatch, joinSections, Told } from './steps.ts';
import type { TemporaryFile, Write } from './streams.ts';
import { ZipWriter } from './zip.ts';

/** Where the steps of an export run, and where what they make is kept meanwhile. */
export interface Workshop {
  /** How many batches can be worked on at once. */
  readonly width: number;
  readonly exportBatch: typeof exportBatch;
  readonly joinSections: typeof joinSections;
  readonly temporaryFile: () => Promise<TemporaryFile>;
  /** Told the number of records that are done. */
  readonly onRecords?: ((count: number) => void) | undefined;
}

/** Each batch's result, in order, with only a few under way at a time. */
async function* exported(
  request: ExportRequest,
  batches: AsyncIterable<readonly Source[]> | Iterable<readonly Source[]>,
  workshop: Workshop,
): AsyncGenerator<ExportedBatch> {
  const underWay: Promise<ExportedBatch>[] = [];
  let [started, done] = [0, 0];
  for await (const sources of batches) {
    const result = workshop.exportBatch(request, sources, started);
    // A failure is thrown when its turn comes.
    result.then(() => workshop.onRecords?.((done += sources.length))).catch(() => undefined);
    underWay.push(result);
    started += sources.length;
    // With one batch waiting for each worker, none is idle while the store is read.
    const oldest = underWay.length >= workshop.width * 2 && underWay.shift();
    if (oldest) yield oldest;
  }
  yield* underWay;
}

/** Writes an export, and a line of `report` for each finding. Memory holds a few batches, however many there are. */
export async function runExport(
  request: ExportRequest,
  batches: AsyncIterable<readonly Source[]> | Iterable<readonly Source[]>,
  workshop: Workshop,
  { write, report }: { write: Write; report: Write },
): Promise<Tally> {
  const total = emptyTally();
  async function note(told: Told): Promise<void> {
    addTally(total, told.tally);
    await report(told.report);
  }
  const zip = request.packing === 'zip' ? new ZipWriter(write) : undefined;
  const paths = new UniquePaths();
  const sections: TemporaryFile[] = [];
  try {
    for await (const batch of exported(request, batches, workshop)) {
      await note(batch);
      for (const { name, modified, content } of batch.zipped)
        await zip?.add(paths.take(name), content, new Date(modified ?? Date.now()));
      for (const [index, bytes] of batch.sections.entries()) {
        if (request.packing === 'single') await write(bytes);
        else await (sections[index] ??= await workshop.temporaryFile()).write(bytes);
      }
    }
    await zip?.close();
    if (request.packing === 'joined') {
      const files = await Promise.all(sections.map((section) => section.finish()));
      await note(await workshop.joinSections(request, files, write));
    }
    return total;
  } finally {
    await Promise.all(sections.map((section) => section.discard()));
  }
}
