import type { Pool } from '@/db/connect'
import { QUEUE_SCHEMA } from '@/db/queries/lab-queue'

/** The queue's tables are its library's, and change with that. So a job is carried as what `add_job` takes. */
export interface QueuedJob {
  readonly task: string
  /** As JSON. */
  readonly payload: string
  readonly priority: number
  readonly runAt: string
}

async function hasQueue({ $client: sql }: Pool): Promise<boolean> {
  const [found] = await sql`select to_regclass(${`${QUEUE_SCHEMA}._private_jobs`}::text) as name`
  return Boolean(found?.name)
}

/** Oldest first. Those that a worker had are among them. */
export async function* selectJobs(tx: Pool): AsyncGenerator<QueuedJob> {
  const { $client: sql } = tx
  if (!(await hasQueue(tx))) return
  const jobs = sql<QueuedJob[]>`select identifier as task, payload::text, priority, run_at::text as "runAt"
    from ${sql(QUEUE_SCHEMA)}._private_jobs job join ${sql(QUEUE_SCHEMA)}._private_tasks task on task.id = task_id
    where attempts < max_attempts order by job.id`
  for await (const batch of jobs.cursor(500)) yield* batch
}

export async function clearJobs(tx: Pool): Promise<void> {
  if (await hasQueue(tx)) await tx.$client`delete from ${tx.$client(QUEUE_SCHEMA)}._private_jobs`
}

export async function addJob({ $client: sql }: Pool, { task, payload, priority, runAt }: QueuedJob): Promise<void> {
  await sql`select ${sql(QUEUE_SCHEMA)}.add_job(${task}, ${payload}::text::json,
    run_at => ${runAt}::text::timestamptz, priority => ${priority}::integer)`
}
