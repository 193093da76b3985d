import { expect, test } from 'vitest';
import { SHEET_LIMITS } from '#formats/sheets/sheet.ts';
import { writeXlsx } from './xlsx.ts';

test('more rows than a sheet holds end the workbook with the cause', async () => {
  const table = {
    name: 'Events',
    columns: [{ header: 'A' }],
    batches: [[['a']], Array.from({ length: SHEET_LIMITS.rows - 1 }, () => [])],
  };
  const chunks = [];
  const write = async () => {
    for await (const chunk of writeXlsx([table], () => undefined)) chunks.push(chunk);
  };
  await expect(write()).rejects.toThrow(/1,048,576 rows, and Events would have more/);
});
