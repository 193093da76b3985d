import { describe, expect, test } from 'vitest';
import { file, open, premis, rulesOf, tag, typeAt } from '#support/records.ts';
import { xpath } from '#support/xsd.ts';
import { FORMATS } from './registry.ts';

const xml = (name, label?) =>
  (label ? `<?xml version="1.0" encoding="${label}"?>\r\n` : '') +
  premis(file('f1', tag('originalName', name))).replaceAll('\n', '\r\n');
const bytes = (...parts) =>
  Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))),
  );
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const nameIn = (content) => open(content).record.entities[0].facts.title;

function rewritten(content, name) {
  const { record, origin } = open(content);
  return Buffer.from(FORMATS.xml.write(typeAt(record, 0, 'originalName', name), origin));
}

describe.each([
  ['UTF-8 with a mark', (name) => Buffer.from(`\uFEFF${xml(name, 'UTF-8')}`), 'é😀', 'é😀', []],
  ['UTF-16LE', (name) => utf16(`\uFEFF${xml(name, 'UTF-16')}`), 'é😀', 'é😀', []],
  ['UTF-16BE without a mark', (name) => utf16(xml(name, 'UTF-16')).swap16(), 'é😀', 'é😀', []],
  ['UTF-32', (name) => utf32(`\uFEFF${xml(name, 'UTF-32')}`), 'é😀', 'é😀', []],
  ['Latin-1', (name) => bytes(xml(name, 'ISO-8859-1')), 'caf\xe9', 'café', []],
  ['Windows-1252', (name) => bytes(xml(name, 'windows-1252')), '\x93\x80\x94', '“€”', []],
  ['Windows-1251', (name) => bytes(xml(name, 'cp1251')), '\xc4\xe0', 'Да', []],
  ['Shift JIS', (name) => bytes(xml(name, 'Shift_JIS')), '\x93\xfa\x96\x7b', '日本', []],
  [
    'UTF-16 that says UTF-8',
    (name) => utf16(`\uFEFF${xml(name, 'UTF-8')}`),
    'é',
    'é',
    ['warning dictionary encoding'],
  ],
  [
    'UTF-8 that says UTF-16',
    (name) => Buffer.from(xml(name, 'utf-16')),
    'é',
    'é',
    ['warning dictionary encoding'],
  ],
  [
    'UTF-8 that says Latin-1',
    (name) => Buffer.from(xml(name, 'ISO-8859-1')),
    'é',
    'é',
    ['warning dictionary encoding'],
  ],
  [
    'Windows-1252 that says Latin-1',
    (name) => bytes(xml(name, 'ISO-8859-1')),
    '\x80',
    '€',
    ['warning dictionary encoding'],
  ],
  [
    'Windows-1252 that says UTF-8',
    (name) => bytes(xml(name, 'UTF-8')),
    'caf\xe9',
    'café',
    ['error syntax encoding'],
  ],
  [
    'Windows-1252 that says nothing',
    (name) => bytes(xml(name)),
    'caf\xe9',
    'café',
    ['error syntax encoding'],
  ],
])('%s', (_, make, written, meant, rules) => {
  test('is read, and written back as it came but for the edit', () => {
    expect([nameIn(make(written)), rulesOf(make(written))]).toEqual([meant, rules]);
    expect(rewritten(make(written), `${meant}.tif`).equals(make(`${written}.tif`))).toBe(true);
  });
});

test('many comments before the root do not slow the search for a declaration', () => {
  expect(nameIn('<!-- remark -->\n'.repeat(500) + xml('a'))).toBe('a');
});

test.each(['ISO-8859-1', 'US-ASCII'])('a character that %s lacks is written as a reference', (label) => {
  const written = rewritten(bytes(xml('a', label)), '€ 😀');
  expect(written.toString('latin1')).toBe(xml('&#x20AC; &#x1F600;', label));
  expect(xpath(written, '//*[local-name()="originalName"]')).toEqual(['€ 😀']);
});

test('a comment that the encoding cannot hold turns the file into UTF-8, rather than changing', () => {
  const { origin } = open(bytes(xml('a', 'ISO-8859-1')));
  const written = FORMATS.xml.write(open(xml('é<!-- € -->', 'ISO-8859-1')).record, origin);
  expect(Buffer.from(written).toString()).toBe(xml('é<!-- € -->', 'UTF-8'));
});

test.each([
  ['an empty file', '', 'empty', 1],
  ['a file of spaces', '\uFEFF \n', 'empty', 1],
  ['other XML', '<?xml version="1.0"?>\n<ead><agent/></ead>', 'not-premis', 2],
  ['other JSON', '{"a": 1}', 'not-premis', 1],
  ['JSON cut short', '{\n"premisJsonVersion": 1,\n"premis": {"obj', 'not-well-formed', 3],
  ['plain text', 'name,size\n', 'not-premis', 1],
  ['a picture', bytes('II*\0\x08\0\0\0\xff\xfe\0\0\0\0\0\0\x81'), 'not-premis', 1],
  ['UTF-8 with a stray byte', bytes(Buffer.from('<a>é\né'), '\xe9</a>'), 'encoding', 2],
  ['an unknown encoding', bytes(xml('\xe9', 'klingon')), 'encoding', 1],
])('%s is refused with cause and line', (_, content, rule, line) => {
  expect(() => open(content)).toThrow(expect.objectContaining({ rule, line }));
});

describe('legacy text that would also be sound UTF-8', () => {
  test.each([
    ['windows-1252', 'JOSÉ’s'],
    ['ISO-8859-1', 'CAFÉ»'],
    ['GB2312', '联通'],
  ])('is written so that %s reads back as %s', (label, name) => {
    const written = rewritten(bytes(xml('plain', label)), name);
    expect([nameIn(written), rulesOf(written)]).toEqual([name, []]);
  });

  test('does not make a file of guessed encoding look damaged', () => {
    expect(nameIn(rewritten(bytes(xml('caf\xe9')), 'café JOSÉ’s'))).toBe('café JOSÉ’s');
  });

  test('is escaped in JSON', () => {
    const json = Buffer.from(FORMATS.json.write(open(xml('café')).record)).toString();
    const { record, origin } = open(bytes(json));
    expect(nameIn(FORMATS.json.write(typeAt(record, 0, 'originalName', 'JOSÉ’s'), origin))).toBe('JOSÉ’s');
  });
});
