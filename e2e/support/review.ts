import { cpSync, chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type TestInfo } from '@playwright/test';
import type { App } from './app.ts';
import { referencePath } from './reference.ts';

/** A copy of the CSH drive that a test may damage. */
export function copyOfDrive(info: TestInfo) {
  const drive = info.outputPath('HD01');
  cpSync(referencePath('csh/HD01'), drive, { recursive: true });
  for (const name of ['', ...readdirSync(drive, { recursive: true, encoding: 'utf8' })])
    chmodSync(join(drive, name), 0o755);
  return drive;
}

/** Drives the screens for registers. */
export class Reviewer {
  readonly app: App;

  constructor(app: App) {
    this.app = app;
  }

  get tiles() {
    return this.app.page.getByRole('listbox', { name: /Contact sheet|Filmstrip/ }).getByRole('option');
  }

  get panel() {
    return this.app.page.getByRole('complementary', { name: 'This page' });
  }

  tile(name: string) {
    return this.tiles.filter({ has: this.app.page.getByText(name, { exact: true }) });
  }

  async toRegisters() {
    await this.app.page.getByRole('link', { name: 'Registers' }).click();
  }

  async describe(folder: string) {
    await this.toRegisters();
    await this.app.field('Describe a drive').setInputFiles(folder);
    await this.app.button(/^Describe [\d,]+ scans?$/).click();
    await this.app.button('Done').click({ timeout: 600_000 });
  }

  async open(title: string) {
    await this.app.page.evaluate(() => localStorage.setItem('premis-editor.archivist.v1', 'A. Archivist'));
    await this.app.page.getByRole('region', { name: 'Registers' }).getByRole('link', { name: title }).click();
    await expect(this.panel).toBeVisible();
  }

  async openSample() {
    await this.app.button('Review a sample register').click();
    await this.app.field('Your name').fill('A. Archivist');
    await this.press('Enter');
    await expect(this.app.dialog).toBeHidden();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.app.page.keyboard.press(key);
  }

  /** Sends keys without waiting for the page to take the one before. */
  async burst(...keys: string[]) {
    const browser = await this.app.page.context().newCDPSession(this.app.page);
    await Promise.all(
      keys.map((name) => {
        const key = name.replace('Control+', '');
        const how = key === name ? { text: key.replace('Enter', '\r') } : { modifiers: 2 };
        return browser.send('Input.dispatchKeyEvent', { type: 'keyDown', key, ...how });
      }),
    );
  }

  async menu(button: string | RegExp, item: string) {
    await this.app.button(button).click();
    await this.app.page.getByRole('menuitem', { name: item }).click();
    await expect(this.app.page.getByRole('menu')).toBeHidden();
  }

  async hints() {
    await this.app.page.getByRole('tab', { name: /Hints/ }).click();
    return this.app.page.getByRole('region', { name: 'Hints' });
  }

  /** The stored text of the record with this name. */
  async stored(name: string) {
    await this.toRegisters();
    await this.app.page.getByRole('link', { name: 'Records' }).click();
    return (await this.app.downloaded(this.app.button(`Download ${name}`))).bytes.toString();
  }
}
