import { expect, type Page } from '@playwright/test';

/** Drives the grid by what it shows. */
export class GridView {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  get grid() {
    return this.page.getByRole('grid');
  }

  /** The count under the grid: `22 objects`, `3 of 22 objects selected`. */
  get status() {
    return this.page.getByRole('region', { name: 'Selection' }).getByRole('status').first();
  }

  /** From a screen that has the top bar. */
  async open(kind = 'Objects') {
    await this.page.getByRole('link', { name: 'Grid', exact: true }).click();
    await this.page
      .getByRole('navigation', { name: 'Kinds of entity' })
      .getByRole('link', { name: kind })
      .click();
    await expect(this.grid).toHaveAccessibleName(kind);
  }

  row(index: number) {
    return this.grid.locator(`[data-row="${index}"]`);
  }

  async cell(index: number, label: string) {
    await expect(this.grid.getByRole('columnheader', { name: label, exact: true })).toBeVisible();
    const labels = await this.grid
      .getByRole('columnheader')
      .evaluateAll((cells) => cells.map((cell) => cell.ariaLabel));
    return this.row(index).locator('td').nth(labels.indexOf(label));
  }

  facet(name: string, value: string | RegExp) {
    return this.page.getByRole('group', { name, exact: true }).getByRole('checkbox', { name: value });
  }

  async sortBy(label: string) {
    await this.grid.getByRole('button', { name: label, exact: true }).click();
  }

  async addColumn(label: string) {
    await this.page.getByRole('button', { name: 'Add a column' }).click();
    await this.page.getByRole('searchbox', { name: 'Find a unit' }).fill(label);
    await this.page.getByRole('menuitem', { name: label, exact: true }).click();
  }

  async selectAll() {
    await this.grid.getByLabel('Select all that match').check();
  }

  /** Waits until the rows are those asked for and every edit of a cell is stored. */
  async settled() {
    await expect(this.page.locator('[aria-busy="true"]')).toHaveCount(0);
  }
}
