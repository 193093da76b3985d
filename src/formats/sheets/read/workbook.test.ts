import { describe, expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { encode } from '#formats/encode.ts';
import { cellKey, cellName } from '#formats/sheets/sheet.ts';
import { workbookWith } from '#support/xlsx.ts';
import { readWorkbook } from './workbook.ts';

const rowsIn = async (content, options?) =>
  (await readWorkbook(typeof content === 'string' ? Buffer.from(content) : content, options)).sheets[0].rows;

const TABLE = [
  ['Identifier', 'Name'],
  ['0007', 'Café, “œuvre”'],
];

describe('text files', () => {
  test.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['windows-1252', false],
  ])('semicolons and CRLF in %s, mark %s', async (name, bom) => {
    const bytes = encode(TABLE.map((row) => `${row.join(';')}\r\n`).join(''), { name, bom });
    const { sheets, encoding, separator, warnings } = await readWorkbook(bytes);
    expect([sheets[0].rows, encoding, separator]).toEqual([TABLE, name, ';']);
    expect(warnings).toHaveLength(name === 'windows-1252' ? 1 : 0);
  });

  test('a title, blank rows and commas in the values do not hide the separator', async () => {
    expect(await rowsIn('Scans, 2024\n\nId\tName\n1\ta, b, c\n\n2\td\n')).toEqual([
      ['Scans, 2024'],
      [''],
      ['Id', 'Name'],
      ['1', 'a, b, c'],
      [''],
      ['2', 'd'],
    ]);
  });

  test('a stated separator and a chosen encoding are obeyed', async () => {
    expect(await rowsIn('sep=|\na,b|c\n')).toEqual([['a,b', 'c']]);
    const cyrillic = encode('a,Дело\n', { name: 'windows-1251', bom: false });
    expect(await rowsIn(cyrillic, { encoding: 'windows-1251' })).toEqual([['a', 'Дело']]);
  });

  test.each([
    ['a,b\n1,"2\n3,4\n', /Row 2 has a quotation mark/],
    ['', /empty/],
    ['<?xml version="1.0"?><premis/>', /not a spreadsheet/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 1), /old Excel/],
    [Uint8Array.of(0x50, 0x4b, 3, 4, 1), /damaged/],
    [','.repeat(20_000), /16,384 cells/],
  ])('refuses bad input %#', async (content, message) => {
    await expect(rowsIn(content)).rejects.toThrow(message);
  });
});

describe('xlsx', () => {
  test('reads what another library wrote, with numbers and dates as they show', async () => {
    const date = (value: string, format: string) => ({ value: new Date(value), type: Date, format });
    const row = [
      'a\n<b> & 😀',
      188828,
      0.1 + 0.2,
      { value: 7, format: '0000' },
      { value: 1.1, format: '0.00' },
      { value: 1.125, format: '0.0' },
      1.2e31,
      true,
      date('2024-03-18', 'dd/mm/yyyy'),
      date('2024-03-18T14:05:07Z', 'd.m.yy hh:mm'),
      date('2024-03-01', 'mmm-yy'),
    ];
    const [sheet] = (await readWorkbook(await writeExcelFile([[null], row]).toBuffer())).sheets;
    expect(sheet.rows).toEqual([
      [],
      [
        'a\n<b> & 😀',
        '188828',
        '0.3',
        '0007',
        '1.10',
        '1.125',
        '1.2E+31',
        'TRUE',
        '2024-03-18',
        '2024-03-18T14:05:07',
        '2024-03',
      ],
    ]);
    expect([0, 1, 8].map((column) => sheet.types.get(cellKey(1, column)))).toEqual([
      undefined,
      'number',
      'date',
    ]);
  });

  test('an error or an uncalculated formula is not an empty cell', async () => {
    const cells = '<c r="B3" t="e"><f>x</f><v>#NAME?</v></c><c><f>1+1</f></c><c t="str"><f>""</f><v></v></c>';
    const [sheet] = (await readWorkbook(await workbookWith(`<row r="1"/><row r="3">${cells}</row>`))).sheets;
    expect(sheet.rows).toEqual([[], [], ['', '#NAME?', '=1+1']]);
    expect([...sheet.types.values()]).toEqual(['error', 'formula']);
  });

  test('rich text, escapes and the 1904 calendar', async () => {
    const rich = '<is><r><t>a_x000D_</t></r><r><t>_x005F_x0041_</t></r><rPh><t>guide</t></rPh></is>';
    const rows = `<row><c t="inlineStr">${rich}</c><c s="1"><v>43907</v></c></row>`;
    expect(await rowsIn(await workbookWith(rows, '<workbookPr date1904="1"/>'))).toEqual([
      ['a\r_x0041_', '2024-03-18'],
    ]);
  });

  test('a sheet of many chunks loses no row, and a cell out of bounds is refused', async () => {
    const rows = Array.from(
      { length: 20_000 },
      (_, at) => `<row><c t="inlineStr"><is><t>é${at}</t></is></c></row>`,
    );
    expect((await rowsIn(await workbookWith(rows.join('')))).flat()).toEqual(rows.map((_, at) => `é${at}`));
    await expect(rowsIn(await workbookWith('<row r="2000000"><c><v>1</v></c></row>'))).rejects.toThrow(
      /1,048,576/,
    );
  });
});

test('cells are named as a spreadsheet names them', () => {
  expect([cellName(13, 2), cellName(0, 26), cellName(0, 16_383)]).toEqual(['C14', 'AA1', 'XFD1']);
});
