import { defineConfig } from '@playwright/test'

/** These start towers of their own, and never use the fixtures `tower`, `desk` or `demo`. */
const OWN_TOWERS = [
  'access',
  'advisor',
  'channels',
  'crypto',
  'drafts',
  'every-page',
  'going-live*',
  'lab*',
  'leverage*',
  'macro',
  'pairs',
  'processes',
  'tracking',
  'uniswap',
  'wind-down',
].map((name) => `${name}.spec.ts`)

export default defineConfig({
  testDir: 'test/browser',
  workers: 2,
  projects: [
    // Filling this tower's demo desk takes longer than several tests, so it is done once.
    { name: 'shared tower', testIgnore: OWN_TOWERS, workers: 1 },
    { name: 'own towers', testMatch: OWN_TOWERS },
  ],
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  globalSetup: './test/browser/require-browser.ts',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    // With no graphics card, each frame of an animation is drawn by the processor, and a click waits for the last.
    reducedMotion: 'reduce',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
  },
})
