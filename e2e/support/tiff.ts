import { deflateSync } from 'node:zlib';

const [SHORT, LONG, RATIONAL] = [3, 4, 5];
const FIELD_SIZES = { [SHORT]: 2, [LONG]: 4, [RATIONAL]: 8 };
const LONG_TAGS = [254, 256, 257, 273, 278, 279];
const RATIONAL_TAGS = [282, 283];

export interface Raster {
  width: number;
  height: number;
  channels: 1 | 3;
  samples: Uint8Array;
}

function compressLzw(input: Uint8Array): Buffer {
  const output = Buffer.alloc(input.length * 2 + 8);
  const table = new Map<number, number>();
  let [written, bits, bitCount, codeSize] = [0, 0, 0, 9];
  const put = (code: number) => {
    bits = (bits << codeSize) | code;
    for (bitCount += codeSize; bitCount >= 8; bitCount -= 8) output[written++] = bits >>> (bitCount - 8);
  };
  put(256);
  let prefix = input[0];
  for (let at = 1; at < input.length; at++) {
    const key = (prefix << 8) | input[at];
    const known = table.get(key);
    if (known === undefined) {
      put(prefix);
      table.set(key, 258 + table.size);
      if (258 + table.size === 4094) {
        put(256);
        table.clear();
      }
      codeSize = 32 - Math.clz32(258 + table.size);
    }
    prefix = known ?? input[at];
  }
  put(prefix);
  codeSize = 32 - Math.clz32(259 + table.size);
  put(257);
  if (bitCount > 0) output[written++] = bits << (8 - bitCount);
  return output.subarray(0, written);
}

const COMPRESSIONS = {
  none: { code: 1, compress: (rows: Uint8Array) => rows },
  lzw: { code: 5, compress: compressLzw },
  deflate: { code: 8, compress: (rows: Uint8Array) => deflateSync(rows, { level: 1 }) },
};

export type Compression = keyof typeof COMPRESSIONS;

function directory(tags: Record<number, number[]>, offset: number): Buffer {
  const entries = Object.entries(tags);
  const table = Buffer.alloc(2 + entries.length * 12 + 4);
  const parts = [table];
  let end = offset + table.length;
  table.writeUInt16LE(entries.length);
  for (const [index, [name, values]] of entries.entries()) {
    const [tag, entry] = [Number(name), 2 + index * 12];
    const type = RATIONAL_TAGS.includes(tag) ? RATIONAL : LONG_TAGS.includes(tag) ? LONG : SHORT;
    const numbers = type === RATIONAL ? values.flatMap((value) => [value, 1]) : values;
    const bytes = Buffer.from((type === SHORT ? Uint16Array : Uint32Array).from(numbers).buffer);
    table.writeUInt16LE(tag, entry);
    table.writeUInt16LE(type, entry + 2);
    table.writeUInt32LE(bytes.length / FIELD_SIZES[type], entry + 4);
    if (bytes.length <= 4) bytes.copy(table, entry + 8);
    else {
      table.writeUInt32LE(end, entry + 8);
      parts.push(bytes);
      end += bytes.length;
    }
  }
  return Buffer.concat(parts);
}

/** Writes an 8-bit TIFF of one page at 300 ppi. `tags` adds or replaces tags by number, truthfully or not. */
export function tiffOf(
  { width, height, channels, samples }: Raster,
  compression: Compression = 'none',
  tags: Record<number, number[]> = {},
): Buffer {
  const { code, compress } = COMPRESSIONS[compression];
  const stripRows = 32;
  const stripBytes = stripRows * width * channels;
  const strips = Array.from({ length: Math.ceil(height / stripRows) }, (_, index) =>
    compress(samples.subarray(index * stripBytes, (index + 1) * stripBytes)),
  );
  let end = 8;
  const offsets = strips.map(({ length }) => (end += length) - length);
  const padding = Buffer.alloc(end % 2);
  const header = Buffer.from('II*\0\0\0\0\0');
  header.writeUInt32LE(end + padding.length, 4);
  const described = {
    256: [width],
    257: [height],
    258: Array(channels).fill(8),
    259: [code],
    262: [channels === 3 ? 2 : 1],
    273: offsets,
    277: [channels],
    278: [stripRows],
    279: strips.map(({ length }) => length),
    282: [300],
    283: [300],
  };
  return Buffer.concat([
    header,
    ...strips,
    padding,
    directory({ ...described, ...tags }, end + padding.length),
  ]);
}
