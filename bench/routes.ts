import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { connect, type Pool } from '@/db/connect'
import { startPostgres } from '@/db/embedded/start-postgres'
import { migrateDatabase } from '@/db/migrate'
import { countRefusals, selectLastTrades } from '@/db/queries/advisor-history'
import { selectDayResults } from '@/db/queries/day-results'
import { loadDesk } from '@/db/queries/load-desks'
import { DAY_MS } from '@/lib/core/time'
import manifest from '@/package.json'
import { runOddstower, startTower } from '@/test/support/tower'
import { isSeeded, seedHistory, TRADES } from './history'
import { type Bench, report } from './report'
import { findRouteCases, isLargestPage } from './route-cases'
import { percentile, timed } from './statistics'
import { download, readMetric } from './tower-client'

const TARGET_MS = 50
const SAMPLES = 20
const CSV_LOOK_ROWS = 100_000
/** Nothing is pruned and no lab run is taken up, so that a kept folder gives the same again. */
const STILL = { TOWER_KEEP_DECISIONS_DAYS: '0', TOWER_KEEP_EQUITY_DAYS: '0', TOWER_LAB_JOBS: '0' }

interface Timing {
  readonly url: string
  readonly medianMs: number
  readonly slowMs: number
}

async function sample(work: () => Promise<unknown>): Promise<Omit<Timing, 'url'>> {
  const times: number[] = []
  while (times.length < SAMPLES) times.push(await timed(work))
  return { medianMs: percentile(times, 50), slowMs: percentile(times, 95) }
}

function reportSlowest(name: string, timings: readonly Timing[]): void {
  const [worst] = timings.toSorted((a, b) => b.slowMs - a.slowMs)
  if (!worst) return
  const figure = `${worst.slowMs.toFixed(1)} ms (median ${worst.medianMs.toFixed(1)}), the slowest of ${timings.length}: ${worst.url}`
  report(name, figure, { text: `${TARGET_MS} ms`, met: worst.slowMs <= TARGET_MS })
}

async function measureRequests(origin: string): Promise<void> {
  const all: Timing[] = []
  for await (const { path, urls } of findRouteCases(origin)) {
    const timings: Timing[] = []
    const refused = new Map<number, number>()
    for (const url of urls) {
      const { status } = await download(origin + url)
      if (status === 200) timings.push({ url, ...(await sample(() => download(origin + url))) })
      else refused.set(status, (refused.get(status) ?? 0) + 1)
    }
    reportSlowest(path, timings)
    for (const [status, count] of refused) report(path, `not timed: ${count} answered ${status}`)
    if (urls.length === 0) report(path, 'not timed: the desk has none')
    all.push(...timings)
  }
  reportSlowest(
    'Usual pages',
    all.filter(({ url }) => !isLargestPage(url)),
  )
  reportSlowest(
    'Largest pages',
    all.filter(({ url }) => isLargestPage(url)),
  )
}

async function measureExport(origin: string): Promise<void> {
  const megabytes: number[] = []
  let rows = -1
  const ms = await timed(async () => {
    const reader = (await fetch(`${origin}/api/trades?format=csv`)).body?.getReader()
    for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
      for (let at = piece.value.indexOf(10); at >= 0; at = piece.value.indexOf(10, at + 1)) rows++
      if (rows >= megabytes.length * CSV_LOOK_ROWS)
        megabytes.push(Math.round((await readMetric(origin, 'process_resident_memory_bytes')) / 1e6))
    }
  })
  const memory = `the tower at ${megabytes.join(', ')} MB along the way`
  report('CSV', `${rows.toLocaleString('en')} trades in ${(ms / 1000).toFixed(1)} s, ${memory}`)
}

/** What reads a desk's history with no request. */
async function measureBackground(db: Pool): Promise<void> {
  const [{ closedAt: end = 0 } = {}] = (await selectLastTrades(db, 'demo', 2000)).slice(-1)
  const reads = {
    'A desk’s start': () => loadDesk(db, 'demo'),
    'Daily summary': () => selectDayResults(db, 'demo', end - DAY_MS, end),
    'Advisor’s review': () =>
      Promise.all([selectLastTrades(db, 'demo', 2000), countRefusals(db, 'demo', end - DAY_MS)]),
  }
  for (const [name, read] of Object.entries(reads)) report(name, `${(await sample(read)).slowMs.toFixed(1)} ms to read`)
}

/** Times are 95th percentiles. Given a folder, it keeps its data there, and seeds it only once. */
export async function measureRoutes({ root, folder, args: [kept] }: Bench): Promise<void> {
  const dataDir = kept ? resolve(process.env.INIT_CWD ?? '.', kept) : join(folder, 'data')
  // Only a folder of its own making is ever seeded.
  const isNew = !existsSync(dataDir)
  if (isNew) {
    const fixture = join(root, 'test', 'fixtures', manifest.version, 'tower.backup')
    const { code, stderr } = await runOddstower(['restore', fixture, '--data', dataDir])
    if (code !== 0) throw new Error(stderr)
  }
  const postgres = await startPostgres({ dataDir })
  const { db, close } = connect(postgres.url, { name: 'oddstower bench', size: 1, timeoutSeconds: 0 })
  try {
    if (isNew) {
      const ms = await timed(() => seedHistory(db, Date.now()))
      report('Seeded', `${TRADES.toLocaleString('en')} trades in ${(ms / 1000).toFixed(0)} s`)
    } else if (!(await isSeeded(db).catch(() => false))) {
      throw new Error(`This benchmark did not seed ${dataDir}. Name a folder that does not exist yet.`)
    }
    await migrateDatabase(postgres.url, join(root, 'drizzle'))
    await measureBackground(db)
    const tower = await startTower({ dataDir, env: { ...STILL, DATABASE_URL: postgres.url } })
    try {
      await measureRequests(tower.url)
      await measureExport(tower.url)
    } finally {
      await tower.stop()
    }
  } finally {
    await close().finally(postgres.stop)
  }
}
