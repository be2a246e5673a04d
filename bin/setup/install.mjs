import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { inRoot, readIfPresent } from './project.mjs'
import { refresh } from './refresh.mjs'
import { run } from './run.mjs'

// The build needs the development packages, whatever NODE_ENV says. No package needs its install script.
const FLAGS = ['--no-save', '--include=dev', '--include=optional', '--ignore-scripts', '--loglevel=error']
// Within `npm install -g GIT_URL` or `npm pack --dry-run`, npm hands its own flags down.
const OWN_FOLDER = ['--global=false', '--location=project', '--dry-run=false']
const UNFINISHED = '.build/install.unfinished'

const readJson = (/** @type {string} */ path) => JSON.parse(readIfPresent(path) ?? '{}')

function isInstalled() {
  if (existsSync(inRoot(UNFINISHED))) return false
  /** @type {Record<string, { version?: string, optional?: boolean }>} */
  const locked = readJson('package-lock.json').packages ?? {}
  return Object.entries(locked).every(([path, { version, optional }]) => {
    if (path === '') return true
    const found = readJson(`${path}/package.json`).version
    return found === version || (optional && found === undefined)
  })
}

/** @returns {Promise<void>} */
export function installPackages() {
  return refresh({ name: 'install', isFresh: isInstalled }, async (claimFor) => {
    console.error('Installing packages')
    // npm would keep a package that was half unpacked, or one that its own record wrongly calls current.
    const command = existsSync(inRoot(UNFINISHED)) ? 'ci' : 'install'
    rmSync(inRoot('node_modules/.package-lock.json'), { force: true })
    writeFileSync(inRoot(UNFINISHED), '')
    /** @type {import('node:child_process').SpawnOptions} */
    const options = { stdio: ['ignore', 2, 2], shell: process.platform === 'win32' }
    const code = await run('npm', [command, ...FLAGS, ...OWN_FOLDER], options, claimFor).catch((error) => {
      if (error.code !== 'ENOENT') throw error
    })
    // When npm fails by itself, it undoes its work.
    rmSync(inRoot(UNFINISHED))
    if (code === undefined) throw new Error('Cannot install the packages: npm is not on the PATH.')
    if (code !== 0) throw new Error('Cannot install the packages: npm failed, for the reason above.')
  })
}
