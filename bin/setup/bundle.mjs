import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fingerprint, inRoot, ROOT, readIfPresent } from './project.mjs'
import { refresh } from './refresh.mjs'

export const ENTRIES = {
  cli: 'lib/cli/main.ts',
  'engine-worker': 'lib/engine/host/worker.ts',
  'tape-worker': 'lib/engine/tapes/worker.ts',
  'strategy-worker': 'lib/engine/own/sandbox/worker.ts',
  'lab-thread': 'lib/engine/lab/thread.ts',
  'lab-worker': 'lib/engine/lab/queue/local-main.ts',
  supervisor: 'db/embedded/supervisor.mjs',
}
const SOURCES = [
  'lib',
  'db',
  'drizzle/meta/_journal.json',
  'bin/setup/bundle.mjs',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
]

/**
 * What an installation has is loaded at run time. Any other library is bundled, which suits those of many small
 * files, such as viem: loading them one by one would cost each thread a second.
 * @returns {string[]}
 */
function installedPackages() {
  const { dependencies, optionalDependencies } = JSON.parse(readIfPresent('package.json') ?? '{}')
  return Object.keys({ ...dependencies, ...optionalDependencies })
}

/**
 * @param {Record<string, string>} entryPoints
 * @param {string} outdir
 * @param {Pick<import('esbuild').BuildOptions, 'packages' | 'sourcemap'>} [options]
 * @returns {Promise<void>}
 */
async function bundle(entryPoints, outdir, options) {
  const { build, stop } = await import('esbuild')
  const { outputFiles } = await build({
    ...options,
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    // What only `start` needs lands in a file of its own, which the other commands never load.
    splitting: true,
    external: installedPackages(),
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'silent',
    write: false,
  }).finally(stop)

  // Another command may be loading these files, so each appears whole, and the entries after their parts.
  const isEntry = (/** @type {string} */ path) => Number(basename(path, '.mjs') in entryPoints)
  for (const { path, contents } of outputFiles.sort((a, b) => isEntry(a.path) - isEntry(b.path))) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(`${path}.${process.pid}`, contents)
    renameSync(`${path}.${process.pid}`, path)
  }
  const current = new Set(outputFiles.map(({ path }) => basename(path)))
  for (const name of readdirSync(inRoot(outdir))) {
    if (/\.mjs(\.map)?$/.test(name) && !current.has(name)) rmSync(inRoot(outdir, name), { force: true })
  }
}

/**
 * Bundles if `sources` have changed since the last time, or an entry is missing.
 * @param {string[]} sources
 * @param {Parameters<typeof bundle>} job
 * @returns {Promise<void>}
 */
function keepBundled(sources, ...job) {
  const [entryPoints, outdir] = job
  const stamp = `${outdir}/bundle.stamp`
  const isFresh = () =>
    readIfPresent(stamp) === fingerprint(sources) &&
    Object.keys(entryPoints).every((name) => existsSync(inRoot(outdir, `${name}.mjs`)))
  return refresh({ name: 'bundle', isFresh }, async () => {
    const bundled = fingerprint(sources)
    rmSync(inRoot(stamp), { force: true })
    await bundle(...job)
    writeFileSync(inRoot(stamp), bundled)
  })
}

/** @returns {Promise<string>} The URL of the command line's bundle. */
export async function bundleTower() {
  await keepBundled(SOURCES, ENTRIES, '.build')
  return pathToFileURL(inRoot('.build/cli.mjs')).href
}

/** @returns {Promise<string>} The URL of the benchmark's bundle. */
export async function bundleBench() {
  const entries = { main: 'bench/main.ts', visitor: 'bench/visitor.ts', supervisor: ENTRIES.supervisor }
  await bundle(entries, '.build/bench', { packages: 'external' })
  return pathToFileURL(inRoot('.build/bench/main.mjs')).href
}

/**
 * @param {string[]} modules Paths from the root, as an import names them.
 * @returns {Promise<Map<string, string>>} The bundled file of each, by its full path. They share one copy of all state.
 */
export async function bundleModules(modules) {
  const nameOf = (/** @type {string} */ path) => path.replaceAll('/', '+')
  const entries = Object.fromEntries(modules.map((path) => [nameOf(path), `./${path}`]))
  const sources = [...SOURCES, 'app/api']
  await keepBundled(sources, { ...entries, supervisor: ENTRIES.supervisor }, '.build/modules', { sourcemap: true })
  return new Map(modules.map((path) => [inRoot(path), inRoot('.build/modules', `${nameOf(path)}.mjs`)]))
}
