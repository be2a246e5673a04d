import { and, asc, eq, not, type SQL, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { labParts, labRuns, labWorkers } from '@/db/lab-schema'
import type { Job } from '@/lib/engine/lab/job'
import type { Share, SweepPart } from '@/lib/engine/lab/sweep/run-part'
import type { LabStatusView } from '@/lib/views/lab'
import { IS_LISTED, IS_WAITING } from './lab-runs'

/** Graphile Worker's tables. Named for us, since another program may use it on an outside database. */
export const QUEUE_SCHEMA = 'oddstower_jobs'
const QUEUE = sql.identifier(QUEUE_SCHEMA)

/** A worker that has been silent for this long is taken for dead. */
const SILENCE = sql`now() - interval '10 seconds'`
const IS_HEARD: SQL = sql`${labWorkers.heardAt} > ${SILENCE}`

type Run = typeof labRuns.$inferSelect
export type NewRun = Pick<Run, 'name' | 'actor' | 'settings' | 'plan' | 'job'> & { advisorRun?: number }
export type Findings = Partial<Pick<Run, 'report' | 'sweep'>> & Pick<Run, 'result'>

export interface PartKey {
  readonly run: number
  readonly part: number
}

const isPart = ({ run, part }: PartKey): SQL | undefined => and(eq(labParts.run, run), eq(labParts.part, part))

/** The lowest goes first: a backtest, then the parts of a sweep, then the advisor's work. */
function priorityOf({ plan, advisorRun }: NewRun): number {
  if (advisorRun !== undefined) return 2
  return plan ? 1 : 0
}

/** The run and its jobs are stored together or not at all. */
export function enqueueRun(db: Database, run: NewRun, shares: readonly Share[]): Promise<number> {
  return db.transaction(async (tx) => {
    const [{ id } = { id: 0 }] = await tx
      .insert(labRuns)
      .values({ ...run, status: 'queued', createdAt: Date.now() })
      .returning({ id: labRuns.id })
    await tx.insert(labParts).values(shares.map((share, part) => ({ run: id, part, share })))
    await tx.execute(sql`select ${QUEUE}.add_job(${run.job.task}, json_build_object('run', run, 'part', part),
      priority => ${priorityOf(run)}) from lab_parts where run = ${id} order by part`)
    return id
  })
}

export function selectWaitingJobs(db: Database): Promise<{ id: number; job: Job }[]> {
  return db.select({ id: labRuns.id, job: labRuns.job }).from(labRuns).where(IS_WAITING)
}

/** Whether a run that has ended had a file in the folder of this name. */
export async function wasUsedByEndedRun(db: Database, place: string): Promise<boolean> {
  const isNamed = sql`strpos(${labRuns.job}::text, ${place}) > 0`
  return (await db.$count(labRuns, and(not(IS_WAITING), isNamed))) > 0
}

/** Locks the run for the rest of the transaction. Undefined once it has ended, or is gone. */
async function holdRun(tx: Database, id: number): Promise<Pick<Run, 'settings' | 'plan' | 'job'> | undefined> {
  const [run] = await tx
    .select({ settings: labRuns.settings, plan: labRuns.plan, job: labRuns.job })
    .from(labRuns)
    .where(and(eq(labRuns.id, id), IS_WAITING))
    .for('no key update')
  return run
}

/** Undefined when there is nothing left to do for it. */
export function beginPart(
  db: Database,
  key: PartKey,
  worker: string,
): Promise<(Pick<Run, 'settings' | 'plan' | 'job'> & { share: Share }) | undefined> {
  return db.transaction(async (tx) => {
    const run = await holdRun(tx, key.run)
    if (!run) return undefined
    await tx.update(labRuns).set({ status: 'running' }).where(eq(labRuns.id, key.run))
    const [part] = await tx
      .update(labParts)
      .set({ worker, progress: 0 })
      .where(and(isPart(key), sql`${labParts.outcome} is null`))
      .returning({ share: labParts.share })
    return part && { ...run, ...part }
  })
}

/** Stores progress, and whatever `also` adds. False, with nothing stored, once the run is no longer wanted. */
export function continuePart(
  db: Database,
  key: PartKey,
  progress: number,
  also: (tx: Database) => Promise<void>,
): Promise<boolean> {
  return db.transaction(async (tx) => {
    if (!(await holdRun(tx, key.run))) return false
    await tx
      .update(labParts)
      .set({ progress })
      .where(and(isPart(key), sql`${labParts.outcome} is null`))
    await also(tx)
    return true
  })
}

/** With the last part in, `conclude` is given all of their outcomes, and the run is done. */
export function endPart(
  db: Database,
  key: PartKey,
  outcome: SweepPart | null,
  conclude: (outcomes: SweepPart[]) => Findings,
): Promise<void> {
  return db.transaction(async (tx) => {
    if (!(await holdRun(tx, key.run))) return
    await tx.update(labParts).set({ progress: 1, outcome }).where(isPart(key))
    const isOurs = eq(labParts.run, key.run)
    if (outcome && (await tx.$count(labParts, and(isOurs, sql`${labParts.outcome} is null`))) > 0) return
    const parts = await tx
      .select({ outcome: labParts.outcome })
      .from(labParts)
      .where(isOurs)
      .orderBy(asc(labParts.part))
    const findings = conclude(parts.flatMap((part) => part.outcome ?? []))
    await tx.update(labParts).set({ outcome: null }).where(isOurs)
    await tx
      .update(labRuns)
      .set({ ...findings, status: 'done', endedAt: Date.now() })
      .where(eq(labRuns.id, key.run))
  })
}

/** Says that a worker lives, and frees the jobs of those that do not. The queue alone would wait four hours. */
export async function beatAsWorker(db: Database, worker: { id: string; name: string; slots: number }): Promise<void> {
  await db
    .insert(labWorkers)
    .values(worker)
    .onConflictDoUpdate({ target: labWorkers.id, set: { heardAt: sql`now()` } })
  await db.execute(sql`select ${QUEUE}.force_unlock_workers(array(select distinct locked_by from ${QUEUE}.jobs
    where locked_at < ${SILENCE} and locked_by not in (select id from lab_workers where ${IS_HEARD})))`)
  await db.delete(labWorkers).where(not(IS_HEARD))
}

export async function leaveAsWorker(db: Database, id: string): Promise<void> {
  await db.delete(labWorkers).where(eq(labWorkers.id, id))
}

export async function selectLabStatus(db: Database): Promise<Omit<LabStatusView, 'ownSlots'>> {
  const workers = await db
    .select({ name: labWorkers.name, slots: labWorkers.slots })
    .from(labWorkers)
    .where(IS_HEARD)
    .orderBy(labWorkers.name)
  return { workers, waiting: await db.$count(labRuns, and(IS_WAITING, IS_LISTED)) }
}
