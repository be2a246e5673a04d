import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { CALLS } from '@/lib/engine/host/calls'
import { Keeper } from '@/lib/engine/lab/queue/keeper'
import { routeAlerts } from '@/lib/services/channels/routing'
import { stopEngine } from '@/lib/services/engine'
import { installKeeper } from '@/lib/services/lab/keeper'
import { patience } from '@/test/cli/tower-api'
import { eventually, query, start, usedDatabase } from '@/test/engine/host/engine'
import { at, books, HOUR, market, roundTrips, writeTape } from '@/test/engine/host/tapes'
import { RealDesk, soon } from '@/test/engine/real/real-desk'
import { ROOT } from '@/test/support/tower'
import { backUpFrom, emptyPlace, itemsOf, newFolder, restoreTo, writeFiles } from './rig'

test('a real desk comes back halted, says why, leaves the heartbeat alone, and shows how far it is behind', async () => {
  const real = await RealDesk.open()
  const place = { databaseUrl: real.databaseUrl, dataDir: newFolder() }
  await real.trade('buy 10 Up at 0.52')
  await real.settled()
  await real.stored()
  const { path } = await backUpFrom(place)
  const whole = (await itemsOf(path)).map(([, content]) => content).join()
  expect(whole).not.toContain(real.world.env.POLYMARKET_PRIVATE_KEY.slice(2))
  await real.trade('sell 10 Up at 0.45 FAK')
  await real.settled()
  await real.host.stop()

  expect(await restoreTo(place, path, { replace: true })).toEqual([
    expect.stringContaining('Desk real trades real money'),
  ])
  let beats = 0
  real.world.venue.mishap = ({ url }) => void (url.pathname === '/v1/heartbeats' && beats++)
  await real.start()
  const stateReason = { code: 'RISK_RESTORED', text: expect.stringContaining('running elsewhere') }
  expect(real.view.status).toMatchObject({ state: 'halted', stateReason })
  await soon(() => real.problems).toEqual(['RISK_MISMATCH'])
  await expect(real.send('buy 10 Up at 0.52')).rejects.toMatchObject({ code: 'RISK_HALTED' })
  expect(beats).toBe(0)

  await CALLS.changeDesk(real.host, { desk: 'real', patch: { state: 'active' } })
  await soon(() => beats).toBeGreaterThan(0)
})

test('in another folder a replay and a waiting lab run carry on, and no old message is sent', async () => {
  const [from, to] = [{ databaseUrl: await usedDatabase(), dataDir: newFolder() }, await emptyPlace()]
  const tape = writeTape(at(0, market()), roundTrips(2), at(HOUR, ...books(49)))
  writeFiles(from.dataDir, { 'tapes/day.jsonl': readFileSync(tape) })
  async function open({ databaseUrl, dataDir }: typeof from, slots: number, tape?: string) {
    vi.stubEnv('TOWER_DATA_DIR', dataDir)
    const api = await start(databaseUrl, tape, 10)
    const keeper = new Keeper({ databaseUrl, root: ROOT, slots, folder: join(dataDir, 'lab') })
    installKeeper(keeper)
    onTestFinished(() => keeper.close())
    return { ...api, stop: () => Promise.all([keeper.close(), stopEngine()]) }
  }
  const first = await open(from, 0, join(from.dataDir, 'tapes/day.jsonl'))
  await eventually(() => first.list('/fills')).toHaveLength(4)
  const { id } = await first.ok('POST', '/lab/runs', { tapes: [{ id: 'day.jsonl' }], strategies: {} })
  const raise = (key: string) =>
    query(
      from.databaseUrl,
      `insert into alerts (key, at, kind, severity, stakes, title, body) values ('${key}', 1, 'halt', 'urgent', 'real', '', '')`,
    )
  await raise('routed')
  await routeAlerts(['webhook'], 1)
  await raise('not yet routed')
  await query(
    from.databaseUrl,
    `insert into approvals (reference, delivery, proposal, expires_at) values ('button', 1, 1, 9e12)`,
  )
  const [{ path }, { path: bare }] = [await backUpFrom(from), await backUpFrom(from, { databaseOnly: true })]
  await first.stop()
  rmSync(from.dataDir, { recursive: true })

  const discarded = expect.stringContaining('Discarded 1 unsent message')
  const lost = [expect.stringContaining('Desk tape was replaying'), expect.stringContaining(`Lab run ${id}`)]
  expect(await restoreTo(to, bare)).toEqual([discarded, ...lost])
  expect(await restoreTo(to, path, { replace: true })).toEqual([discarded])
  const second = await open(to, 1)
  await expect.poll(() => second.ok('GET', `/lab/runs/${id}`), patience).toMatchObject({ status: 'done' })
  expect((await second.ok('GET', '/desks/tape')).tape).toMatchObject({ finished: false, error: null })
  await routeAlerts(['webhook'], 2)
  expect(await query(to.databaseUrl, 'select state, used from deliveries, approvals')).toEqual([
    { state: 'discarded', used: true },
  ])
})
