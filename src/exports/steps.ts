/** The steps of an export that take time. Each is a function of its arguments, so any thread can run it. */
import type { Bytes } from '#formats/encode.ts';
import type { ExportContext, Finding } from '#formats/exporter.ts';
import { openFile, type OpenedFile } from '#formats/open.ts';
import { ReadError } from '#record/read-error.ts';
import { reportLines, tallyOf, type RecordFinding, type Tally } from './findings.ts';
import { withExtension } from './names.ts';
import { prepared, tellErrors } from './prepare.ts';
import { exportFormatNamed, settingsOf } from './registry.ts';
import { AS_STORED, type ExportRequest, type Source } from './request.ts';
import { buffered, bytesOf, concatenated, framed, unframed, type Write } from './streams.ts';
import { deflated, type Deflated } from './zip.ts';

type Tell = ExportContext['tell'];

export interface Told {
  readonly tally: Tally;
  readonly report: Bytes;
}

export interface ExportedBatch extends Told {
  /** For a single record, its file. For joined records, what they add to each section. */
  readonly sections: readonly Bytes[];
  readonly zipped: readonly { name: string; modified: string | undefined; content: Deflated }[];
}

const told = (findings: readonly RecordFinding[]): Told => ({
  tally: tallyOf(findings),
  report: bytesOf(reportLines(findings)),
});

async function begin(
  request: ExportRequest,
  source: Omit<Source, 'content'>,
  opened: OpenedFile,
  index: number,
  tell: Tell,
) {
  const format = exportFormatNamed(request.format);
  const { record, ...known } = prepared(opened, source.choice, format, request, tell);
  const context = {
    ...known,
    name: source.name,
    index,
    settings: settingsOf(format, request.settings),
    tell,
  };
  return { exporter: await format.load(), record, context };
}

/** One record as a file of its own. */
export async function exportOne(
  request: ExportRequest,
  source: Omit<Source, 'content'>,
  opened: OpenedFile,
  tell: Tell,
): Promise<Bytes> {
  const { exporter, record, context } = await begin(request, source, opened, 0, tell);
  if (exporter.write) return exporter.write(record, context);
  const piece = await exporter.piece(record, context);
  async function* read(section: number): AsyncGenerator<string> {
    if (piece[section]) yield piece[section];
  }
  const chunks: Bytes[] = [];
  for await (const chunk of exporter.join(read, context)) chunks.push(bytesOf(chunk));
  return concatenated(chunks);
}

function tryOpening({ content }: Source, request: ExportRequest, tell: Tell): OpenedFile | undefined {
  try {
    return openFile(content, request.check);
  } catch (error) {
    if (!(error instanceof ReadError) || request.packing === 'single') throw error;
    const path = `line ${error.line}`;
    if (request.format === AS_STORED) tell({ kind: 'error', path, message: error.message });
    else
      tell({ kind: 'loss', path, message: `The record cannot be read, and is left out. ${error.message}` });
    return undefined;
  }
}

/** `first` is the place in the export of the first source. */
export async function exportBatch(
  request: ExportRequest,
  sources: readonly Source[],
  first: number,
): Promise<ExportedBatch> {
  const findings: RecordFinding[] = [];
  const sections: string[][] = [];
  const files: { name: string; modified: string | undefined; bytes: Bytes }[] = [];
  for (const [offset, source] of sources.entries()) {
    const { name, modified, content } = source;
    const tell = (finding: Finding) => void findings.push({ ...finding, record: name });
    const opened = tryOpening(source, request, tell);
    if (request.format === AS_STORED) {
      if (opened && request.check) tellErrors(opened, tell);
      files.push({ name, modified, bytes: content });
    } else if (opened && request.packing === 'joined') {
      const { exporter, record, context } = await begin(request, source, opened, first + offset, tell);
      (await exporter.piece(record, context)).forEach((text, section) =>
        (sections[section] ??= []).push(text),
      );
    } else if (opened) {
      const bytes = await exportOne(request, source, opened, tell);
      files.push({ name: withExtension(name, exportFormatNamed(request.format).extension), modified, bytes });
    }
  }
  if (request.packing === 'single')
    return { ...told(findings), sections: files.map(({ bytes }) => bytes), zipped: [] };
  const zipped = await Promise.all(
    files.map(async ({ bytes, ...file }) => ({ ...file, content: await deflated(bytes) })),
  );
  return { ...told(findings), sections: sections.map(framed), zipped };
}

export async function joinSections(
  request: ExportRequest,
  sections: readonly Blob[],
  target: Write,
): Promise<Told> {
  const format = exportFormatNamed(request.format);
  const findings: RecordFinding[] = [];
  const { write, flush } = buffered(target);
  const chunks = (await format.load()).join((section) => unframed(sections[section] ?? new Blob([])), {
    settings: settingsOf(format, request.settings),
    profile: request.check?.profile,
    tell: (finding) => void findings.push({ ...finding, record: '' }),
  });
  for await (const chunk of chunks) await write(chunk);
  await flush();
  return told(findings);
}
