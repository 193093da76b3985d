import type { Exporter } from '#formats/exporter.ts';
import type { TargetVersion } from '#record/conversion/convert.ts';
import { SHEET_FORMATS } from './sheets.ts';

/** Something to choose about a format. The dialog shows a field for it, and the command takes it as `--name`. */
export interface Setting {
  readonly name: string;
  readonly label: string;
  readonly help?: string;
  readonly default: string;
  readonly choices?: readonly { readonly value: string; readonly label: string }[];
  /** Why a value will not do. */
  readonly fault?: (value: string) => string | undefined;
}

export interface ExportFormat {
  readonly name: string;
  readonly label: string;
  readonly group: 'PREMIS' | 'Linked data' | 'Spreadsheets' | 'Hand-over';
  /** A sentence or two on what it is for. */
  readonly help?: string;
  readonly extension: string;
  /** For a file of many records, where that differs. */
  readonly joinedExtension?: string;
  /** The name under which the next system looks for it. */
  readonly fileName?: string;
  readonly mediaType: string;
  /** For a format that holds only one version, to which each record is converted first. */
  readonly version?: TargetVersion;
  /** Whether a record in a file of its own keeps the METS or other wrapper around it. */
  readonly keepsWrapper?: boolean;
  /** Whether it takes each record as it is stored, not cut or out of its wrapper, as it refers back to it. */
  readonly asStored?: boolean;
  /** Where many records cannot become either one file or a zip, as the user likes. */
  readonly packing?: 'joined' | 'zip';
  readonly settings?: readonly Setting[];
  readonly load: () => Promise<Exporter>;
}

/** Only descriptions: a format's code is fetched when it is first used. */
export const EXPORT_FORMATS: readonly ExportFormat[] = [
  {
    name: 'xml',
    label: 'PREMIS XML',
    group: 'PREMIS',
    extension: 'xml',
    mediaType: 'application/xml',
    load: async () => (await import('./premis.ts')).xmlExporter,
  },
  {
    name: 'json',
    label: 'PREMIS JSON',
    group: 'PREMIS',
    extension: 'json',
    mediaType: 'application/json',
    keepsWrapper: true,
    load: async () => (await import('./premis.ts')).jsonExporter,
  },
  {
    name: 'csh',
    label: 'CSH JSON',
    group: 'PREMIS',
    help: 'One document for each object, each on a line, as mongoimport reads them.',
    extension: 'json',
    joinedExtension: 'jsonl',
    mediaType: 'application/json',
    version: '3.0',
    load: async () => (await import('./csh.ts')).cshExporter,
  },
  {
    name: 'wrapped',
    label: 'XML with its METS or other wrapper',
    group: 'PREMIS',
    extension: 'xml',
    mediaType: 'application/xml',
    keepsWrapper: true,
    packing: 'zip',
    load: async () => (await import('./premis.ts')).xmlExporter,
  },
  ...SHEET_FORMATS,
];

export function exportFormatNamed(name: string): ExportFormat {
  const format = EXPORT_FORMATS.find((candidate) => candidate.name === name);
  if (!format) throw new Error(`There is no export format “${name}”.`);
  return format;
}

export function settingFault({ choices, fault }: Setting, value: string): string | undefined {
  if (choices && !choices.some((choice) => choice.value === value))
    return `Choose one of ${choices.map((choice) => choice.value).join(', ')}.`;
  return fault?.(value);
}

export function settingsOf(
  { settings = [] }: Pick<ExportFormat, 'settings'>,
  given: Readonly<Record<string, string | undefined>> = {},
): Record<string, string> {
  return Object.fromEntries(
    settings.map((setting) => [setting.name, given[setting.name] ?? setting.default]),
  );
}
