import { countRefusals, type ReviewedTrade, selectLastTrades } from '@/db/queries/advisor-history'
import type { RefusalCount } from '@/db/queries/retention/decisions'
import { toDecimal } from '@/lib/core/money'
import { totalOf } from '@/lib/core/numbers'
import { HOUR_MS } from '@/lib/core/time'
import { confidenceIn, OF_MARKETS } from '@/lib/engine/lab/confidence'
import { callEngine, readDatabase } from '@/lib/services/engine'
import { ADVISOR_LIMITS, type AdvisorSettings, type ReviewView } from '@/lib/views/advisor'
import { viewReason } from '@/lib/views/record-views'
import { nameOf, type Standing } from './changes'
import { findingsOf } from './findings'

const MOST_ROWS = 60

function groupsOf(trades: readonly ReviewedTrade[], keyOf: (trade: ReviewedTrade) => string): ReviewedTrade[][] {
  const groups = new Map<string, ReviewedTrade[]>()
  for (const trade of trades) groups.get(keyOf(trade))?.push(trade) ?? groups.set(keyOf(trade), [trade])
  return [...groups.values()]
}

const pnlOf = (trades: readonly ReviewedTrade[]): number => totalOf(trades.map(({ pnl }) => pnl))
const worstFirst = (groups: ReviewedTrade[][]): ReviewedTrade[][] => groups.sort((a, b) => pnlOf(a) - pnlOf(b))

function resultsOf(trades: readonly ReviewedTrade[]): Pick<ReviewView, 'trades' | 'wins' | 'pnl' | 'fees'> {
  return {
    trades: trades.length,
    wins: trades.filter(({ pnl }) => pnl > 0).length,
    pnl: toDecimal(pnlOf(trades)),
    fees: toDecimal(totalOf(trades.map(({ fees }) => fees))),
  }
}

/** `trades` are newest first. */
export function reviewOf(
  { trades, refusals, to }: { trades: readonly ReviewedTrade[]; refusals: readonly RefusalCount[]; to: number },
  standing: Standing,
): ReviewView {
  const strategies = worstFirst(groupsOf(trades, ({ strategy }) => strategy)).map((own) => {
    const { strategy } = own[0] as ReviewedTrade
    const byMarket = groupsOf(own, ({ market }) => market).map(pnlOf)
    const confidence = confidenceIn(byMarket, byMarket.length, OF_MARKETS)
    return { strategy, name: nameOf(standing.catalog, strategy), ...resultsOf(own), confidence }
  })
  const exits = worstFirst(groupsOf(trades, ({ strategy, exitReason }) => `${strategy} ${exitReason}`)).map((own) => {
    const { strategy, exitReason } = own[0] as ReviewedTrade
    return { strategy, ...viewReason(exitReason), trades: own.length, pnl: toDecimal(pnlOf(own)) }
  })
  const figures = {
    from: trades.at(-1)?.closedAt ?? null,
    to,
    lastTrade: trades[0]?.id ?? 0,
    ...resultsOf(trades),
    strategies,
    exits: exits.slice(0, MOST_ROWS),
    refusals: refusals
      .slice(0, MOST_ROWS)
      .map(({ strategy, code, count }) => ({ strategy, ...viewReason(code), count })),
  }
  return { ...figures, findings: findingsOf(figures, standing) }
}

/** The trades of the last `hours` on the desk's clock, or the last `trades` if those are more. */
export async function reviewDesk(desk: string, settings: AdvisorSettings, standing: Standing): Promise<ReviewView> {
  const to = await callEngine('getTime', { desk })
  const since = to - settings.hours * HOUR_MS
  const last = await readDatabase((db) => selectLastTrades(db, desk, ADVISOR_LIMITS.trades[1]))
  const trades = last.filter(({ closedAt }, index) => index < settings.trades || closedAt >= since)
  const refusals = await readDatabase((db) =>
    countRefusals(db, desk, Math.min(since, trades.at(-1)?.openedAt ?? since)),
  )
  return reviewOf({ trades, refusals, to }, standing)
}
