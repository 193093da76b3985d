import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from './support/app.ts';
import { GridView } from './support/grid.ts';

const MARKUP = '<img id=injected src=x onerror=alert(1)><b>bold';
const escaped = MARKUP.replaceAll('<', '&lt;');

/** The sample with markup at the end of every value but dates and numbers. */
const marked = readFileSync('src/features/import/sample.xml', 'utf8').replace(
  />([^<>\d\s][^<>]*)<\//g,
  (_, text) => `>${text}${escaped}</`,
);

test('markup in any value or name stays text on every screen', async ({ app, page }) => {
  async function expectText(): Promise<void> {
    await expect(page.getByText(MARKUP).first()).toBeAttached();
    await expect(page.locator('#injected, b')).toHaveCount(0);
  }
  await app.open([`${MARKUP}.xml`, marked]);
  await expectText();
  for (const option of await page.getByRole('listbox', { name: 'Entities' }).getByRole('option').all()) {
    await option.click();
    await expectText();
  }
  await app.button('More for this record').click();
  await page.getByRole('menuitem', { name: 'History' }).click();
  await expectText();
  await page.goto('./');
  await expectText();
  const view = new GridView(page);
  for (const kind of ['Events', 'Agents', 'Rights', 'Objects']) {
    await view.open(kind);
    await expectText();
  }
  await view.selectAll();
  await app.button('Delete…').click();
  await app.button('Preview').click();
  await expect(app.dialog.getByText(MARKUP).first()).toBeVisible();
  await expectText();
  await page.goto('./#/overview');
  await expectText();
  await page.getByRole('link', { name: 'Registers' }).click();
  await expectText();
});

test('a fault in drawing one panel leaves the others working, and loses no edit', async ({ app, page }) => {
  await app.button('Try a sample').click();
  await app.field('Original name').fill('typed before the fault.tif');
  // Showing another entity makes new fields, and nothing else does.
  await page.evaluate(() => {
    const create = document.createElement.bind(document);
    globalThis.mend = () => (document.createElement = create);
    document.createElement = (name, ...rest) => (name === 'input' ? null.broken : create(name, ...rest));
  });
  await app.select(/capture|creation/i);
  await expect(page.getByText('The form cannot be shown')).toBeVisible();
  await app.expectAccessible();
  expect(await app.text()).toContain('typed before the fault.tif');
  await page.evaluate(() => globalThis.mend());
  await app.button('Try again').click();
  await expect(app.field('Event date time')).toBeVisible();
  await app.saved();
});

test('the list of keys opens anywhere, and letter keys can be turned off for good', async ({ app, page }) => {
  await expect(app.button('Try a sample')).toBeVisible();
  await page.keyboard.press('?');
  await expect(app.dialog).toContainText('Accept, and go on');
  await app.expectAccessible();
  await app.dialog.getByRole('checkbox').uncheck();
  await page.reload();
  await app.button('Keyboard shortcuts').focus();
  await page.keyboard.press('?');
  await page.keyboard.press('Tab');
  await expect(page.locator('header :focus, main :focus')).toHaveCount(1);
  await page.keyboard.press('F1');
  await expect(app.dialog.getByRole('checkbox')).not.toBeChecked();
});
