import { closeSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { fingerprint, inRoot, ROOT, readIfPresent } from './project.mjs'
import { refresh } from './refresh.mjs'
import { run } from './run.mjs'

const STAMP = '.next/pages.stamp'
const LOG = '.build/pages.log'

function sources() {
  const rootFiles = /^(package(-lock)?\.json|tsconfig\.json|(next|postcss)\.config\..+|(instrumentation|proxy)\.ts)$/
  const settings = readdirSync(ROOT).filter((name) => rootFiles.test(name))
  return fingerprint(['app', 'components', 'db', 'lib', 'public', ...settings.sort()])
}

/**
 * Runs `next build` if the sources have changed since the last one.
 * @param {AbortSignal} [signal] Ends the wait for another command's build.
 * @param {(progress: string) => void} [say]
 * @returns {Promise<void>}
 */
export function buildPages(signal, say = console.error) {
  return refresh(
    { name: 'build', isFresh: () => readIfPresent(STAMP) === sources(), signal, say },
    async (claimFor) => {
      say('Building the pages; this happens once for each version')
      const built = sources()
      rmSync(inRoot(STAMP), { force: true })
      const log = openSync(inRoot(LOG), 'w')
      const code = await run(
        process.execPath,
        [inRoot('node_modules/next/dist/bin/next'), 'build'],
        { stdio: ['ignore', log, log], env: { ...process.env, NODE_ENV: 'production' } },
        claimFor,
      ).finally(() => closeSync(log))
      if (code !== 0) {
        console.error(readFileSync(inRoot(LOG), 'utf8'))
        throw new Error('Cannot build the pages: next build failed, for the reason above.')
      }
      writeFileSync(inRoot(STAMP), built)
    },
  )
}
