import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig, type ViteUserConfig } from 'vitest/config'
import { bundledSource } from './test/support/bundled-source.ts'

/** These replace a module of the product, so they run on its sources. */
const MOCKING = [
  'test/access/{tower-wide,traders}.test.ts',
  'test/services/channels/outbox.test.ts',
  'test/api/tracking.test.ts',
  'test/services/tracking/*.test.ts',
]

/** These leave nothing behind in their process, so they share one, with its loaded and compiled code. */
const PURE = [
  'test/{core,docs,ledger,risk,signals,strategies}/*.test.ts',
  'test/engine/{config,determinism,market-data,runner,several-venues}.test.ts',
  'test/engine/*/{confidence,loss-limit,property,report,scenarios,sequences,sweep,verification}.test.ts',
  'test/feeds/{demo,import,tape}/*.test.ts',
  'test/venues/paper/*.test.ts',
]

/** Each test file loads these afresh, and they come as thousands of small files. */
const PREBUNDLED = ['viem', 'viem/accounts', 'viem/siwe', 'viem/utils']

export const base = {
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)).slice(0, -1) } },
  test: {
    // A service that runs in a test's own process must not find the developer's model.
    env: { OLLAMA_MODEL: '', ANTHROPIC_MODEL: '', ANTHROPIC_API_KEY: '', ANTHROPIC_API_KEY_FILE: '' },
    deps: { optimizer: { ssr: { enabled: true, include: PREBUNDLED } } },
    server: { deps: { external: [/\/\.build\/modules\//] } },
    // Many tests start a real tower, which takes long on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
} satisfies ViteUserConfig

const plugins = [bundledSource()]

export default defineConfig({
  resolve: base.resolve,
  test: {
    globalSetup: ['test/support/database-server.ts'],
    // Most of these tests wait on sockets, so each core serves two files at once.
    maxWorkers: Math.min(10, 2 * availableParallelism()),
    projects: [
      { ...base, plugins, test: { ...base.test, name: 'pure', include: PURE, isolate: false } },
      {
        ...base,
        plugins,
        test: { ...base.test, name: 'isolated', include: ['test/**/*.test.ts'], exclude: [...PURE, ...MOCKING] },
      },
      { ...base, test: { ...base.test, name: 'mocking', include: MOCKING } },
    ],
  },
})
