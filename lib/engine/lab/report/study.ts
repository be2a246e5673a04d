import type { DeskEvent } from '@/lib/core/events'
import { sum, toCash, toDecimal } from '@/lib/core/money'
import { totalOf } from '@/lib/core/numbers'
import { backtestWarnings } from '@/lib/engine/backtest/warnings'
import type { Desk } from '@/lib/engine/desk'
import { confidenceIn, OF_MARKETS } from '@/lib/engine/lab/confidence'
import type { Playable } from '@/lib/feeds/tape/read-tape'
import type { ReportView } from '@/lib/views/lab'
import { viewReason } from '@/lib/views/record-views'
import { EquityCurve } from './equity-curve'
import { Exposure } from './exposure'
import { MarketLogs } from './market-logs'
import { Markouts } from './markouts'
import { Tally } from './tally'

/** Drives one desk, and watches it closely enough for a report. Watching changes nothing that it does. */
export class Study {
  readonly markets: MarketLogs
  readonly tally: Tally
  private readonly markouts: Markouts
  private readonly curve = new EquityCurve()
  private readonly exposure = new Exposure()
  private from: number | null = null

  constructor(private readonly desk: Desk) {
    this.markets = new MarketLogs(desk)
    this.tally = new Tally(desk)
    this.markouts = new Markouts(desk.data)
  }

  apply(event: DeskEvent): void {
    const { desk } = this
    this.from ??= event.t
    desk.advance(event.t)
    this.exposure.passTo(event.t)
    this.collect()
    this.markouts.before(event.t)
    desk.apply(event)
    this.collect()
  }

  finish(): void {
    this.desk.finish('EXEC_TAPE_ENDED')
    this.collect()
  }

  /** Once every market has been taken from `markets`. */
  report(tapes: readonly Playable[]): Omit<ReportView, 'latency'> {
    const { desk, tally, markets } = this
    const results = tally.resultsOf()
    const beforeFees = toCash(results.pnl) + toCash(results.fees)
    return {
      from: this.from ?? 0,
      to: desk.now,
      events: totalOf(tapes, (tape) => tape.lines),
      markets: { seen: markets.seen, traded: markets.pnls.length },
      ...results,
      pnlBeforeFees: toDecimal(beforeFees),
      returnPercent: (100 * toCash(results.pnl)) / desk.cashStart,
      returnBeforeFeesPercent: (100 * beforeFees) / desk.cashStart,
      winRatePercent: results.trades > 0 ? (100 * results.wins) / results.trades : null,
      profitFactor: tally.profitFactor,
      ...this.curve.view,
      exposure: this.exposure.view,
      confidence: confidenceIn(markets.pnls, markets.seen, OF_MARKETS),
      strategies: tally.strategies.map((strategy) => ({ strategy, ...tally.resultsOf([strategy]) })),
      markouts: this.markouts.view,
      refusals: [...desk.journal.rejections]
        .map(([code, count]) => ({ ...viewReason(code), count }))
        .sort((a, b) => b.count - a.count),
      warnings: backtestWarnings(desk, tapes, tally.hasMakerFills),
    }
  }

  private collect(): void {
    if (!this.desk.hasChanges) return
    for (const change of this.desk.takeChanges()) {
      this.markets.take(change)
      this.tally.take(change)
      if (change.kind === 'fill') this.markouts.add(change.fill)
      else if (change.kind === 'equity') this.curve.add(change.point)
    }
    this.exposure.set(sum(this.desk.ledger.positions, ({ cost }) => cost))
  }
}
