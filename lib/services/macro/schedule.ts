import { readLastCall } from '@/db/queries/macro'
import { TowerError } from '@/lib/core/errors'
import { MACRO_EVERY_MS, MACRO_LIFE_MS, THESIS_EVERY_MS } from '@/lib/core/macro'
import { HOUR_MS } from '@/lib/core/time'
import type { Background } from '@/lib/services/background/background'
import { callEngine, readDatabase } from '@/lib/services/engine'
import { readChoices } from './choices'
import { stopJobs } from './jobs'
import { runMacro } from './run'
import { canGroundThesis, readThesis, readThesisAttempt, writeThesis } from './thesis'

const LOOK_MS = 2000
/** After a run that could not even be logged. */
const RETRY_MS = 60_000

/** Either way round, so that a clock which was set back does not stop the schedule. */
const hasPassed = (ms: number, since: number | undefined, now: number): boolean => Math.abs(now - (since ?? 0)) >= ms

/** The log itself says when the signal last ran, so a restart neither repeats a run nor skips one. */
export async function runIfDue(now: number): Promise<void> {
  const isDue = await readDatabase(
    async (db) => (await readChoices(db)).enabled && hasPassed(MACRO_EVERY_MS, (await readLastCall(db))?.at, now),
  )
  if (isDue) await runMacro(now)
}

export async function writeThesisIfDue(now: number): Promise<void> {
  const isDue = await readDatabase(
    async (db) =>
      (await readChoices(db)).enabled &&
      hasPassed(THESIS_EVERY_MS, (await readThesis(db))?.at, now) &&
      hasPassed(HOUR_MS, (await readThesisAttempt(db)).at, now) &&
      canGroundThesis(await readLastCall(db), now),
  )
  if (isDue) await writeThesis(now)
}

/** Repeated, and from here alone, so that a desk which starts later gets it, and none gets an old one after a new. */
export async function tellDesks(): Promise<void> {
  const last = await readDatabase(async (db) => ((await readChoices(db)).enabled ? readLastCall(db) : undefined))
  if (!last) return callEngine('tellMacro', { signal: null })
  const { at, score, confidence, decision } = last
  return callEngine('tellMacro', { signal: { at, staleAt: at + MACRO_LIFE_MS, score, confidence, decision } })
}

export function startMacro(background: Background): void {
  let failedAt = 0
  background.signal.addEventListener('abort', stopJobs)
  background.repeat('Macro signal', LOOK_MS, async () => {
    if (!hasPassed(RETRY_MS, failedAt, Date.now())) return
    await runIfDue(Date.now()).catch((error: unknown) => {
      if (error instanceof TowerError && error.code === 'MACRO_OFF') return
      failedAt = Date.now()
      throw error
    })
    if (!background.signal.aborted) await writeThesisIfDue(Date.now())
  })
  background.repeat('Macro signal for the desks', LOOK_MS, tellDesks)
}
