import { defineConfig } from 'vitest/config'
import { base } from '../../vitest.config.ts'

// These need the registry and a build of their own, so `npm test` leaves them to `npm run test:install`.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/install/*.check.ts'], hookTimeout: 1_200_000, reporters: ['verbose'] },
})
