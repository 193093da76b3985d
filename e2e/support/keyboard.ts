import { readFileSync } from 'node:fs';
import { expect, type Locator } from '@playwright/test';

const MOST_PRESSES = 120;

/** Presses the key that `next` names until it names none, and fails if that never happens. */
async function pressUntilThere(target: Locator, next: () => Promise<string | undefined>) {
  for (let presses = 0; presses < MOST_PRESSES; presses++) {
    const key = await next();
    if (!key) return;
    await target.page().keyboard.press(key);
  }
  throw new Error(`${MOST_PRESSES} keys did not reach ${target.toString()}.`);
}

const steer = (target: Locator, keys: readonly [forward: string, back: string]) =>
  pressUntilThere(target, () =>
    target.evaluate((element, [forward, back]) => {
      if (element === document.activeElement) return undefined;
      const place = document.activeElement.compareDocumentPosition(element);
      return place & Node.DOCUMENT_POSITION_PRECEDING ? back : forward;
    }, keys),
  );

export async function tabTo(target: Locator) {
  await expect(target).toBeEnabled();
  await steer(target, ['Tab', 'Shift+Tab']);
}

/** Within the menu or the group of radio buttons that has the focus. */
export const arrowTo = (target: Locator) => steer(target, ['ArrowDown', 'ArrowUp']);

export async function activate(target: Locator, key = 'Enter') {
  await tabTo(target);
  await target.page().keyboard.press(key);
}

/** Replaces what the field holds. */
export async function typeInto(field: Locator, text: string) {
  await activate(field, 'ControlOrMeta+a');
  await field.page().keyboard.type(text);
}

export async function pickFromMenu(button: Locator, name: string) {
  const page = button.page();
  await activate(button);
  await arrowTo(page.getByRole('menuitem', { name }));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('menu')).toBeHidden();
}

/** Each press of a letter takes a `<select>` to its next option with that initial. */
export async function pickOption(select: Locator, label: string) {
  await tabTo(select);
  const chosen = () => select.evaluate((element: HTMLSelectElement) => element.selectedOptions[0].label);
  await pressUntilThere(select, async () => ((await chosen()) === label ? undefined : label[0]));
}

export async function pickFiles(input: Locator, path: string) {
  const [chooser] = await Promise.all([input.page().waitForEvent('filechooser'), activate(input, 'Space')]);
  await chooser.setFiles(path);
}

export async function downloadWith(button: Locator) {
  const [download] = await Promise.all([button.page().waitForEvent('download'), activate(button)]);
  return readFileSync(await download.path());
}
