import type { Outcome } from '@/lib/core/market'
import { SCALE, toDecimal } from '@/lib/core/money'
import { pairRisks } from '@/lib/core/pair'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import {
  depthAt,
  directionOf,
  type PairedMarkets,
  strikeGapBp,
  strikeOf,
  whyUntradable,
} from '@/lib/engine/pairs/direction'
import { fingerprintOf } from '@/lib/engine/pairs/fingerprint'
import { bestCost, findOpportunity } from '@/lib/engine/pairs/spread'
import type { SpreadView } from '@/lib/views/pairs'
import { decimalOrNull } from './market-view'

type Direction = SpreadView['directions'][0]

function viewSide(tracked: TrackedMarket, floor: Floor): SpreadView['markets'][0] {
  const { market, heardAt } = tracked
  return {
    venue: market.venue,
    market: market.id,
    question: market.question,
    closesAt: market.closesAt,
    fingerprint: fingerprintOf(market),
    ...strikeOf(tracked, floor.now),
    ageMs: heardAt === null ? null : Math.max(0, floor.now - heardAt),
    stale: whyUntradable(tracked, floor),
  }
}

function viewDirection(pair: PairedMarkets, outcome: Outcome, { now }: Floor): Direction {
  const places = directionOf(pair, outcome)
  const legs = [depthAt(places[0], 'buy'), depthAt(places[1], 'buy')] as const
  const found = findOpportunity(legs, { margin: 1 })
  const atBest = bestCost(legs)
  const cost = found ? SCALE - found.edge : atBest && Math.ceil(atBest)
  const fees = found
    ? Math.ceil(((found.takes[0].fee + found.takes[1].fee) / found.shares) * SCALE)
    : cost && legs.reduce((rest, { offers }) => rest - (offers[0]?.price ?? 0), cost)
  const viewLeg = (index: 0 | 1): Direction['legs'][0] => ({
    outcome: legs[index].market.outcomes[legs[index].outcome].name,
    ask: decimalOrNull(legs[index].offers[0]?.price ?? null),
    limit: decimalOrNull(found?.takes[index].limit ?? null),
  })
  return {
    legs: [viewLeg(0), viewLeg(1)],
    shares: toDecimal(found?.shares ?? 0),
    cost: decimalOrNull(cost),
    fees: decimalOrNull(fees),
    edge: decimalOrNull(cost && SCALE - cost),
    profit: toDecimal(found?.profit ?? 0),
    strikeGapBp: strikeGapBp(places, now),
  }
}

/** Of any two markets of a desk, verified or not. */
export function viewSpread(pair: PairedMarkets, floor: Floor): SpreadView {
  const [a, b] = pair.markets
  return {
    markets: [viewSide(a, floor), viewSide(b, floor)],
    inverted: pair.inverted,
    directions: [viewDirection(pair, 0, floor), viewDirection(pair, 1, floor)],
    risks: pairRisks(a.market, b.market),
  }
}
