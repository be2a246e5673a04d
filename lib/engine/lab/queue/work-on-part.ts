import { type Database, describeFailure } from '@/db/connect'
import { beginPart, continuePart, endPart, type PartKey } from '@/db/queries/lab-queue'
import { abandonRun, insertMarkets } from '@/db/queries/lab-runs'
import { TowerError } from '@/lib/core/errors'
import type { MarketResult } from '@/lib/engine/lab/report/market-logs'
import { walkForward } from '@/lib/engine/lab/sweep/walk-forward'
import { runTask } from '@/lib/engine/lab/task'
import type { Report } from '@/lib/log/report'
import type { SweepPlanView } from '@/lib/views/lab'
import type { TapeCopies } from './tape-transfer'

/** A job that kills each worker that takes it must not go round for ever. */
const MOST_TRIES = 5
/** A run that is stuck tells no progress, and must still notice a cancel. */
const LOOK_MS = 1000

export interface Workplace {
  readonly db: Database
  readonly name: string
  readonly threadFile: string
  readonly copies: TapeCopies
  readonly stopping: AbortSignal
  readonly report: Report
}

async function work(key: PartKey, { db, name, threadFile, copies, stopping, report }: Workplace): Promise<void> {
  const begun = await beginPart(db, key, name)
  if (!begun) return
  const { settings, plan, share, job } = begun
  report(`Run ${key.run}, part ${key.part + 1}: started`, { run: String(key.run) })
  const unwanted = new AbortController()
  let reached = 0
  async function tell(progress: number, markets: readonly MarketResult[]): Promise<void> {
    reached = progress
    if (!(await continuePart(db, key, progress, (tx) => insertMarkets(tx, key.run, markets)))) unwanted.abort()
  }
  const looking = setInterval(() => tell(reached, []).catch(() => {}), LOOK_MS)
  try {
    const task = { ...job, settings, plan, share, files: await copies.pathsOf(job.files) }
    const outcome = await runTask(task, { threadFile, signal: AbortSignal.any([stopping, unwanted.signal]), tell })
    if ('report' in outcome) await endPart(db, key, null, () => ({ ...outcome, result: outcome.report.confidence }))
    else
      await endPart(db, key, outcome.part, (parts) => {
        const sweep = walkForward(plan as SweepPlanView, parts)
        return { sweep, result: sweep.walkForward }
      })
    report(`Run ${key.run}, part ${key.part + 1}: done`, { run: String(key.run) })
  } catch (error) {
    if (!unwanted.signal.aborted) throw error
  } finally {
    clearInterval(looking)
  }
}

/** Throws where another try may help, and the queue then makes one. A fault of the run's own ends the run. */
export async function workOnPart(key: PartKey, tries: number, workplace: Workplace): Promise<void> {
  const { db, stopping, report } = workplace
  if (tries > MOST_TRIES)
    return abandonRun(db, key.run, 'failed', `Its workers stopped or died ${MOST_TRIES} times over one job.`)
  try {
    await work(key, workplace)
  } catch (error) {
    if (stopping.aborted) throw error
    const cause = describeFailure(error)
    report(`Run ${key.run}, part ${key.part + 1}: ${cause}`, { level: 'warn', run: String(key.run) })
    if (error instanceof TowerError) await abandonRun(db, key.run, 'failed', cause)
    else if (tries < MOST_TRIES) throw error
    else await abandonRun(db, key.run, 'failed', `It was tried ${MOST_TRIES} times: ${cause}.`)
  }
}
