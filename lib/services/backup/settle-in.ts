import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { eq, inArray, not, sql } from 'drizzle-orm'
import { alerts } from '@/db/alerts-schema'
import { approvals, deliveries } from '@/db/channels-schema'
import type { Database } from '@/db/connect'
import { labRuns } from '@/db/lab-schema'
import { marks } from '@/db/marks-schema'
import { selectWaitingJobs } from '@/db/queries/lab-queue'
import { abandonRun } from '@/db/queries/lab-runs'
import { desks } from '@/db/schema'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import { counted } from '@/lib/core/words'
import type { JobFile } from '@/lib/engine/lab/job'
import { SUMMARY_MARK } from '@/lib/services/alerts/daily-summary'
import { BEGAN_MARK } from '@/lib/services/alerts/watch-trading'

const RESTORED: ReasonCode = 'RISK_RESTORED'

/** The data folder as the backup knew it, and as it is here. */
interface Move {
  readonly from: string
  readonly to: string
}

/** The path may be another system's. One outside the data folder stays as it is. */
function moved(path: string, { from, to }: Move): string {
  const [separator = '', rest] = [path[from.length], path.slice(from.length + 1)]
  return path.startsWith(from) && /[/\\]/.test(separator) ? join(to, ...rest.split(separator)) : path
}

/** Archived ones too, since they can be brought back. */
async function haltRealDesks(db: Database): Promise<string[]> {
  const halt = JSON.stringify({ state: 'halted', stateReason: RESTORED })
  const halted = await db
    .update(desks)
    .set({
      memory: sql`jsonb_set(memory, '{risk}', memory -> 'risk' || ${halt}::text::jsonb)`,
      // A fault is shown in place of any other reason.
      fault: sql`fault || ${` (${reasonText(RESTORED)})`}::text`,
    })
    .where(eq(desks.execution, 'real'))
    .returning({ id: desks.id })
  return halted.map(({ id }) => `Desk ${id} trades real money, and is halted. ${reasonText(RESTORED)}`)
}

/** The first tower has probably sent all of this since the backup, and acted on the buttons. */
async function silenceOldNews(db: Database, now: number): Promise<string[]> {
  await db.update(alerts).set({ routed: true }).where(not(alerts.routed))
  await db.update(approvals).set({ used: true }).where(not(approvals.used))
  // Without these, the next start takes earlier fills and days for no news.
  await db.delete(marks).where(inArray(marks.name, [BEGAN_MARK, SUMMARY_MARK]))
  const { count } = await db
    .update(deliveries)
    .set({ state: 'discarded', finishedAt: now, error: 'It was unsent in a backup, and may have been sent since.' })
    .where(inArray(deliveries.state, ['waiting', 'refused']))
  return count > 0 ? [`Discarded ${counted(count, 'unsent message')} from the outbox, so that none arrives twice.`] : []
}

async function moveReplays(db: Database, move: Move): Promise<string[]> {
  const notes: string[] = []
  for (const { id, origin, archived } of await db
    .select({ id: desks.id, origin: desks.origin, archived: desks.archived })
    .from(desks)) {
    if (origin.data !== 'tape') continue
    const path = moved(origin.path, move)
    if (path !== origin.path)
      await db
        .update(desks)
        .set({ origin: { ...origin, path } })
        .where(eq(desks.id, id))
    if (!origin.finished && !archived && !(await stat(path).catch(() => null)))
      notes.push(`Desk ${id} was replaying ${path}, which is not here. Start with --tape and that file to carry on.`)
  }
  return notes
}

/** A worker knows a run's tape by its path, its size and its time to the nanosecond, which no restore can set. */
async function moveLabRuns(db: Database, move: Move): Promise<string[]> {
  const notes: string[] = []
  for (const { id, job } of await selectWaitingJobs(db)) {
    const files: JobFile[] = []
    for (const file of job.files) {
      const path = moved(file.path, move)
      const found = await stat(path).catch(() => null)
      if (found?.size === file.bytes) files.push({ ...file, path, writtenAt: found.mtimeMs })
    }
    if (files.length === job.files.length)
      await db
        .update(labRuns)
        .set({ job: { ...job, files } })
        .where(eq(labRuns.id, id))
    else {
      await abandonRun(db, id, 'failed', 'Its tapes were not in the backup that it was restored from. Run it again.')
      notes.push(`Lab run ${id} had not ended, and its tapes are not here. Run it again.`)
    }
  }
  return notes
}

/** All that a restore changes in the rows, once they are migrated and the files in place. Gives what to tell the operator. */
export async function settleIn(db: Database, move: Move, now: number): Promise<string[]> {
  return [
    ...(await silenceOldNews(db, now)),
    ...(await moveReplays(db, move)),
    ...(await moveLabRuns(db, move)),
    ...(await haltRealDesks(db)),
  ]
}
