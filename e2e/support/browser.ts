import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** `$CHROMIUM`, or a Chromium on the PATH; otherwise Playwright uses its own. */
export const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);

const port = Number(process.env.TEST_PORT ?? 4391);

/** What the tests and the benchmarks share: the production build, served by the command. */
export const sharedConfig = {
  webServer: {
    command: `node dist/cli/main.js serve --port ${port}`,
    port,
    cwd: join(import.meta.dirname, '../..'),
  },
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    launchOptions: { executablePath },
  },
};
