import { setImmediate as breathe } from 'node:timers/promises'
import type { DemoOrigin } from '@/db/records'
import { createDemoFeed, type DemoFeed } from '@/lib/feeds/demo/demo-feed'
import type { Driven, Source } from './source'

const SLICE_MS = 10_000
/** A longer pause, such as a laptop's sleep, is skipped: nobody was there to trade it. */
const LONGEST_CATCH_UP_MS = 30_000

export class DemoSource implements Source {
  private feed: DemoFeed
  private isInThePast = false

  constructor(
    private readonly driven: Pick<Driven, 'desk' | 'apply'>,
    private readonly origin: DemoOrigin,
    private reached: number,
  ) {
    this.feed = this.startFeed()
  }

  /** Trades from the starting time up to the present, letting the thread do other work on the way. */
  async fastForward(signal: AbortSignal): Promise<void> {
    this.isInThePast = true
    while (this.reached + SLICE_MS < Date.now()) {
      signal.throwIfAborted()
      this.runUntil(this.reached + SLICE_MS)
      await breathe()
    }
    this.runUntil(Date.now())
    this.isInThePast = false
  }

  tick(): void {
    const now = Date.now()
    if (now - this.reached > LONGEST_CATCH_UP_MS) {
      this.reached = now
      this.feed = this.startFeed()
    }
    if (now >= this.reached) this.runUntil(now)
  }

  resync(market: string): void {
    this.feed.resync(market)
  }

  stop(): Promise<void> {
    return this.feed.stop()
  }

  private startFeed(): DemoFeed {
    const feed = createDemoFeed({ seed: this.origin.seed, from: this.reached, secondVenue: true })
    const { desk, apply } = this.driven
    feed.start({ emit: (event) => (this.isInThePast ? desk.apply(event) : apply(event)), unresolved: desk.markets })
    return feed
  }

  private runUntil(t: number): void {
    this.feed.catchUp(t)
    this.driven.desk.advance(t)
    this.reached = t
  }
}
