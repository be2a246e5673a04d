// Vitest would load the product's thousand modules one by one for each test file, which takes longer than most tests.
// So the modules that tests import are bundled once, and Node loads them natively.
import { readFileSync } from 'node:fs'
import type { Plugin } from 'vitest/config'
import { bundleModules } from '../../bin/setup/bundle.mjs'
import { filesUnder, inRoot } from '../../bin/setup/project.mjs'

const IMPORTED = /^(?!import type)[^\n]*from '@\/((?:app|db|lib)\/[^']+)'/gm
const MOCKED = /vi\.mock\('@\/(app|db|lib)\//

function importedByTests() {
  const sources = filesUnder('test').filter((file) => file.endsWith('.ts') && !file.startsWith('test/browser/'))
  const found = sources.flatMap((file) => [...readFileSync(inRoot(file), 'utf8').matchAll(IMPORTED)])
  return [...new Set(found.map(([, path = '']) => path))].sort()
}

export function bundledSource(): Plugin {
  let bundling: Promise<Map<string, string>> | undefined
  return {
    name: 'bundled-source',
    enforce: 'pre',
    async resolveId(id) {
      bundling ??= bundleModules(importedByTests())
      // The alias for `@` has been applied by now.
      return (await bundling).get(id)
    },
    transform(code, id) {
      if (MOCKED.test(code)) this.error(`A bundled module cannot be mocked. Add ${id} to MOCKING in vitest.config.ts.`)
    },
  }
}
