/** Like the archivist's name, it belongs to the person at this browser. Speech input sets such keys off by accident. */
const KEY = 'premis-editor.letter-keys.v1';

export const allowsLetterKeys = () => localStorage.getItem(KEY) !== 'off';

export function allowLetterKeys(isAllowed: boolean): void {
  localStorage.setItem(KEY, isAllowed ? 'on' : 'off');
}
