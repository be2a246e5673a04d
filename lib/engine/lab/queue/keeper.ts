import { randomUUID } from 'node:crypto'
import { copyFile, link, mkdir, readdir, rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Connection, connect, databaseUnavailable, describeFailure } from '@/db/connect'
import { deleteSpareChunks } from '@/db/queries/lab-chunks'
import { enqueueRun, type NewRun, selectWaitingJobs, wasUsedByEndedRun } from '@/db/queries/lab-queue'
import { abandonRun } from '@/db/queries/lab-runs'
import { describeFile, type Job, TASK } from '@/lib/engine/lab/job'
import { type Share, sharesOf } from '@/lib/engine/lab/sweep/run-part'
import { isLeftBehind } from '@/lib/feeds/tape/left-behind'
import { LocalWorker, type LocalWorkerOptions } from './local-worker'
import { sendAskedFiles } from './tape-transfer'

const BUSY_MS = 500
const IDLE_MS = 10_000
/** Reading the tapes costs as much as two or three points, and each job reads them anew. */
const POINTS_PER_JOB = 25
const UUID = /^[\da-f-]{36}$/

export interface KeeperOptions extends LocalWorkerOptions {
  /** A tower's own. The tapes of waiting runs are linked here, where no cap or deletion takes them away. */
  readonly folder: string | null
}

export interface Submission extends Omit<NewRun, 'job'>, Pick<Job, 'sources' | 'isFrugal'> {
  readonly files: readonly string[]
}

function sharesFor({ plan }: Submission, { isFrugal }: Job): Share[] {
  return plan ? sharesOf(plan.points, Math.max(isFrugal ? 1 : 2, Math.ceil(plan.points / POINTS_PER_JOB))) : [[0, 1]]
}

/** The asking side of the queue: it adds runs, sends their tapes to workers that lack them, and tidies up after them. */
export class Keeper {
  private readonly connection: Connection
  private readonly worker: LocalWorker
  private readonly stopping = new AbortController()
  private nudge = new AbortController()
  private queue: Promise<void> | null = null
  /** Counts up as each submission begins and ends. While one is under way its folder is no run's yet. */
  private readonly submissions = { begun: 0, ended: 0 }
  private readonly ownPlaces = new Set<string>()
  private readonly tending: Promise<void>

  constructor(readonly options: KeeperOptions) {
    this.connection = connect(options.databaseUrl, { name: 'oddstower lab', size: 2, timeoutSeconds: 10 })
    this.worker = new LocalWorker(options)
    this.tending = this.keepTending()
  }

  /** Gives the run's id. */
  async submit(submission: Submission): Promise<number> {
    const { files, sources, isFrugal, ...run } = submission
    this.submissions.begun++
    try {
      const pinned = await Promise.all((await this.pin(files)).map(describeFile))
      const job = { task: TASK, files: pinned, sources, isFrugal: isFrugal || run.advisorRun !== undefined }
      return await this.prepareQueue()
        .then(() => enqueueRun(this.connection.db, { ...run, job }, sharesFor(submission, job)))
        .catch((error) => Promise.reject(databaseUnavailable(describeFailure(error))))
    } finally {
      this.submissions.ended++
      this.nudge.abort()
    }
  }

  /** Runs that have not ended stay in the queue. */
  async close(): Promise<void> {
    this.stopping.abort()
    this.nudge.abort()
    await Promise.all([this.worker.stop(), this.connection.close()])
    await this.tending
  }

  /** Not before it is needed, since loading the queue's library would slow every start. */
  private prepareQueue(): Promise<void> {
    this.queue ??= import('./graphile')
      .then(({ migrateQueue }) => migrateQueue(this.options.databaseUrl))
      .catch((error) => {
        this.queue = null
        throw error
      })
    return this.queue
  }

  private async pin(files: readonly string[]): Promise<readonly string[]> {
    const { folder } = this.options
    if (!folder) return files
    const pinned: string[] = []
    for (const file of files) {
      const place = join(folder, randomUUID())
      this.ownPlaces.add(basename(place))
      const path = join(place, basename(file))
      await mkdir(place, { recursive: true })
      await link(file, path).catch(() => copyFile(file, path))
      pinned.push(path)
    }
    return pinned
  }

  private async keepTending(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      this.nudge = new AbortController()
      // With the database away there is nothing to do, and the tower says so elsewhere.
      const isBusy = await this.tend().catch(() => true)
      await sleep(isBusy ? BUSY_MS : IDLE_MS, null, { signal: this.nudge.signal }).catch(() => {})
    }
  }

  private async tend(): Promise<boolean> {
    const { db } = this.connection
    const { folder } = this.options
    const { ended } = this.submissions
    const places = folder ? await readdir(folder).catch(() => []) : []
    const waiting = await selectWaitingJobs(db)
    const files = waiting.flatMap(({ job }) => job.files)
    if (folder && this.submissions.begun === ended) {
      const spare = places.filter((place) => UUID.test(place) && !files.some(({ path }) => path.includes(place)))
      for (const place of spare) {
        const path = join(folder, place)
        // Any other may be a submission that another process on the same data folder is half way through.
        if (this.ownPlaces.delete(place) || (await wasUsedByEndedRun(db, place)) || (await isLeftBehind(path)))
          await rm(path, { recursive: true, force: true })
      }
    }
    for (const { id, job } of folder ? waiting : [])
      if (job.task !== TASK)
        await abandonRun(db, id, 'failed', 'It was asked for by another version of Oddstower. Run it again.')
    await deleteSpareChunks(db)
    if (waiting.length === 0 || this.stopping.signal.aborted) return false
    this.worker.ensure()
    await sendAskedFiles(db, files, this.stopping.signal)
    return true
  }
}
