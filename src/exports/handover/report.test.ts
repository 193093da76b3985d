import { expect, test } from 'vitest';
import { exportFiles } from '#support/exports.ts';
import { event, tag } from '#support/records.ts';
import { about, by, grant, ledger, outcome, rights } from '#support/register.ts';

test('the report tells what is held, its history, fixity, rights, review and problems, and text stays text', async () => {
  const typed = (type, xml) => xml.replace('capture', type);
  const review = tag('eventDetailInformation', tag('eventDetail', 'Page review: rejected'));
  const { text } = await exportFiles(
    { format: 'report' },
    ledger(
      typed('fixity check', event('e2', '2024-04-01', outcome('fail', 'Other digest'), about('a'))),
      typed(
        'validation',
        event('e3', '2024-04-02', review, outcome('fail', '&lt;b&gt;Blurred'), by('ada'), about('b')),
      ),
      event('e4', ''),
      rights('gift', 'other', grant('replicate'), about('r')),
    ),
  );
  const sections = Object.fromEntries(
    text
      .split('<h2>')
      .slice(1)
      .map((html) => html.split('</h2>'))
      .map(([name, html]) => [name, html.replace(/(<[^>]*>|\n)+/g, '|')]),
  );
  expect(sections).toEqual({
    'What is held': expect.stringContaining('|Ledger|r|2|35|image/tiff|'),
    Provenance: expect.stringContaining('|Validation|2024-04-02|Ada|1|1|fail|'),
    Fixity: expect.stringMatching(/2 of 2 files: MD5.*0 passed, 1 failed, 1 never checked.*Other digest/),
    Rights: expect.stringContaining('|gift|other|Act: replicate|2|'),
    Review: expect.stringContaining('|ii|rejected|&lt;b&gt;Blurred|Ada|2024-04-02|'),
    'Open problems': expect.stringMatching(/1 error.*\|error\|Event date/),
    Files: expect.stringMatching(/\|1\|ii\|b\.tif\|.*\|2\|1r\|a &amp; é\.tif\|/),
  });
});
