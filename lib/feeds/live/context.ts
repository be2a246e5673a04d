import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@/lib/core/errors'
import type { DeskEvent, FeedRole, FeedState } from '@/lib/core/events'
import { joined } from '@/lib/core/joined'
import type { LiveSettings } from './settings'
import type { Timing } from './timing'

type Unstamped<Event> = Event extends DeskEvent ? Omit<Event, 't'> : never

/** What the parts of a live feed share: the settings, the clock, the way to the desk, and the end. */
export class FeedContext {
  private readonly ending = new AbortController()
  private readonly loops: Promise<void>[] = []
  private readonly reports = new Map<FeedRole, string>()
  private lastT = 0

  constructor(
    readonly settings: LiveSettings,
    readonly timing: Timing,
    private readonly clock: () => number,
    private readonly deliver: (event: DeskEvent) => void,
    private readonly venue?: string,
  ) {
    // Every request in flight listens, and there may be one for each market.
    setMaxListeners(0, this.signal)
  }

  get signal(): AbortSignal {
    return this.ending.signal
  }

  /** For one venue's parts, which can be stopped without the rest. */
  branch(venue: string): FeedContext {
    return new FeedContext(this.settings, this.timing, () => this.now(), this.deliver, venue)
  }

  /** Never goes back, though the machine's clock may. */
  now(): number {
    this.lastT = Math.max(this.lastT, this.clock())
    return this.lastT
  }

  emit(event: Unstamped<DeskEvent>): void {
    if (this.signal.aborted) return
    // With the time first, a recorded frame is read back by the short cut.
    const stamped = joined({ t: 0 }, event)
    stamped.t = this.now()
    this.deliver(stamped)
  }

  /** Tells the desk a feed's state, unless it is what was last told. */
  report(role: FeedRole, source: string, state: FeedState, detail?: string): void {
    if (this.reports.get(role) !== `${source} ${state} ${detail}`) this.repeatReport(role, source, state, detail)
  }

  repeatReport(role: FeedRole, source: string, state: FeedState, detail?: string, polled = false): void {
    this.reports.set(role, `${source} ${state} ${detail}`)
    this.emit({ type: 'feed', role, source, state, detail, ...(polled && { polled }) })
  }

  fault(role: FeedRole, error: unknown): void {
    this.emit({ type: 'fault', role, source: this.venue, detail: messageOf(error) })
  }

  /** Runs `task` again and again. It answers with the pause before its next run, or null to end. */
  repeat(role: FeedRole, task: () => Promise<number | null>): void {
    const loop = async (): Promise<void> => {
      while (!this.signal.aborted) {
        const pause = await task().catch((error: unknown) => {
          this.fault(role, error)
          return this.timing.longestRetryMs
        })
        if (pause === null) return
        await this.pause(pause)
      }
    }
    this.loops.push(loop())
  }

  /** Ends early when the feed does. */
  async pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.signal }).catch(() => undefined)
  }

  /** Gives `instead` when the feed ends first, for work that takes no signal. */
  untilEnd<Value>(work: Promise<Value>, instead: Value): Promise<Value> {
    return new Promise((resolve, reject) => {
      const end = (): void => resolve(instead)
      this.signal.addEventListener('abort', end)
      work.then(resolve, reject).finally(() => this.signal.removeEventListener('abort', end))
    })
  }

  async stop(): Promise<void> {
    this.ending.abort()
    await Promise.all(this.loops)
  }
}
