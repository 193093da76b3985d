import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PackWriter, unpacked } from './deltas.ts';

const bytesOf = (text) => new TextEncoder().encode(text);

function packOf(files) {
  const writer = new PackWriter();
  const places = files.map((file) => writer.add(file));
  return { pack: writer.finish(), places };
}

/** Returns the places, for the test to see which way each file went. */
function expectRoundTrip(files) {
  const { pack, places } = packOf(files);
  files.forEach((file, index) =>
    expect(Buffer.compare(unpacked(pack, places[index], file.length), file), `file ${index}`).toBe(0),
  );
  expect(pack.length).toBeLessThanOrEqual(files.reduce((sum, { length }) => sum + length, 0));
  return places;
}

const noise = (length, seed = 1) =>
  Uint8Array.from({ length }, () => (seed = (Math.imul(seed, 1_103_515_245) + 12_345) >>> 0) >>> 24);

test('any files come back as they were, whatever was cut from them, put in or moved', () => {
  const run = (max) => fc.uint8Array({ max, maxLength: 30, size: 'max' });
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(40), put: run(255), moved: fc.option(fc.nat()) });
  let deltas = 0;
  fc.assert(
    fc.property(
      // Two symbols make for many false matches.
      fc.array(fc.oneof(run(1), run(255)), { maxLength: 40, size: 'max' }),
      fc.array(fc.array(edit, { maxLength: 8 }), { maxLength: 8 }),
      fc.nat(7),
      (runs, editsOfFiles, lead) => {
        const first = runs.flatMap((one) => [...one]);
        const files = [[], ...editsOfFiles].map((edits) => {
          const file = [...first];
          for (const { at, cut, put, moved } of edits) {
            const taken = file.splice(at % (file.length + 1), cut, ...put);
            if (moved !== null) file.splice(moved % (file.length + 1), 0, ...taken);
          }
          // An import gives views of a larger buffer.
          return Uint8Array.from([...noise(lead), ...file, ...first]).subarray(lead, lead + file.length);
        });
        deltas += expectRoundTrip(files).filter(({ base }) => base !== undefined).length;
      },
    ),
    { seed: 11, numRuns: 1000 },
  );
  expect(deltas).toBeGreaterThan(1000);
});

test('files of every short length, and at the limit of a step’s numbers, come back', () => {
  for (let length = 0; length < 40; length++)
    for (let other = 0; other < 40; other++) expectRoundTrip([noise(length), noise(other), noise(length)]);
  const longest = noise(0xffff);
  const places = expectRoundTrip([longest, longest, longest.slice(-100), noise(0x10000), longest.slice(9)]);
  expect(places.map(({ base }) => base)).toEqual([undefined, 0, 0, undefined, 0]);
});

test('a file that is unlike the base is stored whole, and is the base of the next', () => {
  const [one, other] = [noise(500, 1), noise(500, 2)];
  const places = expectRoundTrip([one, one, other, new Uint8Array(), other]);
  expect(places).toEqual([
    { offset: 0 },
    { offset: 500, base: 0 },
    { offset: 506 },
    { offset: 1006 },
    { offset: 1006, base: 506 },
  ]);
});

test('a buffer that is used again for the next file changes none before it', () => {
  const [writer, buffer] = [new PackWriter(), new Uint8Array(500)];
  const files = [noise(500), noise(500).fill(7, 100, 200), noise(500).fill(7, 100, 300)];
  const places = files.map((file) => {
    buffer.set(file);
    return writer.add(buffer);
  });
  expect(places.map((place) => unpacked(writer.finish(), place, 500))).toEqual(files);
});

test('a pack that is cut short or points outside itself gives an error, and never other bytes', () => {
  const text = (name) =>
    bytesOf(`<agent><agentName>${name}</agentName><agentType>person</agentType></agent>!`);
  const files = [text('Ann'), text('Bob').fill(0x3f, -1)];
  const { pack, places } = packOf(files);
  expect(places[1].base).toBe(0);
  const read = (bytes, index) => () => unpacked(bytes, places[index], files[index].length);
  for (let end = 0; end < pack.length; end++) expect(read(pack.slice(0, end), 1)).toThrow('is damaged');
  expect(read(pack.slice(0, 20), 0)).toThrow('is damaged');
  for (const number of [0, 2, 4])
    expect(read(pack.with(places[1].offset + number, 1), 1)).toThrow('is damaged');
});
