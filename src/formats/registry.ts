import type { FormatName, RecordFormat } from './format.ts';
import { jsonFormat } from './json/format.ts';
import { xmlFormat } from './xml/format.ts';

export const FORMATS: Readonly<Record<FormatName, RecordFormat>> = { xml: xmlFormat, json: jsonFormat };

export function formatOf(text: string): RecordFormat | undefined {
  return Object.values(FORMATS).find((format) => format.recognises(text));
}
