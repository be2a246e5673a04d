import { EventEmitter, once } from 'node:events'
import { hostname } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { run, type WorkerEvents } from 'graphile-worker'
import { connect, describeFailure } from '@/db/connect'
import { beatAsWorker, leaveAsWorker, type PartKey, selectWaitingJobs } from '@/db/queries/lab-queue'
import { TASK } from '@/lib/engine/lab/job'
import { threadFileIn } from '@/lib/engine/lab/machine'
import type { Report } from '@/lib/log/report'
import { queueOptions } from './graphile'
import { TapeCopies } from './tape-transfer'
import { workOnPart } from './work-on-part'

const BEAT_MS = 2000

export interface WorkerOptions {
  readonly databaseUrl: string
  /** The folder of package.json. */
  readonly root: string
  /** Jobs at a time. */
  readonly slots: number
  readonly signal: AbortSignal
  readonly report: Report
}

/** Takes the lab's jobs until the signal. Those that it is then in the middle of go back to the queue. */
export async function runWorker({ databaseUrl, root, slots, signal, report }: WorkerOptions): Promise<void> {
  const { db, close } = connect(databaseUrl, { name: 'oddstower worker', size: slots + 1, timeoutSeconds: 30 })
  const copies = new TapeCopies(db, signal)
  const name = `${hostname()}:${process.pid}`
  const workplace = { db, name, copies, report, threadFile: threadFileIn(root), stopping: signal }
  const events = new EventEmitter()
  const created = once(events, 'pool:create')
  const runner = await run({
    ...queueOptions(databaseUrl),
    concurrency: slots,
    noHandleSignals: true,
    parsedCronItems: [],
    events: events as WorkerEvents,
    taskList: { [TASK]: (key, { job }) => workOnPart(key as PartKey, job.attempts, workplace) },
  })
  const [{ workerPool }] = await created
  const id = String(workerPool.id)
  report(`Worker ${name} takes ${slots === 1 ? '1 job' : `${slots} jobs`} at a time`)

  const ended = new AbortController()
  const running = runner.promise.finally(() => ended.abort())
  running.catch(() => {})
  const over = AbortSignal.any([signal, ended.signal])
  let trouble: string | null = null
  while (!over.aborted) {
    try {
      await beatAsWorker(db, { id, name, slots })
      if (!copies.isEmpty) await copies.keepOnly((await selectWaitingJobs(db)).flatMap(({ job }) => job.files))
      trouble = null
    } catch (error) {
      if (trouble === null)
        report(`The database cannot be reached, and the worker waits for it: ${describeFailure(error)}`, {
          level: 'warn',
        })
      trouble = describeFailure(error)
    }
    await sleep(BEAT_MS, null, { signal: over }).catch(() => {})
  }
  try {
    if (ended.signal.aborted) await running
    else await runner.stop()
  } finally {
    await leaveAsWorker(db, id).catch(() => {})
    await Promise.all([close(), copies.close()])
  }
}
