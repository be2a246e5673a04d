import type { Intent } from '@/lib/core/intent'
import type { Outcome } from '@/lib/core/market'
import { cents, NO_SHARES, SCALE, sum, toCash } from '@/lib/core/money'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import { CROSS_VENUE, needsAttention } from '@/lib/core/sequence'
import { venueName } from '@/lib/core/venues'
import { inBp, inCents } from '@/lib/core/words'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import type { StrategyRunner } from '@/lib/engine/strategies/runner'
import type { Status } from '@/lib/engine/strategies/seat'
import { judge } from '@/lib/engine/trading/place'
import { closeBufferMs } from '@/lib/risk/guards/market'
import { only, staked } from '@/lib/risk/holdings'
import type { CrossVenueParams } from '@/lib/strategies/cross-venue'
import type { Claims } from './claims'
import type { Pair } from './cover'
import { type Depth, unitCost } from './depth'
import { directionOf, intentFor, type Place, strikeGapBp, strikeOf, whyUntradable } from './direction'
import type { Sequences } from './sequences'
import { type Both, type Bounds, findOpportunity, type Opportunity } from './spread'

/** How long a real book may go on showing what an order of ours has taken. */
const BOOK_LAG_MS = 3_000

export interface Plan {
  /** The harder leg first. */
  readonly legs: Both<Intent>
  readonly edge: number
}

function because(reason: ReasonCode, detail: string | undefined): Status {
  return { reason, detail: () => [reasonText(reason), detail].filter(Boolean).join(' ') }
}

/** What one share of each leg costs at the best asks. It reads no sizes, so it is cheap enough for every frame. */
export function costAtBest(pair: Pair, outcome: Outcome): number {
  return directionOf(pair, outcome).reduce((total, { tracked, outcome }) => {
    const ask = tracked.book.ask(outcome)
    return total + (ask === null ? Number.POSITIVE_INFINITY : unitCost(tracked.market, ask))
  }, 0)
}

/** The leg with less to spare within its limit is the likelier to miss, and a first leg that misses costs nothing. */
function planOf(depths: Both<Depth>, { takes, edge }: Opportunity): Plan {
  const legOf = (index: 0 | 1) => ({
    intent: intentFor(depths[index], takes[index], 'STRAT_PAIR_ENTRY'),
    offered: sum(depths[index].offers, ({ price, shares }) => (price <= takes[index].limit ? shares : NO_SHARES)),
  })
  const [a, b] = [legOf(0), legOf(1)]
  return { legs: b.offered < a.offered ? [b.intent, a.intent] : [a.intent, b.intent], edge }
}

/** Says what the strategy would buy in a pair now, or why nothing. It changes nothing. */
export class Planner {
  constructor(
    private readonly floor: Floor,
    private readonly runner: StrategyRunner,
    private readonly sequences: Sequences,
    private readonly claims: Claims,
  ) {}

  /** `outcome` is what it would buy in the pair's first market. */
  plan(pair: Pair, outcome: Outcome, mostShares?: number): Plan | Status {
    const { floor, params } = this
    const places = directionOf(pair, outcome)
    const block = this.marketBlock(places[0].tracked) ?? this.marketBlock(places[1].tracked)
    if (block) return block
    const cost = costAtBest(pair, outcome)
    const margin = cents(params.margin)
    if (cost === Number.POSITIVE_INFINITY) return { reason: 'INTEL_ONE_SIDED' }
    if (cost > SCALE - margin) {
      const detail = () => `Both legs cost ${inCents(cost)} after fees; it needs ${inCents(SCALE - margin)} or less.`
      return { reason: 'STRAT_PAIR_NO_EDGE', detail }
    }
    const waiting = places.map(({ tracked, outcome }) =>
      this.runner.dispatcher.backoff.blocking({ market: tracked.market.id, outcome, purpose: 'entry' }, floor.now),
    )
    const hold = waiting[0] ?? waiting[1] ?? this.strikeBlock(places) ?? this.sequenceBlock(places)
    return hold ?? this.size(places, { margin, shares: mostShares })
  }

  private get params(): CrossVenueParams {
    return this.runner.params as CrossVenueParams
  }

  private marketBlock(tracked: TrackedMarket): Status | null {
    const { risk, real, now, limits } = this.floor
    const { market } = tracked
    const at = `At ${venueName(market.venue)}:`
    if (now < market.opensAt) return { reason: 'STRAT_TOO_EARLY' }
    if (market.closesAt - now <= closeBufferMs(market, limits)) return { reason: 'STRAT_TOO_LATE' }
    const block = risk.blockAt(market.venue)
    if (block) return because(block.code, `${at} ${block.detail}`)
    if (real?.at(market.venue)?.account.signing === 'wallet')
      return because('SEC_NEEDS_SIGNATURE', 'A hedge cannot wait for that.')
    const stale = whyUntradable(tracked, this.floor)
    return stale === null ? null : because('RISK_STALE_BOOK', `${at} ${stale}`)
  }

  private strikeBlock(places: Both<Place>): Status | null {
    const { now } = this.floor
    const [a, b] = [places[0].tracked, places[1].tracked]
    const gap = strikeGapBp(places, now)
    const limit = this.params.maxStrikeGap
    if (gap !== null)
      return gap > limit
        ? because('STRAT_PAIR_STRIKES', `The gap is ${inBp(gap)}, and its limit is ${limit} bp.`)
        : null
    if (a.market.underlying === undefined || b.market.underlying === undefined) return null
    const unknown = [a, b].filter((tracked) => strikeOf(tracked, now).strike === null).length
    // Two markets that both take the price at one moment differ only as their oracles do.
    const isComparable = unknown === 0 || (unknown === 2 && a.market.opensAt === b.market.opensAt)
    return isComparable ? null : { reason: 'INTEL_NO_STRIKE' }
  }

  private sequenceBlock(places: Both<Place>): Status | null {
    const { all, lastTaken } = this.sequences
    if (all.filter(({ state }) => state !== 'missed').length >= this.params.maxSequences)
      return { reason: 'STRAT_PAIR_LIMIT' }
    const isHere = ({ market }: { market: string }) => places.some(({ tracked }) => tracked.market.id === market)
    const mending = all.filter((one) => needsAttention(one) && !one.released && one.reason !== 'STRAT_PAIR_TOO_SMALL')
    if (mending.some(({ legs }) => legs.some(isHere))) return { reason: 'STRAT_LONE_LEG' }
    const working = all.filter(({ state, legs }) => (state === 'opening' || state === 'hedging') && legs.some(isHere))
    if (working.length >= this.params.maxWorking) return { reason: 'STRAT_ORDER_WORKING' }
    const isOld = ({ tracked }: Place): boolean => {
      const takenAt = lastTaken.get(tracked) ?? 0
      return (tracked.heardAt ?? 0) <= takenAt && this.floor.now < takenAt + BOOK_LAG_MS
    }
    return this.floor.real && places.some(isOld) ? { reason: 'STRAT_PAIR_OLD_BOOK' } : null
  }

  private size(places: Both<Place>, bounds: Bounds): Plan | Status {
    const { floor, runner, claims } = this
    const { hedges } = claims
    const depths = [claims.depthLeft(places[0], 'buy', hedges), claims.depthLeft(places[1], 'buy', hedges)] as const
    const own = only(floor.orders.holdings, ({ strategy }) => strategy === CROSS_VENUE)
    const room = runner.budget.amount - staked(own) - sum(hedges, ({ reserved }) => reserved)
    const stake = toCash(this.params.stake)
    const cash = Math.min(stake, room)
    let found = findOpportunity(depths, { ...bounds, cash })
    if (!found) {
      if (!findOpportunity(depths, bounds))
        return { reason: 'STRAT_PAIR_NO_EDGE', detail: () => 'Too little is on offer at the best prices.' }
      return { reason: room < stake ? 'RISK_BUDGET' : 'STRAT_TOO_SMALL' }
    }
    // A guard cuts one leg down in its own steps, so both are sized afresh until neither is cut.
    for (;;) {
      const plan = planOf(depths, found)
      const votes = judge(floor, runner.requester, plan.legs)
      const part = Math.min(...votes.map(({ intent }, index) => intent.shares / (plan.legs[index] as Intent).shares))
      if (part === 1 || votes.some(({ refusal }) => refusal)) return plan
      const smaller: Opportunity | null = findOpportunity(depths, { ...bounds, cash, shares: found.shares * part })
      const cut = votes.flatMap((leg) => leg.votes).find(({ verdict }) => verdict === 'reshape')
      if (!smaller || smaller.shares >= found.shares) return because(cut?.code ?? 'STRAT_TOO_SMALL', cut?.detail)
      found = smaller
    }
  }
}
