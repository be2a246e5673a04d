import { describe, expect, test } from 'vitest'
import { readBacktestOptions } from '@/lib/cli/backtest/options'
import { costOf, proceedsOf, sum, toCash, toPrice, toShares } from '@/lib/core/money'
import { runBacktest } from '@/lib/engine/backtest/run-backtest'
import { TopOfBook } from '@/lib/engine/backtest/top-of-book'
import { openTape } from '@/lib/feeds/tape/read-tape'
import { hasSharedData, sharedTape } from '@/test/support/shared-data'

const backtest = (name: string) => runBacktest(readBacktestOptions([sharedTape(name)], {}))

async function* eventsOf(name: string) {
  for await (const events of (await openTape(sharedTape(name))).batches()) yield* events
}

describe.skipIf(!hasSharedData)('recorded markets', () => {
  test.each([
    ['full-depth', 254_795],
    ['five-levels', 2_101],
    ['books-only', 47_319],
  ])('%s runs to its end with no fault', async (name, events) => {
    const { report, desk } = await backtest(name)
    expect(report).toMatchObject({ events, equityEnd: report.cashEnd })
    expect(desk.data.health.all.filter(({ faults }) => faults > 0)).toEqual([])
  })

  test('the same input gives the same bytes', async () => {
    expect(JSON.stringify((await backtest('five-levels')).report)).toBe(
      JSON.stringify((await backtest('five-levels')).report),
    )
  })

  test('13-hours makes round trips, and its cash follows from its fills and the official winners alone', async () => {
    const { report } = await backtest('13-hours')
    const winners = new Map<string, string | null>()
    for await (const event of eventsOf('13-hours'))
      if (event.type === 'resolved') winners.set(event.market, event.winner)

    // A merged pair pays the dollar that its winning half would have.
    let cash: number = toCash(report.cashStart)
    for (const fill of report.fills) {
      const [shares, price] = [toShares(fill.shares), toPrice(fill.price)]
      const payout = winners.get(fill.market) === fill.outcome ? shares : 0
      cash +=
        (fill.side === 'buy' ? payout - costOf(shares, price) : proceedsOf(shares, price) - payout) - toCash(fill.fee)
    }
    expect(toCash(report.cashEnd)).toBe(cash)
    expect(toCash(report.pnl)).toBe(sum(report.trades, ({ pnl }) => toCash(pnl)))
    expect(toCash(report.fees)).toBe(sum(report.fills, ({ fee }) => toCash(fee)))
    expect(new Set(report.trades.map(({ closedBy }) => closedBy))).toEqual(new Set(['sale', 'merge', 'settlement']))
  })

  test('on full-depth the top is never crossed, and agrees with the venue 99% of the time', async () => {
    const books = new TopOfBook()
    const count = { rows: 0, agreed: 0, crossed: 0 }
    for await (const event of eventsOf('full-depth')) {
      const data = event.type === 'frame' ? (event.data as { price_changes?: Record<string, string>[] }) : {}
      for (const { assetId, bid, ask } of books.apply(event)) {
        if (bid !== null && ask !== null && bid >= ask) count.crossed++
        const stated = data.price_changes?.findLast((change) => change.asset_id === assetId)
        if (!stated) continue
        count.rows++
        if ((bid ?? 0) === toPrice(stated.best_bid ?? '') && (ask ?? 1e6) === toPrice(stated.best_ask ?? ''))
          count.agreed++
      }
    }
    expect(count.crossed).toBe(0)
    expect(count.rows).toBeGreaterThan(400_000)
    expect(count.agreed / count.rows).toBeGreaterThanOrEqual(0.99)
  })
})
