import type { TextOptions, Workbook } from '#formats/sheets/sheet.ts';
import { checkSize } from '#record/limits.ts';
import { ReadError } from '#record/read-error.ts';
import { readDelimited } from './delimited.ts';

const startsWith = (bytes: Uint8Array, ...mark: number[]) => mark.every((byte, at) => bytes[at] === byte);

/** Reads CSV, TSV or xlsx, told apart by content. @throws ReadError */
export async function readWorkbook(bytes: Uint8Array, options: TextOptions = {}): Promise<Workbook> {
  checkSize(bytes.length);
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    const message =
      'This is an old Excel file (.xls), or one with a password. Save it as .xlsx, without a password.';
    throw new ReadError('unreadable', message);
  }
  if (!startsWith(bytes, 0x50, 0x4b, 3, 4)) return readDelimited(bytes, options);
  return (await import('./xlsx.ts')).readXlsx(bytes);
}
