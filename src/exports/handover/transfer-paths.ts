import type { ExportContext } from '#formats/exporter.ts';
import type { Page } from '#scans/registers/page.ts';
import { packagePaths, placeOf, type Holdings } from './holdings.ts';

/** Each file's path in an Archivematica transfer. One that has none of its own is reported and left out. */
export function transferPaths(holdings: Holdings, { settings, tell }: ExportContext): Map<Page, string> {
  const paths = new Map<Page, string>();
  const taken = new Set<string>();
  const replaced = new Set(holdings.registers.flatMap((register) => register.replaced));
  for (const [page, own] of packagePaths(holdings.pages, settings.paths)) {
    const path = `objects/${own}`;
    const place = placeOf(holdings.objectOf(page));
    if (!own) {
      const message =
        'This file has no original name or location, which Archivematica finds it by, so it is left out.';
      tell({ kind: 'loss', path: place, message });
    } else if (taken.has(path)) {
      const message = `Another file is ${path} too, so this ${replaced.has(page) ? 'replaced scan' : 'one'} is left out.`;
      tell({ kind: 'loss', path: place, message });
    } else {
      taken.add(path);
      paths.set(page, path);
    }
  }
  const [example] = taken;
  if (example) {
    const message = `Files are named by paths such as ${example}. The transfer must hold each at exactly its path.`;
    tell({ kind: 'change', path: '', message });
  }
  return paths;
}
