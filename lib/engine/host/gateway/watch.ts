import { expectationOf } from '@/lib/engine/real/expectation'
import type { Topic } from '@/lib/engine/real/real-account'
import { type Problem, VenueError } from '@/lib/venues/trading'
import type { Link } from './link'
import type { LookUp } from './look-up'
import { backoff } from './pace'

/** One failed request is routine. This many in a row stop entries. */
const FAILURES_BEFORE_STOP = 3

/** Keeps a desk's picture of its account true: orders by look-up, holdings by statement, and what bars it from trading. */
export class Watch {
  private streamIsUp = false
  private readonly failures = new Map<Topic, number>()
  private restrictionDue = 0
  private statementDue = 0
  private restrictionKnown = false
  /** The first statement waits until the stream is up or has failed, so that no entry comes before either. */
  private streamHasSpoken = false
  private stated = new Set<string>()
  /** Counts the gaps in the news, and the requests to compare. A round that began before the latest proves nothing. */
  private asked = 0

  constructor(
    private readonly link: Link,
    private readonly lookUp: LookUp,
  ) {}

  streamChanged(problem: string | null): void {
    this.streamIsUp = problem === null
    this.streamHasSpoken = true
    if (this.streamIsUp) this.reconcileSoon()
    this.link.tell({
      kind: 'problem',
      topic: 'stream',
      problem: problem === null ? null : { code: 'RISK_VENUE_DOWN', detail: problem },
    })
  }

  reconcileSoon(): void {
    this.asked++
    this.statementDue = 0
  }

  /** What a check or a refused order has shown, which the next check will confirm or clear. */
  restricted(problem: Problem | null): void {
    const { pace, tell } = this.link
    const isBrief = problem?.code === 'SEC_CREDENTIALS' || problem?.code === 'EXEC_TRADING_PAUSED'
    this.restrictionDue = performance.now() + (isBrief ? pace.recheckMs : pace.restrictionMs)
    tell({ kind: 'problem', topic: 'restriction', problem })
  }

  /** Each gives the pause before it should run again. */
  async watchOrders(): Promise<number> {
    const { lookUpMs } = this.link.pace
    return this.lookUp.isDue(this.streamIsUp)
      ? Math.max(lookUpMs, await this.attempt('venue', () => this.lookUp.run()))
      : lookUpMs
  }

  /** Without it, the venue cancels our orders now or fails to when the tower dies. The next beat may still be in time. */
  async keepBeating(): Promise<number> {
    const { adapter, pace, desk, real, mayBeat } = this.link
    // An account has one chain of beats, which may still be that of the tower that was backed up.
    if (desk.risk.memory.stateReason === 'RISK_RESTORED' && !real.hasOpenOrders) return pace.heartbeatMs
    if (!mayBeat()) return pace.retryMs
    const failed = await this.attempt('heartbeat', async () => adapter.heartbeat?.())
    return failed ? pace.retryMs * 2 : pace.heartbeatMs
  }

  async watchAccount(): Promise<number> {
    const { real, pace } = this.link
    const now = performance.now()
    let wait = 0
    if (now >= this.restrictionDue) wait = await this.attempt('restriction', () => this.checkRestriction())
    // Holdings in a new market must be known before ours are mixed with them.
    const hasNewMarket = real.markets.some(({ id }) => !this.stated.has(id))
    if (this.restrictionKnown && this.streamHasSpoken && (now >= this.statementDue || hasNewMarket)) {
      const { asked } = this
      const lookUpWait = await this.attempt('venue', () => this.lookUp.run())
      wait = Math.max(wait, lookUpWait || (await this.attempt('statement', () => this.reconcile(asked))))
    }
    return Math.max(wait, pace.lookUpMs)
  }

  private async checkRestriction(): Promise<void> {
    const problem = await this.link.adapter.restriction()
    this.restrictionKnown = true
    this.failures.delete('restriction')
    this.restricted(problem)
  }

  private async reconcile(asked: number): Promise<void> {
    const { adapter, desk, real, pace, tell } = this.link
    const { markets, account } = real
    const before = expectationOf(desk, account.venue)
    const statement = await adapter.statement(markets)
    if (asked !== this.asked) return
    tell({ kind: 'statement', before, statement })
    this.stated = new Set(markets.map(({ id }) => id))
    this.statementDue =
      performance.now() + (real.reconciliation.suspects.length > 0 ? pace.recheckMs : pace.reconcileMs)
  }

  /** Gives 0 for a success, and otherwise how long to wait. */
  private async attempt(topic: Topic, work: () => Promise<void>): Promise<number> {
    const { pace, tell } = this.link
    try {
      await work()
      if (this.failures.delete(topic)) tell({ kind: 'problem', topic, problem: null })
      return 0
    } catch (error) {
      if (!(error instanceof VenueError)) throw error
      const count = (this.failures.get(topic) ?? 0) + 1
      this.failures.set(topic, count)
      if (count >= FAILURES_BEFORE_STOP) tell({ kind: 'problem', topic, problem: error })
      return Math.max(error.retryAfterMs, backoff(pace, Math.min(count - 1, 4)))
    }
  }
}
