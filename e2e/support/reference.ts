import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.PREMIS_REFERENCE ?? '../shared');

/** Tests that need the standards or the corpus are skipped without them, except in CI. */
export const hasReference = existsSync(join(folder, 'corpus/MANIFEST.tsv'));
if (!hasReference && process.env.CI)
  throw new Error(`The reference data is not at ${folder}. Set PREMIS_REFERENCE.`);

export const referencePath = (path: string) => join(folder, path);
export const referenceText = (path: string) => readFileSync(referencePath(path), 'utf8');
export const corpusPath = (file: string) => referencePath(`corpus/${file}`);
export const corpusBytes = (file: string) => readFileSync(corpusPath(file));

function readManifest() {
  const [head = [], ...rows] = referenceText('corpus/MANIFEST.tsv')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(head.map((column, index) => [column, row[index] ?? ''])));
}

/** The manifest's rows for XML files. */
export const xmlCorpus = hasReference
  ? readManifest().filter((row) => /^(premis\d|mets)\//.test(row.file))
  : [];
export const wellFormedCorpus = xmlCorpus.filter((row) => row.xsd_result !== 'not well-formed');
