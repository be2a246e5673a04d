import { readdirSync, rmSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { toCash } from '@/lib/core/money'
import { Host } from '@/lib/engine/host/host'
import { makeDesk } from '@/lib/engine/host/new-desks'
import { Keeper } from '@/lib/engine/lab/queue/keeper'
import { runWorker } from '@/lib/engine/lab/queue/run-worker'
import { recordingSettings } from '@/lib/feeds/tape/recordings'
import { installKeeper } from '@/lib/services/lab/keeper'
import { emptyDatabase, eventually, query, replay, start, usedDatabase } from '@/test/engine/host/engine'
import { at, books, market, roundTrips, writeTape } from '@/test/engine/host/tapes'
import { ROOT, scratchFolder } from '@/test/support/tower'

/** A demo desk that traded and recorded a fixed stretch of the past, and now stands still. With it, a lab. */
export async function recordedDemo({ seed = 1, to = Date.UTC(2026, 0, 5, 12), minutes = 11 } = {}) {
  const [databaseUrl, dataDir] = [await emptyDatabase(), scratchFolder()]
  vi.stubEnv('TOWER_DATA_DIR', dataDir)
  const recordings = recordingSettings(dataDir, {})
  const host = new Host(
    { databaseUrl, session: `test ${crypto.randomUUID()}`, recordings },
    { committed() {}, report() {} },
  )
  await host.store.open()
  const clock = vi.spyOn(Date, 'now').mockReturnValue(to)
  const demo = makeDesk(host, { data: 'demo', seed }, { actor: 'test', dailyLoss: toCash('500') })
  host.desks.set('demo', demo)
  await demo.startFrom(to - minutes * 60_000, host.signal)
  clock.mockRestore()
  await demo.stop()
  demo.amend({ archived: true })
  await host.stop()
  for (const file of readdirSync(recordings.folder, { recursive: true, encoding: 'utf8' }))
    utimesSync(join(recordings.folder, file), new Date(to), new Date(to))

  const api = await start(databaseUrl)
  // The tower's own worker has a low priority, and would starve beside other tests.
  const keeper = new Keeper({ databaseUrl, root: ROOT, slots: 0, folder: null })
  installKeeper(keeper)
  const stop = new AbortController()
  const worker = runWorker({ databaseUrl, root: ROOT, slots: 1, signal: stop.signal, report() {} })
  onTestFinished(async () => {
    stop.abort()
    await Promise.all([worker, keeper.close()])
    rmSync(dataDir, { recursive: true })
  })
  await eventually(async () => (await api.ok('GET', '/lab/status')).workers).toHaveLength(1)
  return { ...api, databaseUrl }
}

/** A desk that has played `trips` losing round trips from a tape, and so has no recording. */
export async function tapeDesk(trips = 2) {
  const databaseUrl = await usedDatabase()
  const api = await replay(writeTape(at(0, market()), roundTrips(trips), at(trips + 2, ...books(49))), databaseUrl)
  return { ...api, databaseUrl }
}

export const adviceAlerts = (databaseUrl: string) =>
  query(databaseUrl, `select title, body, proposal::int, stakes, link from alerts where kind = 'advice' order by id`)
