import { expect } from '@playwright/test';
import { App, test } from './support/app.ts';
import { file, premis, tag } from './support/records.ts';

const named = (name) => premis(file('f1', tag('originalName', name)));

test.beforeEach(({ app }) => app.open(['a.xml', named('a')]));

async function secondTab({ page }) {
  const other = new App(await page.context().newPage());
  await other.page.goto(page.url());
  return other;
}

test('Ctrl+S inside a field stores its last character', async ({ app, page }) => {
  await page.clock.install();
  await app.field('Original name').press('End');
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.keyboard.type('bc');
  await expect(page.getByText('Saving…')).toBeVisible();
  await page.keyboard.press('Control+s');
  await app.saved();
  await page.clock.resume();
  await expect((await secondTab(app)).field('Original name')).toHaveValue('abc');
});

test('a reload straight after typing loses nothing', async ({ app, page }) => {
  await app.field('Original name').fill('last words');
  await page.reload();
  await expect(app.field('Original name')).toHaveValue('last words');
  await app.toList();
  await expect(page.getByRole('heading', { name: '1 record' })).toBeVisible();
});

test('a second tab’s save reports a conflict, and both edits are kept', async ({ app, page }) => {
  const other = await secondTab(app);
  await expect(other.field('Original name')).toHaveValue('a');
  await app.field('Original name').fill('first');
  await expect(other.page.getByRole('alert')).toContainText('Another tab has changed this record');
  await other.field('Original name').fill('second');
  await expect(other.page.getByRole('alert')).toContainText('Conflict');
  await expect(other.field('Original name')).toBeFocused();
  await other.page.keyboard.type('!');
  await other.expectAccessible();
  await other.saved();
  await other.page.reload();
  await expect(other.page.getByRole('heading', { level: 1 })).toHaveText('a (conflicting copy).xml');
  await page.reload();
  expect([await app.text(), await other.text()]).toEqual([named('first'), named('second!')]);
});

test('an idle tab can take up the newer version', async ({ app }) => {
  const other = await secondTab(app);
  await expect(other.field('Original name')).toHaveValue('a');
  await app.field('Original name').fill('newer');
  await other.button('Load the newer version').click();
  await expect(other.field('Original name')).toHaveValue('newer');
});

test('a full store is shown, the edit stays, and it is saved once there is room', async ({
  app,
  page,
  baseURL,
}) => {
  await page.evaluate(() => {
    const put = Reflect.get(IDBObjectStore.prototype, 'put');
    globalThis.makeRoom = () => (IDBObjectStore.prototype.put = put);
    IDBObjectStore.prototype.put = function (...values) {
      if (this.name === 'contents') throw new DOMException('Full', 'QuotaExceededError');
      return put.apply(this, values);
    };
  });
  await app.field('Original name').fill('precious');
  await expect(page.getByRole('alert')).toContainText('storage is full');
  expect((await app.downloaded(app.button('Download a copy'))).bytes.toString()).toBe(named('precious'));
  await expect((await secondTab(app)).field('Original name')).toHaveValue('a');
  await app.toList();
  await app.button('Stay').click();
  expect(page.url()).toContain(`${baseURL}#/records/`);
  await page.evaluate(() => globalThis.makeRoom());
  await app.button('Try again').click();
  await app.saved();
  await page.reload();
  await expect(app.field('Original name')).toHaveValue('precious');
});

test('the list says where records live, and renames, downloads and deletes them', async ({ app, page }) => {
  await app.button('More for this record').click();
  await page.getByRole('menuitem', { name: 'Rename…' }).click();
  await app.field('File name').fill('b.xml');
  await page.keyboard.press('Enter');
  await app.toList();
  await expect(page.getByRole('contentinfo')).toContainText('only in this browser');
  await app.expectAccessible();
  expect((await app.downloaded(app.button('Download b.xml'))).bytes.toString()).toBe(named('a'));
  await app.button('Delete b.xml').click();
  await app.button('Delete').click();
  await expect(page.getByRole('heading', { name: 'Open, check and edit PREMIS' })).toBeVisible();
});
