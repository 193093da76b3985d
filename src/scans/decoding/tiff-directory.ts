import { cutShort, damaged, noSuchPage, ScanFault } from './fault.ts';
import { Source } from './source.ts';

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileOffsets: 324,
  tileByteCounts: 325,
  sampleFormat: 339,
} as const;

export type Tags = Partial<Record<keyof typeof TAGS, number[]>>;

export interface TiffPage {
  readonly tags: Tags;
  readonly isLittleEndian: boolean;
  /** Its place among all the file's images, previews included. */
  readonly directory: number;
  readonly pages: number;
}

const NAMES = new Map<number, string>(Object.entries(TAGS).map(([name, tag]) => [tag, name]));
const RATIONAL = 5;
/** Bytes in a value of each field type that these tags use. */
const TYPE_SIZES: Readonly<Record<number, number>> = { 1: 1, 3: 2, 4: 4, [RATIONAL]: 8, 8: 2, 9: 4, 16: 8 };
const PREVIEW_OR_MASK = 0b101;

class DirectoryReader {
  readonly #source: Source;
  readonly isLittleEndian: boolean;
  /** Bytes in an offset: BigTIFF doubles it. */
  readonly word: 4 | 8;

  constructor(source: Source, header: DataView) {
    this.#source = source;
    this.isLittleEndian = header.getUint8(0) === 0x49;
    this.word = header.getUint16(2, this.isLittleEndian) === 43 ? 8 : 4;
  }

  #integer(view: DataView, at: number, size: number): number {
    if (size === 1) return view.getUint8(at);
    if (size === 2) return view.getUint16(at, this.isLittleEndian);
    if (size === 4) return view.getUint32(at, this.isLittleEndian);
    return Number(view.getBigUint64(at, this.isLittleEndian));
  }

  async integerAt(offset: number, size: number): Promise<number> {
    return this.#integer(await this.#source.view(offset, size), 0, size);
  }

  /** Reads the directory's tags, or just one of them, and the offset of the next directory. */
  async read(offset: number, only?: number): Promise<{ tags: Tags; next: number }> {
    const { word } = this;
    const countSize = word === 8 ? 8 : 2;
    const entrySize = 4 + 2 * word;
    const start = offset + countSize;
    const length = (await this.integerAt(offset, countSize)) * entrySize;
    const entries = await this.#source.view(start, length + word);
    const tags: Record<string, number[]> = {};
    for (let at = 0; at < length; at += entrySize) {
      const tag = this.#integer(entries, at, 2);
      const type = this.#integer(entries, at + 2, 2);
      const [name, size] = [NAMES.get(tag), TYPE_SIZES[type]];
      if (!name || !size || (only && tag !== only)) continue;
      const count = this.#integer(entries, at + 4, word);
      const field = at + 4 + word;
      const place = count * size <= word ? start + field : this.#integer(entries, field, word);
      const values = await this.#source.view(place, count * size);
      tags[name] = Array.from({ length: count }, (_, index) =>
        type === RATIONAL
          ? this.#integer(values, index * 8, 4) / this.#integer(values, index * 8 + 4, 4)
          : this.#integer(values, index * size, size),
      );
    }
    return { tags, next: this.#integer(entries, length, word) };
  }
}

async function listDirectories(reader: DirectoryReader): Promise<{ offset: number; isPage: boolean }[]> {
  const isPageAt = new Map<number, boolean>();
  let offset = await reader.integerAt(reader.word, reader.word);
  while (offset !== 0 && !isPageAt.has(offset)) {
    // A directory that was cut off still counts as a page, so that its loss is seen on turning to it.
    const found = await reader.read(offset, TAGS.subfileType).catch((error: unknown) => {
      if (!(error instanceof ScanFault)) throw error;
    });
    isPageAt.set(offset, !((found?.tags.subfileType?.[0] ?? 0) & PREVIEW_OR_MASK));
    offset = found?.next ?? 0;
  }
  return Array.from(isPageAt, ([offset, isPage]) => ({ offset, isPage }));
}

/** Finds a page of a TIFF or BigTIFF, and makes sure that all its data lies within the file. */
export async function readTiffPage(file: Blob, page: number): Promise<TiffPage> {
  const source = new Source(file);
  const reader = new DirectoryReader(source, await source.view(0, 4));
  const directories = await listDirectories(reader);
  if (directories.length === 0) throw damaged();
  const marked = directories.filter(({ isPage }) => isPage);
  const pages = marked.length > 0 ? marked : directories;
  const wanted = pages[page];
  if (!wanted) throw noSuchPage(page);

  const { tags } = await reader.read(wanted.offset);
  const lengths = tags.tileByteCounts ?? tags.stripByteCounts;
  const offsets = tags.tileOffsets ?? tags.stripOffsets ?? [];
  if (offsets.some((offset, index) => offset + (lengths?.[index] ?? 0) > file.size)) throw cutShort();
  const { isLittleEndian } = reader;
  return { tags, isLittleEndian, directory: directories.indexOf(wanted), pages: pages.length };
}
