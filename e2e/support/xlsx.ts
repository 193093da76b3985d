import { TextReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const relations = (...targets: [type: string, path: string][]) =>
  `<Relationships>${targets.map(([type, path]) => `<Relationship Id="${type}" Type="${RELATION}/${type}" Target="${path}"/>`).join('')}</Relationships>`;

/** A workbook around the XML of some rows, for cells that no library writes. Style 1 is a date. */
export async function workbookWith(rows: string, properties = ''): Promise<Uint8Array> {
  const parts = {
    '_rels/.rels': relations(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': relations(['worksheet', '/xl/one.xml'], ['styles', 'styles.xml']),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}">${properties}<sheets><sheet name="One" r:id="worksheet"/></sheets></workbook>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    'xl/one.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  };
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [path, text] of Object.entries(parts)) await zip.add(path, new TextReader(text));
  return zip.close();
}
