import { formatOf } from './formats.ts';
import { EndOfFile, headerText, perInch, type Header, type Reader, type Technical } from './header.ts';

const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  make: 271,
  model: 272,
  stripOffsets: 273,
  samplesPerPixel: 277,
  stripLengths: 279,
  xResolution: 282,
  yResolution: 283,
  resolutionUnit: 296,
  software: 305,
  tileOffsets: 324,
  tileLengths: 325,
  exif: 34_665,
  exifVersion: 36_864,
} as const;

const COMPRESSIONS: Readonly<Record<number, string>> = {
  1: 'Uncompressed',
  2: 'CCITT 1D',
  3: 'CCITT Group 3',
  4: 'CCITT Group 4',
  5: 'LZW',
  6: 'JPEG (old-style)',
  7: 'JPEG',
  8: 'Deflate',
  32_773: 'PackBits',
  32_946: 'Deflate',
  34_661: 'JBIG',
  34_712: 'JPEG 2000',
  34_925: 'LZMA',
  50_000: 'Zstandard',
  50_001: 'WebP',
};

/** Bytes in a value, by the number of its type. */
const WIDTHS = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const [RATIONAL, SIGNED_RATIONAL, FLOAT, DOUBLE] = [5, 10, 11, 12];
const MOST_VALUES = 2 ** 20;

interface Field {
  readonly type: number;
  readonly count: number;
  readonly offset: number;
}

type Directory = ReadonlyMap<number, Field>;

/** The directories of a TIFF file, or of the Exif block that starts at `base`. */
class Directories {
  private readonly reader: Reader;
  private readonly base: number;
  private readonly isLittle: boolean;
  /** The bytes in an offset: 8 in BigTIFF. */
  readonly word: number;

  constructor(reader: Reader, base: number, magic: string) {
    this.reader = reader;
    this.base = base;
    this.isLittle = magic.startsWith('II');
    this.word = magic.includes('+') ? 8 : 4;
  }

  private whole(view: DataView, at: number, width: number): number {
    if (width === 8) return Number(view.getBigUint64(at, this.isLittle));
    if (width === 4) return view.getUint32(at, this.isLittle);
    return width === 2 ? view.getUint16(at, this.isLittle) : view.getUint8(at);
  }

  private async wholeAt(offset: number, width: number): Promise<number> {
    return this.whole(await this.reader.view(offset, width), 0, width);
  }

  first(): Promise<number> {
    return this.wholeAt(this.base + this.word, this.word);
  }

  async at(offset: number): Promise<{ fields: Directory; next: number }> {
    const { word, base, reader } = this;
    const [countWidth, entryWidth] = [word === 8 ? 8 : 2, 4 + 2 * word];
    const start = base + offset + countWidth;
    const entries = await this.wholeAt(base + offset, countWidth);
    if (entries > 0xffff) throw new RangeError();
    const view = await reader.view(start, entries * entryWidth);
    const fields = new Map<number, Field>();
    for (let at = 0; at < view.byteLength; at += entryWidth) {
      const [type, count] = [this.whole(view, at + 2, 2), this.whole(view, at + 4, word)];
      const [length, value] = [(WIDTHS[type] ?? 0) * count, at + 4 + word];
      const place = length <= word ? start + value : base + this.whole(view, value, word);
      if (length > 0) fields.set(this.whole(view, at, 2), { type, count, offset: place });
    }
    return { fields, next: await this.wholeAt(start + view.byteLength, word) };
  }

  async numbers(field: Field | undefined, most = MOST_VALUES): Promise<number[]> {
    if (!field) return [];
    const [width, length] = [WIDTHS[field.type] ?? 1, Math.min(field.count, most)];
    const view = await this.reader.view(field.offset, width * length);
    return Array.from({ length }, (_, index) => {
      const at = index * width;
      if (field.type === RATIONAL || field.type === SIGNED_RATIONAL)
        return this.whole(view, at, 4) / this.whole(view, at + 4, 4);
      if (field.type === FLOAT) return view.getFloat32(at, this.isLittle);
      return field.type === DOUBLE ? view.getFloat64(at, this.isLittle) : this.whole(view, at, width);
    });
  }

  async number(fields: Directory, tag: number): Promise<number | undefined> {
    return (await this.numbers(fields.get(tag), 1))[0];
  }

  async count(fields: Directory, tag: number): Promise<number | undefined> {
    const value = await this.number(fields, tag);
    return Number.isSafeInteger(value) && Number(value) > 0 ? value : undefined;
  }

  async text(fields: Directory, tag: number): Promise<string | undefined> {
    const field = fields.get(tag);
    return field && headerText(await this.reader.bytes(field.offset, Math.min(field.count, 500)));
  }
}

async function readCapture(tiff: Directories, fields: Directory, technical: Technical): Promise<void> {
  const unit = (await tiff.number(fields, TAG.resolutionUnit)) ?? 2;
  if (unit === 2 || unit === 3) {
    const name = unit === 2 ? 'inch' : 'centimetre';
    technical.xResolution ??= perInch(await tiff.number(fields, TAG.xResolution), name);
    technical.yResolution ??= perInch(await tiff.number(fields, TAG.yResolution), name);
  }
  technical.scannerMake = await tiff.text(fields, TAG.make);
  technical.scannerModel = await tiff.text(fields, TAG.model);
  technical.software = await tiff.text(fields, TAG.software);
}

async function readImage(tiff: Directories, fields: Directory, technical: Technical): Promise<void> {
  technical.width = await tiff.count(fields, TAG.width);
  technical.height = await tiff.count(fields, TAG.height);
  if (!technical.width) return;
  technical.samplesPerPixel = (await tiff.count(fields, TAG.samplesPerPixel)) ?? 1;
  const compression = (await tiff.count(fields, TAG.compression)) ?? 1;
  technical.compression = COMPRESSIONS[compression] ?? `TIFF compression ${compression}`;
  technical.bitsPerSample = (await tiff.count(fields, TAG.bitsPerSample)) ?? 1;
  await readCapture(tiff, fields, technical);
}

async function reachesPast(tiff: Directories, fields: Directory, size: number): Promise<boolean> {
  for (const { type, count, offset } of fields.values())
    if (offset + count * (WIDTHS[type] ?? 0) > size) return true;
  const offsets = await tiff.numbers(fields.get(TAG.tileOffsets) ?? fields.get(TAG.stripOffsets));
  const lengths = await tiff.numbers(fields.get(TAG.tileLengths) ?? fields.get(TAG.stripLengths));
  return offsets.some((offset, index) => offset + (lengths[index] ?? 0) > size);
}

export async function readTiff(reader: Reader, header: Header): Promise<void> {
  const tiff = new Directories(reader, 0, await reader.text(0, 4));
  const { technical } = header;
  header.format = formatOf(tiff.word === 8 ? 'bigTiff' : 'tiff');
  const seen = new Set([0]);
  let pages = 0;
  for (let offset = await tiff.first(); !seen.has(offset);) {
    seen.add(offset);
    const { fields, next } = await tiff.at(offset);
    // Thumbnails, the levels of a pyramid and masks are not pages.
    const isPage =
      fields.has(TAG.width) && (((await tiff.number(fields, TAG.subfileType)) ?? 0) & 0b101) === 0;
    if (isPage ? ++pages === 1 : seen.size === 2) await readImage(tiff, fields, technical);
    header.isCutShort ||= await reachesPast(tiff, fields, reader.size);
    offset = next;
  }
  technical.pageCount = pages || undefined;
}

/** Reads the scanner and resolution from an Exif block, and gives its version, such as `2.21`. */
export async function readExif(
  reader: Reader,
  base: number,
  technical: Technical,
): Promise<string | undefined> {
  try {
    const tiff = new Directories(reader, base, await reader.text(base, 2));
    const { fields } = await tiff.at(await tiff.first());
    await readCapture(tiff, fields, technical);
    const exif = await tiff.count(fields, TAG.exif);
    const digits = exif && (await tiff.text((await tiff.at(exif)).fields, TAG.exifVersion));
    const [, major, minor] = /^0(\d)(\d[1-9]?)/.exec(digits || '') ?? [];
    return major && `${major}.${minor}`;
  } catch (error) {
    // Editors often leave bad offsets in the Exif of a sound image.
    if (error instanceof EndOfFile || error instanceof RangeError) return undefined;
    throw error;
  }
}
