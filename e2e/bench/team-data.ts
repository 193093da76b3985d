import { createHash } from 'node:crypto';
import { reference } from '#storage/contract/samples.ts';
import { sql } from '#support/database.ts';

export const PAGES = 250;
export const FORMATS = ['image/tiff', 'image/jp2', 'image/jpeg', 'application/pdf'];
/** Stands at the start of every digest, for a copy to replace. */
const DIGEST_MARK = 'feedface';

/** Five letters that name a register, and read the same in a value and in its sort key. */
export const codeOf = (number: number) =>
  `q${[3, 2, 1, 0].map((power) => String.fromCharCode(97 + (Math.floor((number * 7919) / 26 ** power) % 26))).join('')}`;

export const dayOf = (number: number) => new Date(1.7e12 + number * 86_400_000).toISOString().slice(0, 10);

const element = (name: string, ...content: unknown[]) => `<${name}>${content.join('')}</${name}>`;

function page(register: number, number: number, edit: number): string {
  const code = codeOf(register);
  const digest = createHash('sha256').update(`${register} ${number}`).digest('hex');
  const format = FORMATS[number % 10 === 0 ? 2 + (number % 20) / 10 : Number(register % 4 === 0)];
  const characteristics = element(
    'objectCharacteristics',
    element('compositionLevel', 0),
    element(
      'fixity',
      element('messageDigestAlgorithm', 'SHA-256'),
      element('messageDigest', DIGEST_MARK, digest.slice(8, (number + register) % 100 === 0 ? 60 : 64)),
    ),
    element('size', 20_000_000 + parseInt(digest.slice(0, 5), 16) + (number === 7 ? edit : 0)),
    element('format', element('formatDesignation', element('formatName', format))),
  );
  const name = element('originalName', `Register ${code}/page_${String(number + 1).padStart(4, '0')}.tif`);
  return `<object xsi:type="file">${reference('objectIdentifier', `${code}-${digest.slice(0, 8)}`)}${characteristics}${name}</object>`;
}

/** A register's pages, a fixity check of six in seven of them, and an agent. `edit` changes the size of one page. */
export function registerText(register: number, edit = 0): string {
  const pages = Array.from({ length: PAGES }, (_, number) => page(register, number, edit));
  const checked = pages.filter((_, number) => number % 7 > 0).map((text) => /Value>([^<]+)/.exec(text)[1]);
  const check = element(
    'event',
    reference('eventIdentifier', `${codeOf(register)}-check`),
    element('eventType', 'fixity check'),
    element('eventDateTime', dayOf(register)),
    element('eventOutcomeInformation', element('eventOutcome', 'success')),
    reference('linkingAgentIdentifier', 'scanner'),
    ...checked.map((identifier) => reference('linkingObjectIdentifier', identifier)),
  );
  const agent = element(
    'agent',
    reference('agentIdentifier', 'scanner'),
    element('agentName', 'Scanning unit'),
  );
  return `<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">\n${[...pages, check, agent].join('\n')}\n</premis>\n`;
}

const copied = (field: string) => `replace(${field}, c.original_code, c.code)`;
const copiedJson = (field: string) =>
  `replace(${copied(`${field}::text`)}, '${DIGEST_MARK}', left(md5(c.code), 8))::jsonb`;

const COPY_RECORDS = `
  insert into versions (revision, id, serial, name, modified, size, author, is_deletion)
  select c.code, c.code, c.serial, ${copied('name')}, modified, size, author, false
  from copies c join versions v on v.serial = c.original;
  insert into records
  select c.serial, c.code, c.code, ${['name', 'name_key', 'lower_name', 'lower_title'].map(copied).join()},
    modified, format, basis, errors, warnings, ${copied('summary')}
  from copies c join records r on r.serial = c.original;
  insert into mentions
  select key # (c.serial::bigint << 20), c.serial, position, role, type from copies c join mentions on record = c.original`;

const copyEntities = (half: number) => `
  insert into entities (record, position, shape, own_shape, digest, bare_digest, cells, keys, texts, body)
  select c.serial, position, shape, own_shape, digest, bare_digest, ${['cells', 'keys', 'texts'].map(copiedJson).join()}, ${copied('body')}
  from copies c, lateral (select * from originals where record = c.original order by position) e where c.serial % 2 = ${half}`;

/**
 * Multiplies the registers that were stored through the server, each copy with names, identifiers and digests of
 * its own. The copies have every row that a query reads, and no text.
 */
export async function copyRegisters(url: string, stored: number, total: number): Promise<void> {
  const run = (statements: string) =>
    sql(
      url,
      `set search_path = premis_editor; set maintenance_work_mem = '512MB'; set jit = off; ${statements}`,
    );
  const copies = Array.from({ length: total - stored }, (_, index) => ({
    serial: stored + index + 1,
    code: codeOf(stored + index),
    original: (index % stored) + 1,
    original_code: codeOf(index % stored),
  }));
  await sql(
    url,
    `create table premis_editor.copies as select * from jsonb_to_recordset($1)
     as copy (serial integer, code text, original integer, original_code text)`,
    [JSON.stringify(copies)],
  );
  // Building an index afterwards is several times quicker than keeping it up.
  const indexes = await sql(
    url,
    "select indexname, indexdef from pg_indexes where tablename in ('entities', 'mentions') order by indexdef like '%gin%' desc",
  );
  await run(`create table originals as table entities; create index on originals (record, position); analyze originals;
    drop index ${indexes.map(({ indexname }) => indexname).join()}`);
  await Promise.all([run(copyEntities(0)), run(copyEntities(1)), run(COPY_RECORDS)]);
  await Promise.all(
    [0, 1].map(async () => {
      for (let index = indexes.shift(); index; index = indexes.shift()) await run(index.indexdef);
    }),
  );
  await run(`drop table copies, originals; select setval('records_serial_seq', ${total})`);
  await sql(url, 'vacuum analyze');
  await sql(url, 'checkpoint');
}
