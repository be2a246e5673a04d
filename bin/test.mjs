// `npm test [-- FILTER… OPTION…]`. A filter is a part of a test file's path.
import { readFileSync } from 'node:fs'
import { constants, getPriority, setPriority } from 'node:os'
import { buildPages } from './setup/build-pages.mjs'
import { bundleTower } from './setup/bundle.mjs'
import { launch } from './setup/launch.mjs'
import { filesUnder, inRoot } from './setup/project.mjs'
import { runTool } from './setup/run.mjs'

const BELOW_NORMAL = constants.priority.PRIORITY_BELOW_NORMAL

const inBrowser = (/** @type {string} */ file) => file.startsWith('test/browser/')
/** These have commands of their own, and otherwise run only when a filter names them. */
const isApart = (/** @type {string} */ file) => inBrowser(file) || file.endsWith('.long.test.ts')

launch(async () => {
  const args = process.argv.slice(2)
  const firstOption = args.findIndex((arg) => arg.startsWith('-'))
  const filters = (firstOption < 0 ? args : args.slice(0, firstOption)).map((filter) => filter.replace(/^\.\//, ''))
  const options = args.slice(filters.length)
  const files = filesUnder('test')
    .filter((file) => /\.(test|spec)\.ts$/.test(file))
    .filter((file) => (filters.length === 0 ? !isApart(file) : filters.some((filter) => file.includes(filter))))
  if (files.length === 0) throw new Error(`No test file's path contains ${filters.join(' or ')}.`)

  const unit = files.filter((file) => !inBrowser(file))
  // The two runners share no options, so options go to Playwright only when it runs alone.
  const browser = options.length > 0 && unit.length > 0 ? [] : files.filter((file) => !unit.includes(file))

  await bundleTower()
  // A tower would build the pages itself, but within a test's time limit.
  const startsTower = unit.some((file) => /(start|spawn)Tower\b/.test(readFileSync(inRoot(file), 'utf8')))
  if (startsTower || browser.length > 0) await buildPages()

  // The lab and the tape processes run at this priority, and would starve beside tests that ran at a higher one.
  if (files.length > 1 && getPriority() < BELOW_NORMAL) setPriority(BELOW_NORMAL)
  const unitCode = unit.length > 0 ? await runTool('vitest', ['run', ...unit, ...options]) : 0
  const browserCode = browser.length > 0 ? await runTool('playwright', ['test', ...browser, ...options]) : 0
  process.exitCode = unitCode || browserCode
})
