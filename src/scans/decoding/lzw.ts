const CLEAR = 256;
const END = 257;
const FIRST_FREE = 258;
const CODES = 4096;
const STRIDE = 8;

// Every string in the table already stands in the output, so the table only says where.
const starts = new Int32Array(CODES);
const lengths = new Int32Array(CODES);

/** Fills `output` from a strip of TIFF's LZW. Answers whether the strip was sound and long enough. */
export function expandLzw(input: Uint8Array, output: Uint8Array): boolean {
  const words = new DataView(output.buffer, output.byteOffset, output.length);
  const size = output.length;
  let read = 0;
  let written = 0;
  let bits = 0;
  let bitCount = 0;
  let codeSize = 9;
  let free = FIRST_FREE;
  let lastLength = 0;
  while (written < size) {
    while (bitCount < codeSize) {
      if (read === input.length) return false;
      bits = (bits << 8) | (input[read++] ?? 0);
      bitCount += 8;
    }
    bitCount -= codeSize;
    const code = (bits >>> bitCount) & ((1 << codeSize) - 1);
    if (code === CLEAR) {
      codeSize = 9;
      free = FIRST_FREE;
      lastLength = 0;
      continue;
    }
    if (lastLength > 0 && free < CODES) {
      starts[free] = written - lastLength;
      lengths[free++] = lastLength + 1;
      if (free + 1 === 1 << codeSize && codeSize < 12) codeSize++;
    }
    if (code === END || code >= free) return false;
    if (code < CLEAR) {
      output[written++] = code;
      lastLength = 1;
    } else {
      lastLength = lengths[code] ?? 0;
      const from = starts[code] ?? 0;
      if (written + lastLength + STRIDE <= size) {
        // Copying too much is quicker than counting bytes, and the next string overwrites the excess.
        let done = 0;
        do {
          words.setInt32(written + done, words.getInt32(from + done, true), true);
          words.setInt32(written + done + 4, words.getInt32(from + done + 4, true), true);
          done += STRIDE;
        } while (done < lastLength);
        // The newest string ends with its own first byte.
        output[written + lastLength - 1] = output[from + lastLength - 1] ?? 0;
      } else {
        for (let done = 0; done < lastLength; done++) output[written + done] = output[from + done] ?? 0;
      }
      written += lastLength;
    }
  }
  return true;
}
