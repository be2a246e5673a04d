import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises'
import type { TapeOrigin } from '@/db/records'
import { messageOf, TowerError } from '@/lib/core/errors'
import type { DeskEvent } from '@/lib/core/events'
import { openTape } from '@/lib/feeds/tape/read-tape'
import type { Driven, Source } from './source'

/** How long a replay keeps the thread before other desks and commands get their turn. */
const TURN_MS = 5
const PAUSE_MS = 20

export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256')
  for await (const chunk of createReadStream(path)) hash.update(chunk)
  return hash.digest('hex')
}

/**
 * Replays a tape from its cursor. When the database is away or behind, the tape waits, and its clock with it,
 * so the fills are always those of a backtest.
 */
export class TapeSource implements Source {
  private markReady = (): void => {}
  readonly ready = new Promise<void>((resolve) => {
    this.markReady = resolve
  })
  private stopped = false
  /** A moment on the wall clock, and the tape's time then. */
  private anchor: { wall: number; tape: number } | null = null
  private readonly played: Promise<void>

  constructor(
    private readonly driven: Driven,
    private origin: TapeOrigin,
  ) {
    this.played = this.play()
      .catch((error) => this.end({ error: messageOf(error) }))
      .finally(this.markReady)
  }

  tick(): void {
    // A tape keeps its own time.
  }

  resync(): void {
    // There is nobody to ask. The tape's next snapshot mends the book.
  }

  stop(): Promise<void> {
    this.stopped = true
    return this.played
  }

  private async play(): Promise<void> {
    const { path, digest, cursor } = this.origin
    const tape = await openTape(path)
    try {
      if (cursor > 0 && (await digestOf(path)) !== digest) {
        throw new TowerError('conflict', 'TAPE_CHANGED', `${path} has changed since this desk began to replay it.`)
      }
      let read = 0
      for await (const batch of tape.batches()) {
        const seen = batch.slice(0, Math.max(0, cursor - read))
        read += batch.length
        this.driven.guard(() => {
          for (const event of seen) this.driven.desk.observe(event)
        })
        await this.playBatch(batch, seen.length, tape.progress)
        if (this.stopped) return
        await breathe()
      }
      this.end({ finished: true, progress: 1, warnings: tape.warnings() })
    } finally {
      tape.close()
    }
  }

  private async playBatch(batch: readonly DeskEvent[], first: number, progressAtEnd: number): Promise<void> {
    const progressAtStart = this.origin.progress
    let next = first
    while (next < batch.length && !this.stopped) {
      if (!this.driven.hasRoom()) {
        this.anchor = null
        await sleep(PAUSE_MS)
        continue
      }
      const from = next
      this.driven.guard(() => {
        next = this.takeTurn(batch, from)
        const progress = progressAtStart + (Math.max(0, progressAtEnd - progressAtStart) * next) / batch.length
        this.move({ cursor: this.origin.cursor + next - from, progress })
      })
      const upcoming = batch[next]
      const waits = upcoming !== undefined && upcoming.t > this.dueTime(upcoming)
      if (waits || !upcoming) this.markReady()
      if (upcoming) await (waits ? sleep(PAUSE_MS) : breathe())
    }
  }

  /** Applies the events that are due, and gives the index of the first that is left. */
  private takeTurn(batch: readonly DeskEvent[], from: number): number {
    const { desk } = this.driven
    const turnEnds = performance.now() + TURN_MS
    let index = from
    for (let event = batch[index]; event; event = batch[++index]) {
      const due = this.dueTime(event)
      if (event.t > due) desk.advance(due)
      if (event.t > due || performance.now() > turnEnds) break
      this.driven.apply(event)
    }
    return index
  }

  private dueTime(upcoming: DeskEvent): number {
    const { speed, cursor } = this.origin
    if (speed === 0) return Number.POSITIVE_INFINITY
    this.anchor ??= { wall: performance.now(), tape: cursor === 0 ? upcoming.t : this.driven.desk.now }
    return this.anchor.tape + Math.floor((performance.now() - this.anchor.wall) * speed)
  }

  private move(change: Partial<TapeOrigin>): void {
    this.origin = { ...this.origin, ...change }
    this.driven.moveTape(this.origin)
  }

  private end(change: Partial<TapeOrigin>): void {
    this.driven.guard(() => {
      this.driven.desk.finish('EXEC_TAPE_ENDED')
      this.move(change)
    })
  }
}
