import { OUTCOMES } from '@/lib/core/market'
import { least, NO_SHARES, type Shares, subtract, sum } from '@/lib/core/money'
import { isAt } from '@/lib/core/place'
import type { Position } from '@/lib/core/position'
import { CROSS_VENUE, heldIn, type Sequence } from '@/lib/core/sequence'
import { isInScope, type WindDownTerms } from '@/lib/core/wind-down'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { smallestOrder, take } from '@/lib/engine/pairs/depth'
import { bidsDownTo, type Seller } from './bids'

/** Positions in several markets that together pay a dollar a share. Selling one alone would add risk. */
export interface Hedge {
  readonly legs: readonly Readonly<Position>[]
  readonly shares: Shares
}

/** Sequences in the same two outcomes are one hedge, since the ledger does not tell their shares apart. */
function pairsOf({ pairs, ledger }: Floor): Hedge[] {
  const open = pairs.sequences.all.filter(({ legs }) => legs.every(({ payout }) => payout === null))
  const areAlike = (a: Sequence, b: Sequence) => a.legs.every((leg) => b.legs.some((other) => isAt(leg, other)))
  return open.flatMap((sequence) => {
    const alike = open.filter((other) => areAlike(sequence, other))
    const legs = sequence.legs.flatMap(({ market, outcome }) => ledger.find(CROSS_VENUE, market, outcome) ?? [])
    if (alike[0] !== sequence || legs.length < 2) return []
    const parts = alike.flatMap((each) => each.legs)
    const held = legs.map((leg) => sum(parts, (part) => (isAt(part, leg) ? heldIn(part) : NO_SHARES)))
    return { legs, shares: held.reduce(least) }
  })
}

/** The first outcome of every market of an event, of which exactly one wins. */
function eventSetsOf({ ledger, data }: Floor): Hedge[] {
  return ledger.positions.flatMap((position) => {
    const { market, set } = data.find(position.market) as TrackedMarket
    if (set.length < 2 || set.length !== market.event?.size || position.strategy === CROSS_VENUE) return []
    const legs = set.flatMap((each) => ledger.find(position.strategy, each.market.id, 0) ?? [])
    if (legs[0] !== position || legs.length < set.length) return []
    return { legs, shares: legs.map(({ shares }) => shares).reduce(least) }
  })
}

export function hedgesIn(floor: Floor, terms: WindDownTerms): Hedge[] {
  return [...pairsOf(floor), ...eventSetsOf(floor)].filter(
    ({ legs, shares }) => shares > 0 && legs.every((leg) => isInScope(terms, leg)),
  )
}

export function hedgedIn(hedges: readonly Hedge[], position: Readonly<Position>): Shares {
  const hedged = sum(hedges, ({ legs, shares }) => (legs.includes(position) ? shares : NO_SHARES))
  return least(hedged, position.shares)
}

/** How many of one market's complete pairs to merge into a dollar each, given the shares that are free of each outcome. */
export function pairsToMerge(
  seller: Seller,
  tracked: TrackedMarket,
  strategy: string,
  free: readonly Shares[],
): Shares {
  const pairs = free.reduce(least)
  // A sequence counts its own shares, and would take a merge for a loss.
  if (pairs <= 0 || strategy === CROSS_VENUE) return NO_SHARES
  if (!tracked.bookKnown || seller.floor.now >= tracked.market.closesAt) return pairs
  const smallest = smallestOrder(tracked.market)
  const sales = OUTCOMES.flatMap(
    (outcome) => take(bidsDownTo(seller, tracked, outcome, tracked.market.tick), pairs) ?? [],
  )
  if (pairs >= smallest && sales.length === 2 && sum(sales, ({ cash }) => cash) > pairs) return NO_SHARES
  // Enough pairs stay for an order, where the odd shares would otherwise be too few to sell.
  const odd = Math.max(...free) - pairs
  const isWorthSelling = odd < smallest && odd * 5 >= smallest && pairs >= smallest
  return isWorthSelling ? subtract(pairs, smallest) : pairs
}
