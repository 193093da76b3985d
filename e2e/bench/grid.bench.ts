import { readFileSync, rmSync } from 'node:fs';
import { chromium, expect, test } from '@playwright/test';
import { sharedConfig } from '#support/browser.ts';
import { GridView } from '#support/grid.ts';
import { collectionLines, reportPace } from './collection-data.ts';
import { median, report, reportAtLeast, SCALE, scratchFile } from './measure.ts';

test.afterEach(() => rmSync(test.info().outputDir, { recursive: true, force: true }));

/** A browser whose storage is on disk, as a user's is, and the way to ask for its tab's peak memory in MB. */
async function launch() {
  const { launchOptions, ...options } = sharedConfig.use;
  const context = await chromium.launchPersistentContext(test.info().outputPath('profile'), {
    ...launchOptions,
    ...options,
  });
  context.setDefaultTimeout(600_000);
  await context.addInitScript(
    () => location.host && localStorage.setItem('premis-editor.archivist.v1', 'A. Archivist'),
  );
  async function peak() {
    const { processInfo } = await (
      await context.browser().newBrowserCDPSession()
    ).send('SystemInfo.getProcessInfo');
    const peakOf = ({ id }) =>
      Number(/^VmHWM:\s+(\d+)/m.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]) / 1000;
    return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peakOf));
  }
  // Chromium takes both cores for its own start, which is no part of the app's.
  await context.pages()[0].waitForTimeout(4000);
  return { context, page: context.pages()[0], peak };
}

/** Clicks, and resolves to the milliseconds until the frame that shows the rows asked for. */
function answerTo(control: HTMLElement) {
  const shown = () => document.querySelector('[data-shown]')?.getAttribute('data-shown');
  const [before, start] = [shown(), performance.now()];
  control.click();
  return new Promise<number>((resolve) => {
    const look = () =>
      shown() === before ? requestAnimationFrame(look) : setTimeout(() => resolve(performance.now() - start));
    requestAnimationFrame(look);
  });
}

/** The longest task while the wheel turns and the scroll bar is dragged from end to end. Tasks under 50 ms go unseen. */
async function longestWhileScrolling(page, view: GridView) {
  await page.evaluate(() => {
    globalThis.stalls = [0];
    new PerformanceObserver((list) =>
      globalThis.stalls.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ entryTypes: ['longtask'] });
  });
  await view.row(3).hover();
  for (let turn = 0; turn < 60; turn++) await page.mouse.wheel(0, 300);
  for (let step = 1; step <= 40; step++) {
    await view.grid.evaluate(
      ({ parentElement }, share) => void (parentElement.scrollTop = parentElement.scrollHeight * share),
      step / 40,
    );
    await page.waitForTimeout(50);
  }
  return Math.max(...(await page.evaluate(() => globalThis.stalls)));
}

/** A locator would look only twice a second, and take time from the work when it does. */
const POLLING = { polling: 50 };
const shows = (page, text: string) =>
  page.waitForFunction((wanted) => document.body.textContent.includes(wanted), text, POLLING);

async function timed(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

for (const count of [10_000, 100_000]
  .map((size) => Math.max(500, size * SCALE))
  .filter((size, index, all) => size !== all[index - 1])) {
  const name = count.toLocaleString('en');
  test(`the grid on ${name} CSH records`, async () => {
    const path = scratchFile('records.jsonl', collectionLines(count));
    reportPace();
    const first = await launch();
    await first.page.goto('./');
    // A user clicks, and then takes at least a second to choose the file.
    await first.page.getByLabel('Import files').dispatchEvent('pointerdown');
    await first.page.waitForTimeout(1000);
    const importing = await timed(async () => {
      await first.page.getByLabel('Import files').setInputFiles(path);
      await shows(first.page, `Imported ${name} records`);
    });
    reportAtLeast(`${name}: records imported a second`, count / importing, '', 2000);
    const importPeak = await first.peak();
    await first.context.close();

    const { context, page, peak } = await launch();
    const view = new GridView(page);
    const reopenings = [];
    for (let round = 0; round < 3; round++) {
      await page.goto('about:blank');
      reopenings.push(
        await timed(async () => {
          await page.goto('./#/grid/object', { waitUntil: 'commit' });
          await page.waitForFunction(
            () => document.querySelector('[data-row="0"] a[href]') && document.querySelector('aside input'),
          );
        }),
      );
    }
    report(`${name}: reopening to a usable grid, the slowest of 3`, Math.max(...reopenings), 's', 2);

    const header = (label: string) => view.grid.getByRole('button', { name: label, exact: true });
    const [tiff, never] = [
      view.facet('Format name', /^image\/tiff/),
      view.facet('Last fixity check', /^Never/),
    ];
    const answers = [];
    for (const control of [
      tiff,
      never,
      header('Size'),
      never,
      tiff,
      header('Original name'),
      header('Original name'),
      header('Register'),
      header('Object identifier value'),
    ]) {
      await page.waitForTimeout(1000);
      answers.push(await control.evaluate(answerTo));
    }
    report(`${name}: filter or sort, median of 9`, median(answers), 'ms');
    report(`${name}: filter or sort, the slowest`, Math.max(...answers), 'ms', 200);
    report(
      `${name}: longest task while scrolling, sorted`,
      await longestWhileScrolling(page, view),
      'ms',
      100,
    );

    await view.grid.evaluate(({ parentElement }) => parentElement.scrollTo(0, 0));
    // One in ten has the format name TIF.
    if (count > 10_000) await view.facet('Format name', /^TIF/).click();
    await view.settled();
    await view.selectAll();
    await expect(view.status).toHaveText(/selected/);
    const edited = (await view.status.textContent()).split(' ')[0];
    context.setDefaultTimeout(120_000);
    await (await view.cell(0, 'Size')).click();
    await page.getByRole('button', { name: 'Change', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Set a value…' }).click();
    await page.getByLabel('New value').fill('1234');
    const editing = await timed(async () => {
      await page.getByRole('button', { name: 'Preview' }).click();
      await shows(page, `${edited} records will be changed.`);
      await page.getByRole('button', { name: 'Apply' }).click();
      await page.waitForFunction(() => !document.querySelector('[role=dialog]'), undefined, POLLING);
    });
    await expect(await view.cell(5, 'Size')).toHaveText('1234');
    report(`${name}: bulk edit of ${edited}, preview and storing`, editing, 's', 10);
    report(`${name}: the tab’s peak memory, importing`, importPeak, 'MB', 1000);
    report(`${name}: the tab’s peak memory, in the grid`, await peak(), 'MB', 1000);
    await context.close();
  });
}
