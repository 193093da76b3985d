import { defineConfig } from '@playwright/test';
import { sharedConfig } from './e2e/support/browser.ts';

export default defineConfig({
  ...sharedConfig,
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
