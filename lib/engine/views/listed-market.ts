import type { BookView } from '@/lib/core/book'
import { type Market, OUTCOMES } from '@/lib/core/market'
import { SCALE, toFloat } from '@/lib/core/money'
import { NO_CLOSE } from '@/lib/core/no-close'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import type { DepthView, ListedMarket, PrintsView } from '@/lib/views/browse'
import { statusAt, viewLevel } from './market-view'

/** Every level of a book whose tick is a tenth of a cent. */
const MOST_LEVELS = 1000

/** A market that a desk follows, as the Markets page lists it. */
export interface DeskListing {
  readonly definition: Market
  readonly listed: ListedMarket
  /** Dollars that rest in its book. */
  readonly liquidity: number
  readonly stale: string | null
}

/** With no prices. */
export function describeMarket(market: Market, status: ListedMarket['status']): ListedMarket {
  const { venue, id, slug, question, closesAt } = market
  const outcomes = market.outcomes.map(({ name }) => ({ name, price: null }))
  const endsAt = closesAt === NO_CLOSE ? null : closesAt
  return { venue, id, slug, question, label: null, status, winner: null, endsAt, outcomes, volume: null }
}

export function viewListing(tracked: TrackedMarket, floor: Floor): DeskListing {
  const { market, book, prints } = tracked
  const outcomes = OUTCOMES.map((outcome) => {
    const price = book.mid(outcome) ?? book.bid(outcome) ?? book.ask(outcome)
    return { name: market.outcomes[outcome].name, price: price === null ? null : price / SCALE }
  })
  const bids = OUTCOMES.flatMap((outcome) => book.levels(outcome, 'buy', MOST_LEVELS))
  return {
    definition: market,
    listed: { ...describeMarket(market, statusAt(market, floor.now)), outcomes, volume: prints.volume },
    stale: tracked.whyStale(floor.now, floor.limits),
    liquidity: bids.reduce((total, { price, size }) => total + toFloat(price) * toFloat(size), 0),
  }
}

export function viewDepth(book: BookView, names: readonly { name: string }[]): DepthView['outcomes'] {
  return OUTCOMES.map((outcome) => ({
    name: names[outcome]?.name ?? '',
    bids: book.levels(outcome, 'buy', MOST_LEVELS).map(viewLevel),
    asks: book.levels(outcome, 'sell', MOST_LEVELS).map(viewLevel),
  }))
}

/** Newest first. */
export function viewPrints({ market, prints }: TrackedMarket): PrintsView['data'] {
  return prints.last.toReversed().map(({ t, outcome, side, price, size }) => ({
    t,
    outcome: market.outcomes[outcome].name,
    side,
    price: toFloat(price),
    shares: toFloat(size),
  }))
}
