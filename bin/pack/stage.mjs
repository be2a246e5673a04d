import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { buildPages } from '../setup/build-pages.mjs'
import { bundleTower } from '../setup/bundle.mjs'
import { filesUnder, inRoot, ROOT } from '../setup/project.mjs'
import { copyPages } from './copy-pages.mjs'
import { licenceNotices } from './notices.mjs'

/** Next would compile a config in TypeScript at every start, with a compiler that the package otherwise never loads. */
async function compileNextConfig() {
  const { build, stop } = await import('esbuild')
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['next.config.ts'],
    outfile: 'dist/next.config.mjs',
    format: 'esm',
    define: { __dirname: 'import.meta.dirname' },
  }).finally(stop)
}

/**
 * Builds what is out of date, and lays out in `dist/` all that the tower reads from its root.
 * @returns {Promise<void>}
 */
export async function stagePackage() {
  await bundleTower()
  await buildPages()
  rmSync(inRoot('dist'), { recursive: true, force: true })
  const files = [
    ...filesUnder('.build').filter((file) => /^\.build\/[^/]+\.mjs$/.test(file)),
    ...filesUnder('drizzle').filter((file) => !file.endsWith('_snapshot.json')),
    ...filesUnder('public'),
  ]
  for (const file of files) cpSync(inRoot(file), inRoot('dist', file))
  copyPages(ROOT, inRoot('dist'))
  await compileNextConfig()
  writeFileSync(inRoot('dist/NOTICES.txt'), licenceNotices())
}
