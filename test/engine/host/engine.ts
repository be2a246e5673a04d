import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import postgres from 'postgres'
import { afterAll, afterEach, expect, vi } from 'vitest'
import { dispatch } from '@/app/api/_http/dispatch'
import { ROUTES } from '@/app/api/_routes'
import { migrateDatabase } from '@/db/migrate'
import { readDoorSettings } from '@/lib/cli/start/door-settings'
import { Host } from '@/lib/engine/host/host'
import { DEMO_ORIGIN, makeDesk } from '@/lib/engine/host/new-desks'
import type { HostSettings } from '@/lib/engine/host/protocol'
import { closeAccess, openAccess } from '@/lib/services/access/open'
import { setAccessState } from '@/lib/services/access/state'
import { engineReady, startEngine, stopEngine } from '@/lib/services/engine'
import { copyOfDatabase, freshDatabase } from '@/test/support/database'
import { patiently } from '@/test/support/patiently'
import { ROOT, scratchFolder } from '@/test/support/tower'

// The real worker, behind a few lines that let a test end its thread without warning.
const root = scratchFolder()
mkdirSync(join(root, '.build'))
writeFileSync(
  join(root, '.build', 'engine-worker.mjs'),
  `new BroadcastChannel('crash').onmessage = () => process.exit(1)
  await import(${JSON.stringify(pathToFileURL(join(ROOT, '.build', 'engine-worker.mjs')))})`,
)
writeFileSync(
  join(root, '.build', 'tape-worker.mjs'),
  `await import(${JSON.stringify(pathToFileURL(join(ROOT, '.build', 'tape-worker.mjs')))})`,
)
afterAll(() => rmSync(root, { recursive: true }))
afterEach(async () => {
  vi.unstubAllEnvs()
  await closeAccess()
  setAccessState(undefined)
  await stopEngine()
  vi.restoreAllMocks()
})

export const eventually = <Value>(read: () => Value) => expect.poll(patiently(read), { timeout: 60_000, interval: 20 })

export const emptyDatabase = () =>
  copyOfDatabase('migrated', async () => {
    const url = await freshDatabase()
    await migrateDatabase(url, join(ROOT, 'drizzle'))
    return url
  })

/** A host on this thread, not yet opened. */
export function makeHost(databaseUrl: string, more: Partial<HostSettings> = {}) {
  const events = { committed: vi.fn(), report: vi.fn() }
  return new Host({ databaseUrl, session: `test ${crypto.randomUUID()}`, ...more }, events)
}

/** Holds an archived demo desk, which spares a test the first start's simulated hour. */
export const usedDatabase = () => copyOfDatabase('used', withArchivedDemo)

async function withArchivedDemo() {
  const url = await emptyDatabase()
  const host = makeHost(url)
  await host.store.open()
  const demo = makeDesk(host, DEMO_ORIGIN, { actor: 'test' })
  demo.amend({ archived: true })
  expect(await demo.flush()).toBe(true)
  await host.stop()
  return url
}

export async function query(url: string, text: string) {
  const sql = postgres(url, { max: 1, onnotice: () => {} })
  return [...(await sql.unsafe(text).finally(() => sql.end()))]
}

/** The routes of one desk, with no server in between. A string body is sent as it is; `always` goes with each request. */
export function apiOf(desk: string, always: Record<string, string> = {}) {
  function send(method: string, path: string, body?: unknown, headers?: Record<string, string>) {
    const url = new URL(`http://localhost/api${path}`)
    if (!url.searchParams.has('desk')) url.searchParams.set('desk', desk)
    const text = typeof body === 'string' ? body : JSON.stringify(body)
    return dispatch(ROUTES, new Request(url, { method, headers: { ...always, ...headers }, body: text }))
  }
  async function call(...request: Parameters<typeof send>) {
    const reply = await send(...request)
    const text = await reply.text()
    return { status: reply.status, headers: reply.headers, body: text && JSON.parse(text) }
  }
  async function ok(...request: Parameters<typeof send>) {
    const { status, body } = await call(...request)
    expect(status, JSON.stringify(body)).toBeLessThan(300)
    return body
  }
  /** Every row, newest first. */
  async function list(path: string, limit = 1000) {
    const rows = []
    for (let cursor = ''; cursor !== null; ) {
      const page = await ok('GET', `${path}${path.includes('?') ? '&' : '?'}limit=${limit}&cursor=${cursor}`)
      rows.push(...page.data)
      cursor = page.next
    }
    return rows
  }
  const refusal = (...request: Parameters<typeof send>) => call(...request).then((r) => [r.status, r.body.code])
  return { id: desk, send, call, ok, list, refusal, desk: () => ok('GET', `/desks/${desk}`) }
}

/** Starts the engine as `start` does, and gives the routes of the desk that it opened. */
export async function start(databaseUrl: string, tape?: string, speed: number | 'max' = 1) {
  const env = { DATABASE_URL: databaseUrl, TOWER_ROOT: root, TOWER_TAPE: tape, TOWER_TAPE_SPEED: String(speed) }
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)
  const log = vi.spyOn(console, 'error').mockImplementation(() => {})
  startEngine()
  return { ...apiOf((await engineReady()).openedDesk), log: () => log.mock.calls.join('\n') }
}

/** Turns sign-in on, as a start with these settings does. Until then every call is the local operator's. */
export const guardWith = (env: Record<string, string>) => openAccess(readDoorSettings(env))

export async function replay(tape: string, databaseUrl?: string) {
  const api = await start(databaseUrl ?? (await usedDatabase()), tape, 'max')
  await eventually(async () => (await api.desk()).tape).toMatchObject({ finished: true })
  return api
}

/** Ends the engine's thread with no chance to store anything, and waits until that is noticed. */
export async function crash() {
  const log = vi.mocked(console.error).mockClear()
  const channel = new BroadcastChannel('crash')
  channel.postMessage(null)
  channel.close()
  await eventually(() => log.mock.calls.join()).toContain('The engine stopped')
}

export const healthy = () => eventually(async () => (await apiOf('demo').call('GET', '/health')).status).toBe(200)
