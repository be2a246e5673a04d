import type { Worker } from 'node:worker_threads'
import { messageOf } from '@/lib/core/errors'
import type { Report } from '@/lib/log/report'
import {
  type Announcement,
  type Answer,
  type CallInput,
  type CallName,
  type CallOutput,
  type Committed,
  type FromWorker,
  type HostSettings,
  type TapeRequest,
  type ToWorker,
  unavailable,
} from './protocol'
import { within } from './within'

const CALL_PATIENCE_MS = 30_000
const FIRST_RESTART_MS = 250
const LAST_RESTART_MS = 5000
/** A worker that lived this long was healthy, so the next restart is quick again. */
const HEALTHY_MS = 60_000

interface EngineOptions extends Omit<HostSettings, 'pace' | 'timing' | 'leaseTiming'> {
  readonly workerFile: string
  readonly report: Report
}

type Started = Answer<{ openedDesk: string }>

/** Runs the engine in a worker thread, and starts another when it dies. A failed first start is final. */
export class EngineClient {
  readonly started: Promise<Started>
  readonly listeners = new Set<(committed: Committed) => void>()
  /** Told when another process has changed who may come in. */
  readonly accessListeners = new Set<() => void>()
  private readonly pending = new Map<number, (answer: Answer<unknown>) => void>()
  private worker: Worker | null = null
  private running = false
  private hasRun = false
  private stopped: Promise<Answer<unknown>> | null = null
  private lastId = 0
  private restartMs = FIRST_RESTART_MS
  private restart: NodeJS.Timeout | undefined

  constructor(private readonly options: EngineOptions) {
    this.started = new Promise((resolve) => this.spawn(options.tape, resolve))
  }

  async call<Name extends CallName>(name: Name, input: CallInput<Name>): Promise<Answer<CallOutput<Name>>> {
    if (!this.running) return unavailable('The engine is not running. Try again shortly.')
    const id = ++this.lastId
    const late = unavailable('The engine did not answer in time. What was asked may yet take effect.')
    const answer = await within(CALL_PATIENCE_MS, this.send({ type: 'call', id, name, input }), late)
    this.pending.delete(id)
    return answer as Answer<CallOutput<Name>>
  }

  /** Tells the other processes. */
  announce(announcement: Announcement): void {
    if (this.running) this.worker?.postMessage(announcement)
  }

  /** Has the engine end its open orders and store that, then ends the thread. */
  stop(): Promise<Answer<unknown>> {
    this.running = false
    clearTimeout(this.restart)
    this.stopped ??= this.send({ type: 'stop', id: ++this.lastId }).then(async (answer) => {
      await this.worker?.terminate()
      return this.hasRun ? answer : { value: null }
    })
    return this.stopped
  }

  private send(message: ToWorker): Promise<Answer<unknown>> {
    return new Promise((resolve) => {
      if (!this.worker) return resolve({ value: null })
      this.worker.postMessage(message)
      this.pending.set(message.id, resolve)
    })
  }

  private spawn(tape: TapeRequest | undefined, onStart: (answer: Started) => void): void {
    const { workerFile, report, ...settings } = this.options
    // Imported plainly, the worker would be bundled into the pages by Next.
    const threads = process.getBuiltinModule('node:worker_threads')
    const worker = new threads.Worker(workerFile, { workerData: { ...settings, tape } })
    const bornAt = performance.now()
    let cause = 'it ended without a reason'
    this.worker = worker

    const hear = (message: FromWorker): void => {
      if (message.type === 'report') report(message.line, message.about)
      else if (message.type === 'committed') for (const listener of this.listeners) listener(message.committed)
      else if (message.type === 'access') for (const listener of this.accessListeners) listener()
      else if (message.type === 'answer') this.pending.get(message.id)?.(message.answer)
      else if ('value' in message.answer) {
        if (this.hasRun) report('The engine is running again.', { level: 'info' })
        this.hasRun = true
        this.running = !this.stopped
        onStart(message.answer)
      } else {
        cause = message.answer.failure.message
        onStart(message.answer)
        if (!this.stopped) void worker.terminate()
      }
    }
    worker.on('message', hear).on('error', (error) => {
      cause = messageOf(error)
    })
    worker.on('exit', () => {
      const death = unavailable(`The engine stopped: ${cause}`)
      this.worker = null
      this.running = false
      onStart(death)
      for (const resolve of this.pending.values()) resolve(death)
      this.pending.clear()
      if (this.hasRun && !this.stopped) this.restartSoon(cause, performance.now() - bornAt)
    })
  }

  private restartSoon(cause: string, livedMs: number): void {
    if (livedMs > HEALTHY_MS) this.restartMs = FIRST_RESTART_MS
    this.options.report(`The engine stopped, and starts again from what is stored: ${cause}`, { level: 'error' })
    // The tape's desk is stored by now, and carries on like any other.
    this.restart = setTimeout(() => this.spawn(undefined, () => {}), this.restartMs)
    this.restartMs = Math.min(LAST_RESTART_MS, this.restartMs * 2)
  }
}
