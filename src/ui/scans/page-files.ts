import { locate } from '#scans/files/locate.ts';
import { allPages } from '#scans/registers/merge.ts';
import type { Register } from '#scans/registers/page.ts';
import type { FolderEntry, ScanFolder } from './folders.ts';

/** The file of each page that its recorded paths find, by the page's id. Give all registers: each keeps its files from the others. */
export function filesByPage(registers: readonly Register[], folder: ScanFolder): Map<string, FolderEntry> {
  const files = new Map<string, FolderEntry>();
  const pages = allPages(registers);
  locate(pages, folder).forEach(
    (location, index) => location.status === 'found' && files.set(pages[index]?.id ?? '', location.file),
  );
  return files;
}
