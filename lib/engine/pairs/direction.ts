import { oppositeSide } from '@/lib/core/book'
import type { Intent } from '@/lib/core/intent'
import type { Outcome, Side } from '@/lib/core/market'
import { hedgeOf } from '@/lib/core/pair'
import type { ReasonCode } from '@/lib/core/reasons'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { takerBuy } from '@/lib/strategies/intents'
import type { Depth, Take } from './depth'
import type { Both } from './spread'

const BP = 10_000
/** Deeper levels are too far from the best to matter. */
const DEEPEST_LEVEL = 50

export interface PairedMarkets {
  readonly markets: Both<TrackedMarket>
  readonly inverted: boolean
}

/** One outcome of one market. */
export interface Place {
  readonly tracked: TrackedMarket
  readonly outcome: Outcome
}

/** The two legs that buy `outcome` in the pair's first market. */
export function directionOf({ markets: [a, b], inverted }: PairedMarkets, outcome: Outcome): Both<Place> {
  return [
    { tracked: a, outcome },
    { tracked: b, outcome: hedgeOf(outcome, inverted) },
  ]
}

export function depthAt({ tracked: { market, book }, outcome }: Place, side: Side): Depth {
  const levels = book.levels(outcome, oppositeSide(side), DEEPEST_LEVEL)
  return { market, outcome, side, offers: levels.map(({ price, size }) => ({ price, shares: size })) }
}

export function strikeOf(tracked: TrackedMarket, now: number): { strike: number | null; strikeEstimated: boolean } {
  const named = tracked.market.rules?.strike
  if (named !== undefined) return { strike: named, strikeEstimated: false }
  const { strike, strikeEstimated } = tracked.signalsAt(now)
  return { strike, strikeEstimated }
}

/** The leg that needs a high price has the higher strike by this much, so between the two neither pays. */
export function strikeGapBp([a, b]: Both<Place>, now: number): number | null {
  if (a.outcome === b.outcome) return null
  const [above, below] = (a.outcome === 0 ? [a, b] : [b, a]).map(({ tracked }) => strikeOf(tracked, now).strike)
  return above && below ? ((above - below) / Math.abs(below)) * BP : null
}

/** Why a strategy would not trade on this book now, or null. */
export function whyUntradable(tracked: TrackedMarket, { now, limits }: Pick<Floor, 'now' | 'limits'>): string | null {
  const stale = tracked.whyStale(now, limits)
  if (stale) return stale
  return tracked.book.isCrossed(0) || tracked.book.isCrossed(1) ? 'The order book is crossed.' : null
}

/** A taker's order for one leg. Not every venue has an all-or-nothing order with a limit. */
export function intentFor({ market, outcome, side }: Depth, { limit, shares }: Take, reason: ReasonCode): Intent {
  const purpose = reason === 'STRAT_PAIR_ENTRY' ? 'entry' : 'exit'
  return { ...takerBuy(market, 'FAK', { outcome, price: limit, shares, confidence: 1, reason }), side, purpose }
}
