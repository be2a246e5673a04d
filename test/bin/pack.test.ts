import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { copyPages } from '@/bin/pack/copy-pages.mjs'
import manifest from '@/package.json'
import { ROOT, scratchFolder, spawnCommand } from '@/test/support/tower'

// `npm run test:install` packs the real build. These are the cases that it does not meet.
let root: string

function write(path: string, content: object | string) {
  mkdirSync(dirname(join(root, path)), { recursive: true })
  writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content))
}

const stage = () => copyPages(root, join(root, 'dist'))

beforeEach(() => {
  root = scratchFolder()
  write('package.json', { name: 'checkout', scripts: manifest.scripts, dependencies: { '@scope/log': '1' } })
  write('.next/prerender-manifest.json', { preview: { previewModeId: 'drawn-id' } })
  write('.next/server/server-reference-manifest.json', { node: {}, encryptionKey: 'drawn-key' })
})

afterEach(() => rmSync(root, { recursive: true }))

function link(name: string) {
  mkdirSync(dirname(join(root, '.next/node_modules', name)), { recursive: true })
  symlinkSync(join(ROOT, 'public'), join(root, '.next/node_modules', name))
}

test('pages that load a package through a link get it by its name, if it will be installed', () => {
  link('@scope/log-0123abcd')
  write('.next/server/page.js', 'require("@scope/log-0123abcd/file")')
  stage()
  expect(readFileSync(join(root, 'dist/.next/server/page.js'), 'utf8')).toBe('require("@scope/log/file")')

  link('dev-tool-0123abcd')
  expect(stage).toThrow('they load dev-tool when they run, and it is not in "dependencies"')
})

test('pages with a server action are not packed with a key that all would share', () => {
  write('.next/server/server-reference-manifest.json', { node: { action: {} }, encryptionKey: 'drawn-key' })
  expect(stage).toThrow('server actions')
})

test('`npm install` in a checkout builds nothing', () => {
  cpSync(join(ROOT, 'bin'), join(root, 'bin'), { recursive: true })
  write('package.json', { name: 'checkout', scripts: manifest.scripts })
  write('lib/cli/main.ts', '')
  const output = execFileSync('npm', ['install', '--offline', '--ignore-scripts=false', '--loglevel=notice'], {
    cwd: root,
    encoding: 'utf8',
    stdio: 'pipe',
  })
  expect(output).toContain('prepare')
  expect(readdirSync(root).filter((name) => ['.build', 'dist'].includes(name))).toEqual([])
})

test('a copy that was installed without its build says how to get one', async () => {
  cpSync(join(ROOT, 'bin'), join(root, 'bin'), { recursive: true })
  expect(await spawnCommand([process.execPath, join(root, 'bin/oddstower.mjs'), 'start']).ended).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^This copy of Oddstower was never built\. .*--ignore-scripts\.\n$/),
  })
})
