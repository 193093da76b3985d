import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { App } from '#support/app.ts';
import { COMMAND } from '#support/command.ts';
import { Reviewer } from '#support/review.ts';
import { writeLargeScans, writeSmallScans } from './large-scans.ts';
import { median, memoryOf, percentile, race, report, seconds } from './measure.ts';

test.afterEach(() => rmSync(test.info().outputDir, { recursive: true, force: true }));

async function reviewerOn(page) {
  await page.goto('./');
  return new Reviewer(new App(page));
}

test('describe against sha256sum', async ({ browser }, info) => {
  const [folder, output] = [info.outputPath('Drive'), info.outputPath('out.xml')];
  const files = writeLargeScans(folder, 10);
  const describe = () => (
    rmSync(output, { force: true }),
    seconds(process.execPath, [COMMAND, 'describe', folder, '-o', output])
  );
  const [theirs, ours] = race(3, () => seconds('sha256sum', files), describe);
  const inPage = [];
  for (let round = 0; round < 3; round++) {
    const reviewer = await reviewerOn(await browser.newPage());
    await reviewer.toRegisters();
    await reviewer.app.field('Describe a drive').setInputFiles(folder);
    await reviewer.app.button('Describe 10 scans').click();
    const start = performance.now();
    await reviewer.app.button('Done').waitFor();
    inPage.push((performance.now() - start) / 1000);
    await reviewer.app.page.close();
  }
  report('sha256sum, 1.05 GB in 10 files', theirs, 's');
  report('describe : sha256sum', ours / theirs, '×', 1.5);
  report('describing in the page : sha256sum', median(inPage) / theirs, '×', 3);
});

test('a register of 5,000 scans', async ({ page }, info) => {
  const reviewer = await reviewerOn(page);
  writeSmallScans(info.outputPath('Many'), 5000);
  await reviewer.describe(info.outputPath('Many'));
  await page.getByRole('link', { name: 'Many' }).waitFor();
  const start = performance.now();
  await reviewer.open('Many');
  await page.waitForFunction(() => document.querySelectorAll('[role=option] img').length >= 6);
  report('first row of thumbnails, of 5,000', (performance.now() - start) / 1000, 's', 2);
});

/** Presses → and resolves to the milliseconds until the frame after the next page is drawn. */
function turnPage() {
  const view = document.querySelector('[data-painted]');
  const before = view?.getAttribute('data-painted');
  const start = performance.now();
  dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight' }));
  return new Promise((resolve) => {
    const look = () => {
      const now = document.querySelector('[data-painted]')?.getAttribute('data-painted');
      if (now && now !== before) setTimeout(() => resolve(performance.now() - start));
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  });
}

test('200 pages of 5000 × 7000 at one a second', async ({ page, browser }, info) => {
  const reviewer = await reviewerOn(page);
  const [folder, record] = [info.outputPath('Large'), info.outputPath('large.xml')];
  writeLargeScans(folder, 201, { distinct: 4 });
  execFileSync(process.execPath, [COMMAND, 'describe', folder, '-o', record], { stdio: 'ignore' });
  await reviewer.app.open(['large.xml', readFileSync(record)]);
  await reviewer.app.toList();
  await reviewer.toRegisters();
  await reviewer.open('Large');
  await reviewer.press('Enter');
  await reviewer.app.field('Choose the folder').setInputFiles(folder);
  await expect(page.locator('[data-painted]')).toBeVisible();
  const [delays, memory] = [[], []];
  for (let turned = 0; turned < 200; turned++) {
    await page.waitForTimeout(1000 - (delays.at(-1) ?? 0));
    delays.push(await page.evaluate(turnPage));
    if (turned % 5 === 0) memory.push(await memoryOf(browser));
  }
  console.log(`browser memory at every fifth page, in MB: ${memory.map(Math.round).join(' ')}`);
  report('next page painted, median', median(delays), 'ms');
  report('next page painted, p95', percentile(delays, 0.95), 'ms', 100);
  report('browser memory, pages 50 to 100', median(memory.slice(10, 20)), 'MB');
  report(
    'memory, pages 150 to 200 : 50 to 100',
    median(memory.slice(30)) / median(memory.slice(10, 20)),
    '×',
    1.1,
  );
});
