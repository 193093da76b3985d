import { cutShort, damaged } from './fault.ts';
import type { Size } from './picture.ts';
import { bytesOf, find, Source } from './source.ts';

export interface Jpeg2000Header extends Size {
  readonly isBareCodestream: boolean;
  readonly channels: number;
  /** How often the codestream itself can be halved. */
  readonly levels: number;
  /** Unsigned 8-bit grey or RGB, every channel at full size: the only kinds that the fast decoder gets right. */
  readonly isPlain: boolean;
}

const [START_OF_CODESTREAM, CODING_STYLE, START_OF_TILE] = [0xff4f, 0xff52, 0xff90];
const END_OF_CODESTREAM = [0xff, 0xd9];
const [SRGB, GREY] = [16, 17];
/** Room for the padding that some writers leave after the last marker. */
const TAIL_BYTES = 4096;

/** Walks the boxes of a JP2 file as far as its codestream. */
async function findCodestream(source: Source, fileSize: number) {
  let hasPlainColour = true;
  for (let at = 0; ;) {
    const stated = (await source.view(at, 4)).getUint32(0);
    const type = String.fromCharCode(...(await source.bytes(at + 4, 4)));
    const start = at + (stated === 1 ? 16 : 8);
    const length = stated === 1 ? Number((await source.view(at + 8, 8)).getBigUint64(0)) : stated;
    const end = length === 0 ? fileSize : at + length;
    if (end < start) throw damaged();
    if (type === 'jp2c') return { start, end, hasPlainColour };
    if (type === 'pclr' || type === 'cdef') hasPlainColour = false;
    if (type === 'colr') {
      const colour = await source.view(start, 7);
      const isEnumerated = colour.getUint8(0) === 1;
      if (isEnumerated && ![SRGB, GREY].includes(colour.getUint32(3))) hasPlainColour = false;
    }
    at = type === 'jp2h' ? start : end;
  }
}

async function readLevels(source: Source, firstMarker: number): Promise<number> {
  for (let at = firstMarker; ;) {
    const segment = await source.view(at, 10);
    if (segment.getUint16(0) === CODING_STYLE) return segment.getUint8(9);
    if (segment.getUint16(0) === START_OF_TILE) throw damaged();
    at += 2 + segment.getUint16(2);
  }
}

export async function readJpeg2000Header(file: Blob): Promise<Jpeg2000Header> {
  const source = new Source(file);
  const isBareCodestream = (await source.view(0, 2)).getUint16(0) === START_OF_CODESTREAM;
  const { start, end, hasPlainColour } = isBareCodestream
    ? { start: 0, end: file.size, hasPlainColour: true }
    : await findCodestream(source, file.size);
  // OpenJPEG would show what there is, blurred or partly grey, without a word.
  const tail = await bytesOf(file.slice(Math.max(start, end - TAIL_BYTES), end));
  if (end > file.size || find(tail, END_OF_CODESTREAM) < 0) throw cutShort();

  const size = await source.view(start + 8, 34);
  const [left, top, channels] = [size.getUint32(8), size.getUint32(12), size.getUint16(32)];
  const depthsAndSteps = await source.bytes(start + 42, channels * 3);
  const isFullEightBits = depthsAndSteps.every((value, index) => value === (index % 3 === 0 ? 7 : 1));
  return {
    width: size.getUint32(0) - left,
    height: size.getUint32(4) - top,
    isBareCodestream,
    channels,
    levels: await readLevels(source, start + 2),
    isPlain: hasPlainColour && isFullEightBits && left + top === 0 && (channels === 1 || channels === 3),
  };
}
