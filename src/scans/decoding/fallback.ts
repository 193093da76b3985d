import { notLoaded } from './assets.ts';
import type { readWithMagick } from './magick.ts';

/** ImageMagick knows the rare kinds, but is a large download, so it is loaded only for them. */
export const readWithFallback: typeof readWithMagick = async (...request) =>
  (await import('./magick.ts').catch(notLoaded)).readWithMagick(...request);
