import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { handOver } from '@/db/embedded/account'
import { startPostgres } from '@/db/embedded/start-postgres'
import manifest from '@/package.json'
import { MARKET, writeSmallTape } from '@/test/cli/small-tape'
import { apiOf, patience } from '@/test/cli/tower-api'
import { postgresPid } from '@/test/support/processes'
import { newWallet } from '@/test/support/sign-in'
import { EMPTY_DEMO, ROOT, spawnCommand, startTower, type Tower } from '@/test/support/tower'
import { type Installation, installFromGit, installTarball, run, scratch } from './installations'

const NPX = ['npx', '--no', '--', 'oddstower']
const SHIPPED =
  /^(package\.json|README\.md|LICENSE|\.env\.example|bin\/(oddstower|setup\/[\w-]+)\.mjs|docs\/[\w/-]+\.(md|png)|docs\/deploy\/[\w.]+|dist\/.+)$/
const NEVER = /\.(map|log|stamp|pem|key|gz|jsonl|csv|tsx)$|\.(test|spec)\.|(^|\/)(\.env|cache|node_modules)(\/|$)/

const tape = writeSmallTape(scratch)
// The git URL spends minutes on its build, while the tarball is tried.
const installations = { tarball: installTarball(), 'git URL': installFromGit() }
const settled = Promise.allSettled(Object.values(installations))

afterAll(async () => {
  await settled
  await run(['chmod', '-R', 'u+w', '.'], scratch)
  rmSync(scratch, { recursive: true })
})

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => statSync(join(folder, file)).isFile())
const parentOf = (pid: number) => Number(/^PPid:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1])

describe.each(['tarball', 'git URL'] as const)('installed from the %s', (way) => {
  let copy: Installation
  let dataDir: string
  let tower: Tower
  let api: ReturnType<typeof apiOf>
  let installedAt: number

  async function oddstower(...args: string[]) {
    const { code, stdout, stderr } = await spawnCommand([...NPX, ...args], { cwd: copy.folder, ...copy.user }).ended
    expect(code, stderr).toBe(0)
    return stdout
  }

  beforeAll(async () => {
    copy = await installations[way]
    installedAt = Date.now()
    dataDir = join(copy.home, 'data')
    if (way === 'tarball') {
      // A database that npm's Postgres made keeps the tower from one that this machine has installed.
      await (await startPostgres({ dataDir, folders: [] })).stop()
      handOver(dataDir, copy.user.account)
    }
    await oddstower('strategy', 'new', 'mine', '--data', dataDir)
    tower = await startTower({
      ...copy.user,
      command: [...NPX, 'start'],
      args: ['--tape', tape],
      cwd: copy.folder,
      env: { ...copy.user.env, ...EMPTY_DEMO },
      ownGroup: true,
      dataDir,
    })
    api = apiOf(tower)
  })

  afterAll(() => tower?.stop())

  test('it holds what runs, and no source, test, key or path of the machine that built it', () => {
    const files = filesIn(copy.installed).filter((file) => !file.startsWith('node_modules/'))
    expect(files.filter((file) => !SHIPPED.test(file) || NEVER.test(file))).toEqual([])
    const read = (file: string) => readFileSync(join(copy.installed, file), 'latin1')
    const machine = [ROOT, `"${ROOT.slice(0, -1)}"`, `${tmpdir()}/oddstower test`, '_cacache']
    const drawnKey = /(previewMode\w+|encryptionKey)\\?": ?\\?"(?!0+"|A+=)/
    expect(files.filter((file) => machine.some((path) => read(file).includes(path)))).toEqual([])
    expect(files.filter((file) => /manifest|\.json$/.test(file) && drawnKey.test(read(file)))).toEqual([])
    expect(read('dist/NOTICES.txt')).toMatch(/sonner \d.*SIL OPEN FONT LICENSE|SIL OPEN FONT LICENSE.*sonner \d/is)
  })

  test('its dependencies are exactly what it imports, and no development package came with it', () => {
    const bundles = join(copy.installed, 'dist/.build')
    const imported = readdirSync(bundles)
      .flatMap((file) => [
        ...readFileSync(join(bundles, file), 'utf8').matchAll(
          /(?:^import |^(?:import .*|\}) from |\bimport\()"((?:@[\w-]+\/)?\w[\w.:-]*)["/]/gm,
        ),
      ])
      .map(([, name]) => name)
      .filter((name) => !isBuiltin(name))
    expect(new Set([...imported, 'react', 'react-dom'])).toEqual(new Set(Object.keys(manifest.dependencies)))
    // Types are run-time dependencies of some packages, as js-yaml is of the lab's queue.
    const tools = Object.keys(manifest.devDependencies).filter((name) => !/^(@types\/|js-yaml$)/.test(name))
    expect(tools.filter((name) => existsSync(join(copy.folder, 'node_modules', name)))).toEqual([])
    // Built pages run only on the Next that built them.
    const nextIn = (folder: string) => createRequire(join(folder, 'package.json'))('next/package.json').version
    expect([nextIn(copy.installed), manifest.dependencies.next]).toEqual([nextIn(ROOT), nextIn(ROOT)])
  })

  test('backtest gives what it gives in the checkout, also for a strategy in its sandbox', async () => {
    const args = ['backtest', tape, '--json', '--strategy', join(dataDir, 'strategies/mine.ts')]
    const { fills } = JSON.parse(await oddstower(...args))
    expect(fills.map(({ strategy }) => strategy)).toContain('mine')
    expect(fills).toEqual(JSON.parse(await run([process.execPath, 'bin/oddstower.mjs', ...args], ROOT)).fills)
  })

  test('it serves every page, and every script, style and font', async () => {
    const pages = filesIn(join(ROOT, 'app'))
      .filter((file) => /(^|\/)page\.tsx$/.test(file))
      .map((file) => `/${file.replace(/\([^)]*\)\/|\/?page\.tsx$/g, '').replace('[id]', '1')}`)
    const assets = filesIn(join(copy.installed, 'dist/.next/static')).map((file) => `/_next/static/${file}`)
    const named = (await (await fetch(tower.url)).text()).match(/\/_next\/static\/[^"\\]+/g) ?? []
    expect(named.join()).toMatch(/\.woff2/)
    expect(assets).toEqual(expect.arrayContaining(named))
    for (const path of [...pages, ...assets, '/icon.svg', '/oddstower.d.ts', '/api/health', '/api/openapi.json']) {
      const reply = await fetch(tower.url + path)
      await reply.arrayBuffer()
      expect(reply.status, path).toBe(200)
    }
  })

  test('the engine checks a signed order, natively, and stores it', async () => {
    await expect.poll(async () => (await api.list('/markets'))[0]?.outcomes[0].ask, patience).toBeTruthy()
    const { address, account } = newWallet()
    const order = { market: MARKET, outcome: 'Up', side: 'buy', price: '0.30', shares: '20' }
    const ticket = await api.call('POST', '/tickets', { wallet: address, order })
    const signatures = [await account.signTypedData(ticket.orders[0].typedData)]
    const { orders } = await api.call('POST', `/tickets/${ticket.id}/submit`, { signatures })
    expect(await api.list('/orders')).toContainEqual(expect.objectContaining({ id: orders[0].id, shares: '20' }))
    // Elsewhere there may be no native build, and there is no /proc to show one.
    if (process.platform !== 'linux' || process.arch !== 'x64') return
    const loaded = readFileSync(`/proc/${parentOf(parentOf(postgresPid(dataDir)))}/maps`, 'utf8')
    expect(loaded).toContain(join(copy.folder, 'node_modules/secp256k1/prebuilds'))
  })

  test('the lab’s worker runs a strategy of one’s own on an uploaded tape', async () => {
    const text = readFileSync(join(dataDir, 'strategies/mine.ts'), 'utf8')
    await api.call('POST', '/own-strategies', { id: 'saved', text })
    const upload = await fetch(`${tower.url}/api/tapes?name=small.jsonl`, { method: 'POST', body: readFileSync(tape) })
    const tapes = [{ id: (await upload.json()).id }]
    const { id } = await api.call('POST', '/lab/runs', { tapes, strategies: { saved: {} } })
    await expect.poll(async () => (await api.call('GET', `/lab/runs/${id}`)).endedAt, patience).not.toBeNull()
    expect(await api.call('GET', `/lab/runs/${id}`)).toMatchObject({ status: 'done' })
    expect((await api.list(`/lab/runs/${id}/trades`)).map(({ strategy }) => strategy)).toContain('saved')
  })

  test('backup finds the running tower, and restore reads its file', async () => {
    const file = (await oddstower('backup', copy.home, '--data', dataDir)).trim()
    expect(existsSync(file)).toBe(true)
    await oddstower('restore', '--check', file)
  })

  test('Ctrl-C stops it and its Postgres, and it has built and written nothing where it is installed', async () => {
    const { stderr } = await tower.signal('SIGINT')
    expect(stderr).toContain('Stopping')
    expect(stderr).not.toMatch(/Building|Installing|EACCES|Error/)
    expect(existsSync(join(dataDir, 'postgres/postmaster.pid'))).toBe(false)
    expect(existsSync(join(dataDir, 'programs'))).toBe(way === 'tarball')
    expect(
      filesIn(copy.installed).filter((file) => statSync(join(copy.installed, file)).mtimeMs > installedAt),
    ).toEqual([])
  })
})
