import { describe, expect, test } from 'vitest';
import { VERSIONS } from '#dictionary/versions.ts';
import { readRecord } from '#record/read.ts';
import { recordText, versionsOf } from '#record/record.ts';
import { changed, extracted, messages, unaccounted } from '#support/conversion.ts';
import { everyUnitIn } from '#support/every-unit.ts';
import { open } from '#support/records.ts';
import { corpusBytes, hasReference, wellFormedCorpus } from '#support/reference.ts';
import { xsdErrors } from '#support/xsd.ts';
import { TARGET_VERSIONS } from './convert.ts';

const ENTITIES = `//*[contains(" object event agent rights rightsStatement ", concat(" ", local-name(), " "))][contains(namespace-uri(), "premis")]`;

describe.skipIf(!hasReference).each(TARGET_VERSIONS)('to %s', (target) => {
  test.each(VERSIONS)('every unit of %s stays valid, and is carried or quoted', (version) => {
    const source = everyUnitIn(version);
    const result = changed(source, target);
    expect(xsdErrors(result.text, target)).toEqual([]);
    expect(unaccounted(source, result)).toEqual([]);
    expect(changed(result.text, target)).toEqual({ text: result.text, notes: [] });
    if (version === target) expect(result.text).toBe(source);
    if (version.startsWith('2.') && target !== '3.0') expect(messages(result, 'loss')).toEqual([]);
  });

  test.each(wellFormedCorpus)('$file', (row) => {
    const source = recordText(open(corpusBytes(row.file)).record);
    const isMets = row.file.startsWith('mets/');
    const inPlace = changed(source, target);
    expect(versionsOf(readRecord(inPlace.text).record)).toEqual([target]);
    expect(unaccounted(source, inPlace)).toEqual([]);
    expect(changed(inPlace.text, target).text === inPlace.text).toBe(true);
    if (isMets && xsdErrors(source, 'mets').length === 0) expect(xsdErrors(inPlace.text, 'mets')).toEqual([]);

    const alone = extracted(source, target);
    expect(unaccounted(source, alone, ENTITIES)).toEqual([]);
    if (row.xsd_result === 'valid') expect(xsdErrors(alone.text, target)).toEqual([]);
  });
});

test.skipIf(!hasReference).each(wellFormedCorpus)('$file is extracted in its own version', (row) => {
  const { record } = open(corpusBytes(row.file));
  const version = versionsOf(record).at(-1);
  const alone = extracted(recordText(record));
  expect(versionsOf(readRecord(alone.text).record)).toEqual([version]);
  expect(unaccounted(recordText(record), alone, ENTITIES)).toEqual([]);
  if (row.xsd_result === 'valid') expect(xsdErrors(alone.text, version)).toEqual([]);
});
