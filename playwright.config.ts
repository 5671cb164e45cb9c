import { defineConfig } from '@playwright/test';

export default defineConfig<{ host: string }>({
  testDir: 'e2e',
  outputDir: 'test-results/playwright',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { actionTimeout: 30_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['json', { outputFile: 'test-results/e2e.json' }]],
  projects: [
    { name: 'browser', testIgnore: /(desktop|installed)\.spec/ },
    { name: 'electron', testIgnore: /installed\.spec/ },
    { name: 'installed', testMatch: /(tutorial|installed)\.spec/, workers: 1 },
  ].map((project) => ({ ...project, use: { host: project.name } })),
});
