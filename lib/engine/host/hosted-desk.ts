import type { NewRows } from '@/db/queries/commit-desk'
import type { DeskRecord, DeskSnapshot } from '@/db/records'
import { messageOf, TowerError } from '@/lib/core/errors'
import { reasonText } from '@/lib/core/reasons'
import type { Command, CommandResult } from '@/lib/engine/commands'
import { Desk } from '@/lib/engine/desk'
import type { Recorder } from '@/lib/engine/recording/recorder'
import { type Report, withDefaults } from '@/lib/log/report'
import { copyJson } from './copy-json'
import { startRecorder } from './desk-recording'
import type { Gateway } from './gateway/gateway'
import { openGateway } from './gateway/open-gateway'
import { Journal } from './journal'
import { DeskMeter } from './meters/desk-meter'
import { OrderLog } from './order-log'
import { type Seating, seatedOf, seatingOf } from './own-seating'
import type { Saved } from './own-shelf'
import { DemoSource } from './sources/demo-source'
import { startLiveSource } from './sources/live-source'
import type { Driven, Source } from './sources/source'
import { TapeSource } from './sources/tape-source'
import type { DeskStart, Surroundings } from './surroundings'

/** Changes are gathered this long into one transaction, unless someone is waiting for them. */
const BATCH_MS = 100
/** A page shows a fill only once it is stored. */
const FILL_BATCH_MS = 20
/** Marks, counts and a tape's cursor move without a change, and are stored this often. */
const CHECKPOINT_MS = 2000
/** A tape waits at this many unstored changes. Other desks' commands queue behind its commit, so that stays small. */
const LARGEST_BACKLOG = 300

/** A desk with what it needs to run for real: a source of events, a journal, and a fence around its faults. */
export class HostedDesk {
  record: DeskRecord
  desk: Desk
  readonly journal: Journal
  readonly meter: DeskMeter
  source: Source | null = null
  /** A real desk's, by venue, while it runs. */
  readonly gateways = new Map<string, Gateway>()
  recorder: Recorder | null = null
  /** Set while a real desk that was stopped waits for its cancels. */
  stopping: Promise<void> | null = null
  private readonly report: Report
  private readonly orderLog: OrderLog
  /** Why this process only keeps the desk. Null when it can run it. */
  readonly hindrance: string | null
  /** Aborted once another process has the desk. */
  readonly lost = new AbortController()
  private sealedAt = 0
  private storageUp = true
  /** A version of the config that a user's new code forced, until it is sealed. */
  private fitted: NewRows['configs'] = []

  constructor(
    start: DeskStart,
    private readonly host: Surroundings,
  ) {
    this.record = start.record
    this.report = withDefaults(host.events.report, { desk: start.record.id })
    this.hindrance = start.hindrance ?? null
    this.desk = this.build(start)
    this.meter = new DeskMeter(start.record, this)
    this.orderLog = new OrderLog(start.record.execution, this.report)
    const snapshot = { ...start, checkpoint: start.checkpoint ?? this.snapshot().checkpoint }
    const lease = { ...host.leases.terms, token: start.token ?? 1 }
    this.journal = new Journal(host.store, snapshot, start.lastCommit ?? null, lease, {
      committed: (commit, before, tookMs) => {
        this.meter.committed(commit.checkpoint.memory.lastIds.order, tookMs)
        this.orderLog.committed(commit.changes)
        host.noteCommit(commit, before)
      },
      rejected: (cause) => this.fail(new Error(`the database refused its records: ${cause}`)),
      shed: (rows) =>
        this.report('The database is still away, so old refusals and chart points are thinned.', { rows }),
      superseded: () => host.lose(this),
    })
  }

  /** Why its clock stands still, or null while it runs. */
  get idle(): string | null {
    const { archived, fault, origin } = this.record
    if (archived) return 'it is archived'
    if (fault) return 'a fault stopped it'
    if (this.hindrance || this.lost.signal.aborted) return 'no process runs it'
    return origin.data === 'tape' && (origin.finished || origin.error) ? 'its tape has ended' : null
  }

  get canStore(): boolean {
    return this.host.store.up && !this.journal.failing && !this.lost.signal.aborted
  }

  get ready(): Promise<void> | undefined {
    return this.source?.ready
  }

  start(): void {
    if (this.stopping) void this.stopping.then(() => this.start())
    if (this.source || this.idle || this.stopping) return
    this.guard(() => {
      this.openRecorder(Date.now(), true)
      this.source = this.openSource()
      this.source.tick()
      for (const real of this.desk.real?.all ?? [])
        this.gateways.set(real.account.venue, openGateway(this, real, this.host))
    })
  }

  /** Starts a demo desk in the past, and trades up to the present. */
  async startFrom(t: number, signal: AbortSignal): Promise<void> {
    const { origin } = this.record
    if (origin.data !== 'demo') throw new TypeError('Only a simulated exchange has a past to trade')
    this.openRecorder(t, true)
    const source = new DemoSource(this.driven(), origin, t)
    this.source = source
    await source.fastForward(signal)
    this.meter.skip()
  }

  /** Ends its open orders and lets go of its feed. `start` carries on from there. */
  async stop(): Promise<void> {
    if (!this.source) return
    if (!this.idle) this.guard(() => this.desk.finish('EXEC_SHUTDOWN'))
    const stopped = this.release(true)
    const rest = (): void => {
      this.seal()
      this.gateways.clear()
      Object.assign(this, { desk: this.build(this.journal.latest), stopping: null })
    }
    const waits = [...this.gateways.values()].map((gateway) => gateway.drain())
    if (waits.length > 0) this.stopping = Promise.all(waits).then(rest)
    else rest()
    await Promise.all([stopped, this.stopping])
  }

  /** For a desk that is another process's now. Nothing more is sent, not even a cancel. */
  letGo(): void {
    this.lost.abort()
    for (const gateway of this.gateways.values()) gateway.letGo()
    this.gateways.clear()
    void this.release(false)
  }

  tick(): void {
    this.guard(() => {
      this.catchUp()
      const { roster, ledger, orders } = this.desk
      const due = seatedOf(this.host.own.entries, [...ledger.positions, ...orders.open])
      if (due.length !== roster.sources.length || due.some(({ source }) => !roster.sources.includes(source)))
        this.seatOwn()
      const age = performance.now() - this.sealedAt
      const moved = this.desk.now !== this.journal.latest.checkpoint.now && !this.idle
      if (this.unsealed ? age >= this.batchMs : moved && age >= CHECKPOINT_MS) this.seal()
    })
    for (const gateway of this.gateways.values()) gateway.work()
    this.recorder?.tend()
    this.meter.tend()
    this.orderLog.tend()
    if (this.host.store.up) void this.journal.flush()
  }

  /** Takes effect at once. The caller seals it, with any rows of its own, before it yields. */
  command(command: Command): CommandResult {
    this.guard(() => this.catchUp())
    try {
      return this.desk.command(command)
    } catch (error) {
      if (error instanceof TowerError) throw error
      this.fail(error)
      throw new TowerError('conflict', 'DESK_FAULT', `A fault stopped the desk: ${messageOf(error)}`)
    }
  }

  /** Brings the desk level with the users' strategies as they are now. */
  seatOwn(saved?: Saved): void {
    this.guard(() => {
      const { desk } = this
      const standing = { config: desk.config, checkpoint: desk.checkpoint(), isReal: desk.real !== null }
      const seating = seatingOf(this.host.own.entries, { ...standing, created: saved?.isNew ? saved.id : undefined })
      desk.command({ type: 'own-strategies', sources: seating.sources, config: seating.config, saved: saved?.id })
      this.noteFitting(seating, saved?.actor)
      this.seal()
    })
  }

  amend(change: Partial<DeskRecord>): void {
    this.record = { ...this.record, ...change }
  }

  setRecording(recording: boolean): void {
    if (recording === this.record.recording) return
    this.amend({ recording })
    void this.recorder?.stop(false)
    this.recorder = null
    if (this.source) this.openRecorder(this.desk.now, false)
  }

  /** Hands the journal what has changed, with the state that it led to. A fault goes back to the last such point. */
  seal(rows: Partial<Omit<NewRows, 'changes'>> = {}): void {
    const configs = [...this.fitted, ...(rows.configs ?? [])]
    this.fitted = []
    this.meter.notice()
    this.journal.append(this.snapshot(), { ...rows, configs, changes: this.desk.takeChanges() })
    this.sealedAt = performance.now()
  }

  /** Stores everything up to this moment. False when that failed. */
  flush(): Promise<boolean> {
    if (this.unsealed) this.guard(() => this.seal())
    return this.journal.flush()
  }

  private get batchMs(): number {
    const hasFilled = this.desk.journal.lastIds.fill > this.journal.latest.checkpoint.memory.lastIds.fill
    return hasFilled && this.record.origin.data !== 'tape' ? FILL_BATCH_MS : BATCH_MS
  }

  private get unsealed(): boolean {
    return this.desk.hasChanges || this.fitted.length > 0 || this.record !== this.journal.latest.record
  }

  private snapshot(): DeskSnapshot {
    return { record: this.record, config: this.desk.config, checkpoint: copyJson(this.desk.checkpoint()) }
  }

  private noteFitting({ config, note }: Seating, actor = 'tower'): void {
    if (note) this.fitted = [...this.fitted, { config, at: Date.now(), actor, note }]
  }

  private build({ record, config, checkpoint }: DeskStart): Desk {
    const { entries, sandboxes } = this.host.own
    const isReal = record.execution === 'real'
    const seating = seatingOf(entries, { config, checkpoint, isReal })
    Object.assign(this, { storageUp: true, fitted: [] })
    this.noteFitting(seating)
    return new Desk({
      config: seating.config,
      // Even on a tape desk, since it shares its thread with desks that cannot wait.
      own: { sources: seating.sources, strategyOf: (source) => sandboxes.strategyOf(source, { timed: true }) },
      cashStart: record.cashStart,
      latencyMs: record.latencyMs,
      checkpoint: structuredClone(checkpoint),
      // A slow moment of this machine must not change what the built-in strategies do on a tape.
      stopwatch: record.origin.data === 'tape' ? undefined : () => performance.now(),
      resync: (market) => this.source?.resync(market),
      real: isReal
        ? {
            accounts: record.accounts,
            work: (venue) => {
              // A desk that is being built asks too, for the cancels of the orders that it has found open.
              if (this.gateways.size > 0) this.meter.notice()
              this.gateways.get(venue)?.work()
            },
            raise: ({ code, detail }) => this.report(`Desk ${record.id}: ${reasonText(code)} ${detail}`, { code }),
          }
        : undefined,
    })
  }

  private driven(): Driven {
    const { desk } = this
    return {
      desk,
      apply: (event) => this.meter.apply(desk, event),
      // A source that was let go holds a desk that was replaced.
      guard: (step) => (desk === this.desk ? this.guard(step) : undefined),
      hasRoom: () => this.canStore && this.journal.backlog < LARGEST_BACKLOG,
      moveTape: (moved) => this.amend({ origin: moved }),
    }
  }

  private openSource(): Source {
    const { origin } = this.record
    const driven = this.driven()
    if (origin.data === 'demo') return new DemoSource(driven, origin, Math.max(Date.now(), this.desk.now))
    return origin.data === 'live' ? startLiveSource(driven, origin) : new TapeSource(driven, origin)
  }

  private catchUp(): void {
    if (!this.source) return
    if (this.record.origin.data !== 'tape' && this.storageUp !== this.canStore) {
      this.storageUp = this.canStore
      this.desk.command({ type: 'storage', up: this.storageUp })
    }
    this.source.tick()
  }

  /** Runs a step. If it throws, the desk is stopped with a fault. */
  guard(step: () => void): void {
    try {
      step()
    } catch (error) {
      this.fail(error)
    }
  }

  /** A desk that threw may be half way through a change, so it goes back to its last whole state. */
  fail(error: unknown): void {
    const again = this.record.fault !== null
    const fault = this.record.fault ?? messageOf(error)
    void this.release(false)
    for (const gateway of this.gateways.values()) gateway.abandon()
    this.gateways.clear()
    this.record = { ...this.journal.latest.record, fault }
    this.desk = this.build(this.journal.latest)
    if (again) {
      // Not even the fault could be stored. Trying for ever would not change that.
      this.desk.takeChanges()
      this.journal.latest = { ...this.journal.latest, record: this.record }
      return
    }
    this.report(`A fault stopped desk ${this.record.id}: ${error instanceof Error ? error.stack : error}`, {
      level: 'error',
    })
    this.seal()
  }

  private openRecorder(t: number, atStart: boolean): void {
    this.recorder = startRecorder(this, this.host.recordings, { t, atStart, report: this.report })
  }

  private async release(isOrderly: boolean): Promise<void> {
    const { source, recorder } = this
    Object.assign(this, { source: null, recorder: null })
    await Promise.all([source?.stop(), recorder?.stop(isOrderly)])
  }
}
