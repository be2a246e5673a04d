import { existsSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { buildPages } from './build-pages.mjs'
import { bundleTower } from './bundle.mjs'
import { IS_CHECKOUT, inRoot, ROOT } from './project.mjs'

/** @returns {string} The URL of the command line's bundle in an installed package. */
function packagedCli() {
  const file = inRoot('dist/.build/cli.mjs')
  if (existsSync(file)) return pathToFileURL(file).href
  throw new Error(
    'This copy of Oddstower was never built. Install the git URL, or run `npm pack`, without --ignore-scripts.',
  )
}

/**
 * @param {string[]} args
 * @param {{ dev: boolean }} mode
 * @returns {Promise<void>}
 */
export async function runCli(args, { dev }) {
  /** @type {typeof import('@/lib/cli/main')} */
  const { main } = await import(IS_CHECKOUT ? await bundleTower() : packagedCli())
  await main(args, { root: IS_CHECKOUT ? ROOT : inRoot('dist'), dev, buildPages })
}
