import { Histogram, Registry } from 'prom-client'
import type { DeskRecord } from '@/db/records'
import type { DeskEvent } from '@/lib/core/events'
import { VENUES } from '@/lib/core/venues'
import type { Desk } from '@/lib/engine/desk'
import { LATENCY_STEPS, LATENCY_TOTALS, type LatencyStep, type LatencyView } from '@/lib/views/latency'
import { BUCKETS, Durations, type Families, WINDOW } from './durations'

const PAPER_STEPS: readonly LatencyStep[] = ['decided', 'committed']
/** Past every adapter's timeout. */
const LONGEST_ANSWER_MS = 60_000

/** When one order reached each step. It has no `frame` if a person or the clock caused it. */
type Passage = Partial<Record<LatencyStep | 'frame', number>>

/**
 * Times a desk from outside, since it may read no clock. On the way to an order this only reads the clock and notes
 * the time. The sums are done in `tend`.
 */
export class DeskMeter {
  readonly frames = { spot: 0, reference: 0, funding: 0, other: 0 }
  readonly bookFrames = new Map<string, { count: number }>(VENUES.map((venue) => [venue, { count: 0 }]))
  private readonly since = Date.now()
  private readonly registry = new Registry()
  private readonly isReal: boolean
  private readonly steps: ReadonlyMap<LatencyStep, Durations>
  private readonly totals: ReadonlyMap<(typeof LATENCY_TOTALS)[number], Durations>
  private readonly commitTimes: Histogram.Internal<string>
  private readonly passages = new Map<number, Passage>()
  private commits: number[] = []
  private frameAt: number | undefined
  private lastOrder: number

  constructor(
    { id: desk, execution }: Pick<DeskRecord, 'id' | 'execution'>,
    private readonly hosted: { readonly desk: Desk },
    private readonly clock: () => number = () => performance.now(),
  ) {
    const histogram = (name: string, help: string, ...more: string[]): Histogram =>
      new Histogram({
        name,
        help,
        labelNames: ['desk', 'execution', ...more],
        buckets: BUCKETS,
        registers: [this.registry],
      })
    const byStep = <Step extends string>(steps: readonly Step[], name: string, help: string): Map<Step, Durations> => {
      const all = histogram(name, help, 'step')
      for (const step of steps) all.zero({ desk, execution, step })
      return new Map(steps.map((step) => [step, new Durations(all.labels({ desk, execution, step }))]))
    }
    this.isReal = execution === 'real'
    this.lastOrder = hosted.desk.journal.lastIds.order
    this.steps = byStep(
      this.isReal ? LATENCY_STEPS : PAPER_STEPS,
      'oddstower_order_step_seconds',
      'Time for an order to reach a step from the one before.',
    )
    this.totals = byStep(
      this.isReal ? LATENCY_TOTALS : [],
      'oddstower_order_latency_seconds',
      'Time for a real order to reach a step from the frame that caused it.',
    )
    const commitHelp = 'Time to store a commit, with its wait for the connection.'
    this.commitTimes = histogram('oddstower_commit_seconds', commitHelp).labels({ desk, execution })
  }

  /** Gives the desk an event. */
  apply(desk: Desk, event: DeskEvent): void {
    if (this.count(event)) this.time(desk, event)
    else desk.apply(event)
  }

  /** Marks as decided the orders that the desk has made since the last look. */
  notice(): void {
    const last = this.hosted.desk.journal.lastIds.order
    if (last === this.lastOrder) return
    const passage = { frame: this.frameAt, decided: this.clock() }
    for (let order = this.lastOrder + 1; order <= last; order++)
      if (this.passages.size < WINDOW) this.passages.set(order, { ...passage })
    this.lastOrder = last
  }

  /** Forgets the orders that were made out of its sight, as in the demo's simulated past. */
  skip(): void {
    this.lastOrder = this.hosted.desk.journal.lastIds.order
    this.passages.clear()
  }

  /** Only the first time counts: a retry is no part of the way there. */
  stamp(order: number, step: LatencyStep): void {
    const passage = this.passages.get(order)
    if (passage) passage[step] ??= this.clock()
  }

  committed(lastOrder: number, tookMs: number): void {
    this.commits.push(tookMs)
    if (this.isReal) return
    for (const order of this.passages.keys()) if (order <= lastOrder) this.stamp(order, 'committed')
  }

  tend(): void {
    this.notice()
    for (const ms of this.commits) this.commitTimes.observe(ms / 1000)
    this.commits = []
    for (const [order, passage] of this.passages) {
      if (!this.isOver(order, passage)) continue
      this.passages.delete(order)
      this.record(passage)
    }
  }

  view({ execution, latencyMs }: Pick<DeskRecord, 'execution' | 'latencyMs'>): LatencyView {
    this.tend()
    const counts = [...Object.values(this.frames), ...[...this.bookFrames.values()].map(({ count }) => count)]
    return {
      execution,
      since: this.since,
      window: WINDOW,
      frames: counts.reduce((total, count) => total + count),
      simulatedMs: this.isReal ? null : latencyMs,
      steps: [...this.steps].map(([step, { figures }]) => ({ step, ...figures })),
      totals: [...this.totals].map(([step, { figures }]) => ({ step, ...figures })),
    }
  }

  histograms(): Promise<Families> {
    this.tend()
    return this.registry.getMetricsAsJSON()
  }

  private time(desk: Desk, event: DeskEvent): void {
    const frameAt = this.clock()
    // What the heartbeat orders on the way to this moment is not the frame's doing.
    desk.advance(event.t)
    this.notice()
    this.frameAt = frameAt
    try {
      desk.apply(event)
      this.notice()
    } finally {
      this.frameAt = undefined
    }
  }

  private count(event: DeskEvent): boolean {
    if (event.type === 'frame') {
      const venue = this.bookFrames.get(event.feed)
      if (venue) venue.count++
      else this.frames.other++
    } else if (event.type === 'spot' || event.type === 'reference' || event.type === 'funding')
      this.frames[event.type]++
    else return false
    return true
  }

  private isOver(order: number, { committed, sent, acknowledged }: Passage): boolean {
    if (!this.isReal) return committed !== undefined
    if (acknowledged !== undefined) return true
    // The stream can end an order before the venue's reply is here.
    const mayBeAnswered = sent !== undefined && this.clock() - sent < LONGEST_ANSWER_MS
    return !mayBeAnswered && (sent !== undefined || !this.hosted.desk.orders.find(order))
  }

  private record(passage: Passage): void {
    let before = passage.frame
    for (const [step, durations] of this.steps) {
      const at = passage[step]
      if (at !== undefined && before !== undefined) durations.add(at - before)
      before = at
    }
    for (const [step, durations] of this.totals) {
      const at = passage[step]
      if (at !== undefined && passage.frame !== undefined) durations.add(at - passage.frame)
    }
  }
}
