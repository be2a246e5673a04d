import { randomUUID } from 'node:crypto'
import { type Commit, commitDesk, type NewRows } from '@/db/queries/commit-desk'
import type { DeskSnapshot, OrderRequest } from '@/db/records'
import { shed } from './shed'
import { type Lane, RowsRejected, type Store } from './store'

interface JournalEvents {
  committed(commit: Commit, before: DeskSnapshot, tookMs: number): void
  /** What was not stored is gone, and `latest` is back at `stored`. */
  rejected(cause: string): void
  /** Another process has the desk, or has written to it. */
  superseded(): void
  /** The database has been away for so long that this many rows were given up. */
  shed(rows: number): void
}

/** While the database is away. It bounds the memory held, and the commit that must then go through at once. */
const MOST_WAITING = 10_000

const noRows = (): NewRows => ({ changes: [], configs: [], requests: [] })

/** Carries one desk's rows to the database in order. While the database is away they wait here. */
export class Journal {
  /** Its commits go through this, and so must a read that has to come between two of them. */
  readonly lane: Lane
  /** The desk as the database has it, and as it will once all that waits is written. */
  stored: DeskSnapshot
  latest: DeskSnapshot
  /** The last write failed. Connecting again is no proof that the next one will not: the disk may be full. */
  failing = false
  /** How many rows were given up in long outages. */
  shed = 0
  private shedAt = MOST_WAITING
  private waiting: NewRows | null = null
  /** Repeated unchanged until its fate is known, since it may have landed although its answer was lost. */
  private sending: Commit | null = null
  private appends = 0
  private sentAppends = 0
  private storedAppends = 0
  private writing: Promise<boolean> | null = null

  constructor(
    private readonly store: Store,
    snapshot: DeskSnapshot,
    private lastCommit: string | null,
    private readonly lease: Commit['lease'],
    private readonly events: JournalEvents,
  ) {
    this.lane = snapshot.record.execution === 'real' ? store.orders : store
    this.stored = snapshot
    this.latest = snapshot
  }

  get backlog(): number {
    return (this.waiting?.changes.length ?? 0) + (this.sending?.changes.length ?? 0)
  }

  /** `snapshot` is the state that `rows` led to. Neither may change afterwards. */
  append(snapshot: DeskSnapshot, rows: Partial<NewRows>): void {
    this.appends++
    this.latest = snapshot
    this.waiting ??= noRows()
    for (const change of rows.changes ?? []) this.waiting.changes.push(change)
    this.waiting.configs.push(...(rows.configs ?? []))
    this.waiting.requests.push(...(rows.requests ?? []))
    if (this.failing || !this.store.up) this.bound(this.waiting)
  }

  findUnstored(key: string): OrderRequest | undefined {
    return [this.sending, this.waiting].flatMap((rows) => rows?.requests ?? []).find((request) => request.key === key)
  }

  /** Writes all that has been appended so far. False when that failed. */
  async flush(): Promise<boolean> {
    const wanted = this.appends
    while (this.storedAppends < wanted) {
      this.writing ??= this.writeNext().finally(() => {
        this.writing = null
      })
      if (!(await this.writing)) return false
    }
    return true
  }

  private bound(waiting: NewRows): void {
    if (waiting.changes.length < this.shedAt) return
    const known = [this.stored, this.sending].flatMap((snapshot) => snapshot?.checkpoint.memory.markets ?? [])
    const changes = shed(waiting.changes, new Set(known.map(({ market }) => market.id)))
    const rows = waiting.changes.length - changes.length
    this.waiting = { ...waiting, changes }
    // What may not be given up must not be gone through again at every append.
    this.shedAt = Math.max(MOST_WAITING, changes.length + MOST_WAITING / 2)
    this.shed += rows
    if (rows > 0) this.events.shed(rows)
  }

  private async writeNext(): Promise<boolean> {
    if (!this.sending && this.waiting) {
      this.sending = { id: randomUUID(), base: this.lastCommit, lease: this.lease, ...this.latest, ...this.waiting }
      this.sentAppends = this.appends
      this.shedAt = MOST_WAITING
      this.waiting = null
    }
    const commit = this.sending
    if (!commit) return false
    const startedAt = performance.now()
    try {
      if ((await this.lane.run((db) => commitDesk(db, commit, this.stored))) === 'superseded') {
        this.failing = true
        this.events.superseded()
        return false
      }
    } catch (error) {
      if (error instanceof RowsRejected) this.discard(commit, error.message)
      else this.failing = true
      return false
    }
    this.failing = false
    this.sending = null
    this.lastCommit = commit.id
    this.storedAppends = this.sentAppends
    const before = this.stored
    this.stored = { record: commit.record, config: commit.config, checkpoint: commit.checkpoint }
    this.events.committed(commit, before, performance.now() - startedAt)
    return true
  }

  private discard({ base, configs }: Commit, cause: string): void {
    this.failing = false
    this.sending = null
    // A desk is never stored without its first config.
    this.waiting = base === null && !this.latest.record.fault ? { ...noRows(), configs: configs.slice(0, 1) } : null
    this.storedAppends = this.appends
    this.latest = this.stored
    this.events.rejected(cause)
  }
}
