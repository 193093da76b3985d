import { defineConfig } from '@playwright/test';
import { sharedConfig } from '#support/browser.ts';

export default defineConfig({
  ...sharedConfig,
  testMatch: '*.bench.ts',
  outputDir: '../../test-results/bench',
  workers: 1,
  timeout: 900_000,
  expect: { timeout: 120_000 },
  reporter: 'line',
});
