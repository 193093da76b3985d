/** It belongs to the person at this browser, not to the collection. */
const KEY = 'premis-editor.archivist.v1';

export function archivistName(): string {
  return localStorage.getItem(KEY) ?? '';
}

export function setArchivistName(name: string): void {
  localStorage.setItem(KEY, name.trim());
}
