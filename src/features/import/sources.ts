import type { Bytes } from '#formats/encode.ts';
import { checkSize, LIMITS } from '#record/limits.ts';
import { ReadError } from '#record/read-error.ts';
import type { Chosen } from '#ui/controls/drop-zone.tsx';
import type { ConvertedFile } from '#ui/session/handover.ts';
import { inWorker } from '#ui/work/run.ts';

/** A file waiting to be read, from the disk or from a zip. */
export interface Source {
  /** With the folders above it, where a folder or a zip was chosen. */
  readonly name: string;
  readonly read: () => Promise<Bytes>;
  /** False spares a file that is plainly a record or a scan from being read twice. */
  readonly mayBeOther?: boolean;
  readonly converted?: ConvertedFile;
  /** For one document of a file of many: that file, and the line on which the document starts. */
  readonly within?: { readonly name: string; readonly line: number };
}

const SCAN = /\.(tiff?|jp2|jpe?g|png|pdf)$/i;

async function isZip(file: File): Promise<boolean> {
  const [p, k, third] = new Uint8Array(await file.slice(0, 3).arrayBuffer());
  return p === 0x50 && k === 0x4b && (third === 3 || third === 5);
}

async function entriesOf(name: string, file: File): Promise<Source[]> {
  const { BlobReader, configure, Uint8ArrayWriter, ZipReader } =
    await import('@zip.js/zip.js/lib/zip-core-native.js');
  configure({ useWebWorkers: false });
  const entries = await new ZipReader(new BlobReader(file)).getEntries().catch(() => {
    throw new ReadError('unreadable', 'The zip is damaged or cut short.');
  });
  const total = entries.reduce(
    (sum, entry) => sum + (entry.uncompressedSize <= LIMITS.fileBytes ? entry.uncompressedSize : 0),
    0,
  );
  if (entries.length > LIMITS.zipEntries || total > LIMITS.zipBytes) {
    throw new ReadError(
      'limit',
      `The zip holds more than ${LIMITS.zipEntries.toLocaleString('en')} files or ${LIMITS.zipBytes / 1e9} GB, which is the limit. Unpack it and import the folder.`,
    );
  }
  return entries
    .filter((entry) => !entry.directory)
    .map((entry) => ({
      name: `${name.replace(/\.zip$/i, '')}/${entry.filename.replaceAll('\\', '/')}`,
      mayBeOther: !SCAN.test(entry.filename),
      async read() {
        checkSize(entry.uncompressedSize);
        if (entry.encrypted)
          throw new ReadError('unreadable', 'It is protected by a password. Unpack the zip first.');
        return entry.getData(new Uint8ArrayWriter(), { checkSignature: true });
      },
    }));
}

/** The file itself, or what it holds if it is a zip. */
export async function sourcesOf({ name, open }: Chosen): Promise<Source[]> {
  const file = await open();
  if (await isZip(file)) return entriesOf(name, file);
  const read = async () => {
    checkSize(file.size);
    return new Uint8Array(await file.arrayBuffer());
  };
  const head = await file.slice(0, 4000).text();
  const isPlainXml = /^\s*<[^]*\sxmlns/.test(head) && !head.includes('rdf');
  return [{ name, read, mayBeOther: !isPlainXml && !SCAN.test(name) }];
}

/** A file converted to XML, or the documents of a JSON file that holds several, or else the source as it is. */
export async function documentsOf(source: Source, signal: AbortSignal | undefined): Promise<Source[]> {
  if (!source.mayBeOther) return [source];
  const content = await source.read();
  const result = await inWorker(async (tasks) => tasks.imported(content), signal);
  if (result && 'rule' in result) {
    const fault = new Error(`${result.line > 1 ? `Line ${result.line}: ` : ''}${result.message}`);
    return [{ name: source.name, read: () => Promise.reject(fault) }];
  }
  if (result) {
    const converted = { name: source.name, from: result.from, notes: result.notes };
    const name = `${source.name.replace(/\.\w+$/, '')}.xml`;
    return [{ name, read: () => Promise.resolve(result.bytes), converted }];
  }
  const parts = await inWorker((tasks) => tasks.split(content), signal);
  return (
    parts?.map(({ name, line, bytes }) => ({
      name: `${name?.replaceAll('/', '_') ?? `${source.name.replace(/\.\w+$/, '')}-${line}`}.json`,
      read: () => Promise.resolve(bytes),
      within: { name: source.name, line },
    })) ?? [source]
  );
}
