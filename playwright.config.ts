import { defineConfig } from '@playwright/test';
import { sharedConfig } from './e2e/support/browser.ts';

export default defineConfig({
  ...sharedConfig,
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  fullyParallel: true,
  workers: 2,
  // These only end a test that hangs. On two busy cores the longest journeys take a minute.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
