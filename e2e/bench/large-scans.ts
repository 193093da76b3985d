import { linkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tiffOf, type Compression, type Raster } from '../support/tiff.ts';

/** Lines of word-like marks on grainy paper, which compresses about as badly as a real scan. */
function writtenPage(width: number, height: number, channels: 1 | 3, seed: number): Raster {
  const samples = new Uint8Array(width * height * channels);
  const [lineHeight, letterWidth] = [height / 40, width / 90];
  let random = seed + 1;
  let at = 0;
  for (let y = 0; y < height; y++) {
    const line = Math.floor(y / lineHeight);
    const isInLine = line > 2 && line < 37 && y % lineHeight < lineHeight / 3;
    for (let x = 0; x < width; x++) {
      const letter = Math.floor(x / letterWidth);
      const isInWord = letter > 7 && letter < 82 && (letter + line * line + seed) % (4 + (line % 5)) > 0;
      const isInk = isInLine && isInWord && x % letterWidth < letterWidth / 2;
      random = (Math.imul(random, 1664525) + 1013904223) | 0;
      const tone = (isInk ? 60 : 228) + (random >>> 29);
      for (let channel = 0; channel < channels; channel++) samples[at++] = tone - channel * 9;
    }
  }
  return { width, height, channels, samples };
}

const pathsIn = (folder: string, count: number) => {
  mkdirSync(folder, { recursive: true });
  return Array.from({ length: count }, (_, index) => join(folder, `page_${index + 1}.tif`));
};

/**
 * Writes colour pages of 5000 × 7000, 105 MB each if uncompressed, and gives their paths.
 * To spare the disk, those after the first `distinct` are hard links, and so repeat their digests.
 */
export function writeLargeScans(
  folder: string,
  count: number,
  { compression = 'none', distinct = count }: { compression?: Compression; distinct?: number } = {},
): string[] {
  const paths = pathsIn(folder, count);
  for (const [index, path] of paths.entries())
    if (index < distinct) writeFileSync(path, tiffOf(writtenPage(5000, 7000, 3, index), compression));
    else linkSync(paths[index % distinct], path);
  return paths;
}

/** Writes grey pages of 400 × 560, each with a digest of its own, and gives their paths. */
export function writeSmallScans(folder: string, count: number): string[] {
  const pages = Array.from({ length: 10 }, (_, seed) => tiffOf(writtenPage(400, 560, 1, seed), 'lzw'));
  const paths = pathsIn(folder, count);
  for (const [index, path] of paths.entries())
    writeFileSync(path, Buffer.concat([pages[index % pages.length], Buffer.from(String(index))]));
  return paths;
}
