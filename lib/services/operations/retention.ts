import { setTimeout as sleep } from 'node:timers/promises'
import { z } from 'zod'
import { readMark, writeMark } from '@/db/queries/marks'
import { selectAgingDesks } from '@/db/queries/retention/batch'
import { pruneDecisions } from '@/db/queries/retention/decisions'
import { rollUpEquity } from '@/db/queries/retention/equity'
import { pruneMarkets } from '@/db/queries/retention/markets'
import { pruneOrders } from '@/db/queries/retention/orders'
import { DAY_MS } from '@/lib/core/time'
import { recordingSettings } from '@/lib/feeds/tape/recordings'
import type { Background } from '@/lib/services/background/background'
import { readDatabase } from '@/lib/services/engine'
import { log } from '@/lib/services/log'
import { pruneRecordings, rotatePostgresLog } from './prune-files'
import { readStorageSettings, type StorageSettings } from './settings'

const MARK = 'retention: last round'
const ROUND_MS = 3_600_000
const FILES_MS = 60_000
/** It rests this many times as long as a batch took, so it has a fifth of one connection at most. */
const REST = 4

const roundMark = z.object({ at: z.number().nullable() }).default({ at: null })

type Removed = Record<'decisions' | 'orders' | 'equityPoints' | 'markets', number>

interface Round {
  readonly now: number
  readonly signal?: AbortSignal
  readonly batchSize?: number
}

/** Runs on the pages' connections, never the engine's, and locks no row that a desk writes. */
export async function pruneDatabase(
  settings: StorageSettings,
  { now, signal, batchSize = 500 }: Round,
): Promise<Removed> {
  const removed = { decisions: 0, orders: 0, equityPoints: 0, markets: 0 }
  const jobs = [
    ['decisions', settings.decisionDays, pruneDecisions],
    ['orders', settings.decisionDays, pruneOrders],
    ['equityPoints', settings.equityDays, rollUpEquity],
    ['markets', settings.decisionDays, pruneMarkets],
  ] as const
  for (const desk of await readDatabase(selectAgingDesks)) {
    for (const [name, days, prune] of jobs) {
      // By the desk's own clock, so that a replay of last year's tape is not pruned as it plays.
      const batch = { desk, before: Math.min(desk.now, now) - days * DAY_MS, size: batchSize }
      for (let hasMore = days > 0; hasMore; ) {
        const startedAt = performance.now()
        const pruned = await readDatabase((db) => prune(db, batch))
        removed[name] += pruned.rows
        hasMore = pruned.hasMore
        await sleep((performance.now() - startedAt) * REST, null, { signal })
      }
    }
  }
  await readDatabase((db) => writeMark(db, MARK, { at: now }))
  return removed
}

/** When a round last went through to its end. */
export async function lastPrunedAt(): Promise<number | null> {
  return (await readDatabase((db) => readMark(db, MARK, roundMark))).at
}

export function startRetention(background: Background): void {
  const { env, signal } = background
  const settings = readStorageSettings(env)
  background.repeat('Pruning old rows', ROUND_MS, async () => {
    const removed = await pruneDatabase(settings, { now: Date.now(), signal })
    if (Object.values(removed).some(Boolean)) log('Old rows were pruned', removed)
  })
  const dataDir = env.TOWER_DATA_DIR
  if (!dataDir) return
  background.repeat('Pruning old files', FILES_MS, async () => {
    const { recordingDays: days } = settings
    if (days > 0) await pruneRecordings(recordingSettings(dataDir, env).folder, Date.now() - days * DAY_MS)
    await rotatePostgresLog(dataDir)
  })
}
