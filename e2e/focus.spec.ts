import { expect } from '@playwright/test';
import { test } from './support/app.ts';
import { agent, event, file, premis, tag } from './support/records.ts';

test('the focus goes to a neighbour when a fix or an undo takes its control away', async ({ app, page }) => {
  const dated = (name) => event(name, '2015-06-05 20:35:40');
  await app.open(['dates.xml', premis(file(), dated('e1'), dated('e2'), dated('e3'))]);
  await app.select(/capture/);
  await app.button(/^Write 2015/, app.form).press('Enter');
  await expect(app.field('Event date time')).toBeFocused();
  await app.button('Undo').press('Enter');
  await expect(app.button('Redo')).toBeFocused();

  await app.addUnit('Event detail');
  await expect(app.field('Event detail')).toBeFocused();
  await page.keyboard.press('Control+z');
  await expect(app.field('Event date time')).toBeFocused();

  await app.button('Fix 3 problems…').press('Enter');
  await app.button('Apply').press('Enter');
  await expect(app.problems).toContainText('No problems');
  await expect(page.getByRole('complementary').locator(':focus')).toBeVisible();
});

test('the entity on show stays so when the record is read afresh', async ({ app }) => {
  const named = (name) => agent(name, tag('agentName', name));
  await app.open(['order.xml', premis(named('Ann'), named('Bea'), file())]);
  await app.select(/Bea/);
  await app.button('Put them in order').click();
  await expect(app.problems).toContainText('No problems');
  await expect(app.field('Agent name')).toHaveValue('Bea');
  await app.button('Undo').click();
  await expect(app.button('Put them in order')).toBeVisible();
  await expect(app.field('Agent name')).toHaveValue('Bea');
});

test('a change of screen leaves the focus on its link, or else on its heading', async ({ app, page }) => {
  await app.open(['a.xml', premis(file())]);
  await expect(page.getByRole('heading', { level: 1 })).toBeFocused();
  for (const name of ['Records', 'Registers', 'Grid']) {
    const link = page.getByRole('link', { name, exact: true });
    await link.press('Enter');
    await expect(link).toHaveAttribute('aria-current', 'page');
    await expect(link).toBeFocused();
  }
});
