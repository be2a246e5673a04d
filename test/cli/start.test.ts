import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import postgres from 'postgres'
import { afterAll, afterEach, describe, expect, test } from 'vitest'
import { startPostgres } from '@/db/embedded/start-postgres'
import { isRunning, postgresPid } from '@/test/support/processes'
import { ROOT, scratchFolder, spawnTower, startTower, type Tower, type TowerOptions } from '@/test/support/tower'
import { writeSmallTape } from './small-tape'
import { apiOf, patience } from './tower-api'

// One data folder serves every test, since only a first start fast-forwards the demo.
const dataDir = scratchFolder()
const running: Tower[] = []
// Our own orders go to a slow replay, since what the demo would accept depends on the time of day.
const args = ['--tape', writeSmallTape(dataDir), '--speed', '0.25']

async function start(options?: TowerOptions) {
  const tower = await startTower({ dataDir, env: { TOWER_DEMO_MINUTES: '10' }, ...options })
  running.push(tower)
  return { tower, api: apiOf(tower) }
}

afterEach(() => Promise.all(running.splice(0).map((tower) => tower.stop())))
afterAll(() => rmSync(dataDir, { recursive: true }))

/** Reads the files directly, because a tower that starts would cancel the orders itself. */
async function storedStatus(desk: string, order: string) {
  const server = await startPostgres({ dataDir })
  const sql = postgres(server.url)
  try {
    const [row] = await sql`select status from orders where desk = ${desk} and id = ${order}`
    return row?.status
  } finally {
    await sql.end()
    await server.stop()
  }
}

test('serves pages and routes, and is not disturbed by a second tower or a foreign page', async () => {
  const { tower, api } = await start()
  expect(await (await fetch(tower.url)).text()).toContain('Oddstower')

  const { port } = new URL(tower.url)
  const samePort = spawnTower({ dataDir: join(dataDir, 'other'), args: ['--port', port] })
  const sameData = spawnTower({ dataDir })
  const oneLine = (text: string) => ({ code: 1, stdout: '', stderr: expect.stringMatching(`^${text}.*\n$`) })
  expect(await samePort.ended).toEqual(oneLine(`Port ${port} is already in use`))
  expect(await sameData.ended).toEqual(oneLine('Another tower is already running'))

  for (const path of ['/', '/api/halt', '/icon.svg']) {
    const reply = await fetch(tower.url + path, { method: 'POST', headers: { origin: 'https://other.example' } })
    expect([reply.status, (await reply.json()).code]).toEqual([403, 'FOREIGN_ORIGIN'])
  }
  expect((await api.desk()).state).not.toBe('halted')
  expect(await tower.stop()).toMatchObject({ code: 0, stdout: `Oddstower is running at ${tower.url}\n` })
})

describe('stopping', () => {
  const npmStart = ['npm', '--prefix', ROOT, 'start', '--']

  test.each([
    ['SIGTERM to npm', 'SIGTERM', false],
    ['Ctrl-C', 'SIGINT', true],
  ] as const)('%s cancels open orders and stops everything', async (_, signal, ownGroup) => {
    const { tower, api } = await start({ command: npmStart, ownGroup, args })
    const pid = postgresPid(dataDir)
    const stream = await fetch(`${tower.url}/api/stream`)
    const streamEnded = stream.text().catch(() => '')
    const { id } = await api.bid('0.10', 'GTC')

    expect(await tower.signal(signal)).toMatchObject({ code: 0 })
    await streamEnded
    expect(isRunning(pid)).toBe(false)
    await expect(fetch(tower.url)).rejects.toThrow()
    expect(await storedStatus(tower.desk, id)).toBe('cancelled')
  })

  test.each([/Creating the database/, /starting the engine/])('a signal at %s leaves nothing running', async (step) => {
    const tower = spawnTower()
    await tower.printed(step)
    expect(await tower.signal('SIGTERM')).toMatchObject({ code: 0, stdout: '' })
    expect(existsSync(join(tower.dataDir, 'postgres', 'postmaster.pid'))).toBe(false)
    await tower.stop()
  })
})

test('outlives a hang-up when it has no terminal, and the death of its Postgres', async () => {
  const { tower, api } = await start()
  process.kill(tower.pid, 'SIGHUP')
  process.kill(postgresPid(dataDir), 'SIGKILL')
  await tower.printed(/was started again/)
  await expect.poll(async () => (await fetch(`${tower.url}/api/health`)).status, patience).toBe(200)
  expect((await api.list('/fills')).length).toBeGreaterThan(0)
})

test('after kill -9, a restart has every committed fill, position, config change and halt', async () => {
  const { tower, api } = await start({ args })
  const order = await api.bid('0.65', 'FAK')
  await expect.poll(async () => (await api.list('/fills')).some((fill) => fill.order === order.id), patience).toBe(true)
  const { version, strategies, risk } = await api.call('PATCH', '/config', {
    strategies: { basis: { enabled: false } },
  })
  await api.call('POST', '/halt')
  const held = async (from: typeof api) =>
    (await from.list('/positions')).map(({ id, strategy, outcome, shares, cost, exitPlan }) => ({
      id,
      strategy,
      outcome,
      shares,
      cost,
      exitPlan,
    }))
  await expect.poll(async () => (await api.call('GET', '/orders?status=open')).data, patience).toEqual([])
  const [fills, positions] = [await api.list('/fills'), await held(api)]
  expect(positions).toContainEqual(expect.objectContaining({ strategy: order.strategy }))
  // The demo desk is trading when the tower dies.
  const demoFills = await apiOf({ ...tower, desk: 'demo' }).list('/fills')
  await tower.kill()

  const { tower: second, api: after } = await start({ ownGroup: true, args })
  expect(second.desk).toBe(tower.desk)
  expect((await apiOf({ ...second, desk: 'demo' }).list('/fills')).slice(0, demoFills.length)).toEqual(demoFills)
  expect(await after.list('/fills')).toEqual(fills)
  expect(await held(after)).toEqual(positions)
  expect(await after.call('GET', '/config')).toEqual({ version, strategies, risk })
  expect(await after.desk()).toMatchObject({ state: 'halted' })

  const pid = postgresPid(dataDir)
  await second.kill()
  await expect.poll(() => isRunning(pid), patience).toBe(false)
})
