import { xmlExporter } from '#exports/premis.ts';
import { bytesOf, concatenated } from '#exports/streams.ts';
import type { Bytes } from '#formats/encode.ts';
import type { ExportContext, Exporter, Finding } from '#formats/exporter.ts';
import { LIMITS } from '#record/limits.ts';
import { readRecord } from '#record/read.ts';
import type { PremisRecord } from '#record/record.ts';

type Chunks = Iterable<string | Bytes>;

export function checkGatheredSize(size: number): void {
  if (size <= LIMITS.fileBytes) return;
  throw new Error(
    `This format is made in one piece, from at most ${LIMITS.fileBytes / 1e6} MB of PREMIS. Export fewer registers at a time.`,
  );
}

/** For a format that must see everything at once: the records are first merged into one. */
export function gathered(
  write: (record: PremisRecord, context: ExportContext) => Chunks | Promise<Chunks>,
): Exporter & Pick<Required<Exporter>, 'write'> {
  return {
    piece: (record, context) => xmlExporter.piece(record, context),
    write: async (record, context) => concatenated(Array.from(await write(record, context), bytesOf)),
    async *join(read, context) {
      const texts: string[] = [];
      let size = 0;
      for await (const chunk of xmlExporter.join(read, context)) {
        checkGatheredSize((size += chunk instanceof Blob ? chunk.size : chunk.length));
        texts.push(chunk instanceof Blob ? await chunk.text() : String(chunk));
      }
      yield* await write(readRecord(texts.splice(0).join(''), { profile: context.profile }).record, context);
    },
  };
}

/** Runs work whose findings repeat for page after page, and tells each message once, with a count. */
export function collapsing<T>(tell: ExportContext['tell'], work: (tell: ExportContext['tell']) => T): T {
  const alike = new Map<string, { first: Finding; more: number }>();
  const result = work((finding) => {
    const known = alike.get(finding.message);
    if (known) known.more++;
    else alike.set(finding.message, { first: finding, more: 0 });
  });
  for (const { first, more } of alike.values())
    tell(more > 0 ? { ...first, path: `${first.path} and ${more.toLocaleString('en')} more` } : first);
  return result;
}
