import { isOpen, SHARE_STEP } from '@/lib/core/market'
import { cents, NO_SHARES, SCALE, type Shares, sum } from '@/lib/core/money'
import { isFinal, type Order } from '@/lib/core/order'
import { isAt } from '@/lib/core/place'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import {
  balanceOf,
  CROSS_VENUE,
  heldIn,
  type LoneSpell,
  type Sequence,
  type SequenceLeg,
  tradedIn,
} from '@/lib/core/sequence'
import { inShares, inTime } from '@/lib/core/words'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import type { StrategyRunner } from '@/lib/engine/strategies/runner'
import { place } from '@/lib/engine/trading/place'
import type { CrossVenueParams } from '@/lib/strategies/cross-venue'
import type { Claims } from './claims'
import { smallestOrder } from './depth'
import { intentFor } from './direction'
import { hedgeFor, type Remedy, saleFor } from './remedy'
import type { Sequences } from './sequences'
import { describeLone, describeResult, describeSending } from './steps'

/** Time for a sale to arrive before the close. */
const LAST_CALL_MS = 3_000
/** After a restart the two books come back one by one, and the first must not decide alone. */
const BOOK_GRACE_MS = 2_000
/** One short of what trips the breaker by default, which would stop the sale too. */
const MOST_REFUSALS = 2
/** Steps and fees in shares leave legs uneven by a little. Up to this part of them, that counts as hedged. */
const NEAR_ENOUGH = 0.05
/** What made one hedge miss is likely to be there for the next. */
const PAUSE_AFTER_UNWIND_MS = 30_000

type Remedies = Readonly<Record<'hedge' | 'sale', Remedy | null>>

const NONE: Remedies = { hedge: null, sale: null }

/** Bought, and not to be sold until the venue has settled the purchase. */
function provisionalIn({ fills }: SequenceLeg): Shares {
  return sum(fills, ({ side, status, shares }) => (side === 'buy' && !isFinal(status) ? shares : NO_SHARES))
}

/** Takes each sequence from its first fill to its end. It runs whatever the strategy's switch and mode say. */
export class Mender {
  constructor(
    private readonly floor: Floor,
    private readonly runner: StrategyRunner,
    private readonly sequences: Sequences,
    private readonly claims: Claims,
  ) {}

  tend(): void {
    const { sequences } = this
    const { stirred } = sequences
    sequences.stirred = false
    if (stirred) sequences.matchLedger()
    for (const sequence of sequences.all)
      if (stirred || sequence.lone || sequence.orders.length > 0) this.advance(sequence)
  }

  private get params(): CrossVenueParams {
    return this.runner.params as CrossVenueParams
  }

  private advance(sequence: Sequence): void {
    const { orders, now } = this.floor
    sequence.orders = sequence.orders.filter(({ id }) => orders.find(id) || orders.lingering.some((o) => o.id === id))
    const working = orders.open.find((order) => sequence.orders.some(({ id }) => id === order.id))
    const isSpent = sequence.legs.every((leg) => leg.payout !== null || heldIn(leg) === 0)
    if (isSpent || this.isLevel(sequence)) {
      if (working) return
      sequence.lone = null
      if (isSpent) this.conclude(sequence)
      else this.sequences.enter(sequence, 'hedged', 'STRAT_PAIR_HEDGED', () => this.describeHedge(sequence))
      return
    }
    sequence.lone ??= { since: now, failures: 0, refusals: 0, retryAt: 0, blindAt: 0 }
    const deadline = this.deadlineOf(sequence, sequence.lone)
    const bar = working ? null : this.barOf(sequence)
    if (bar) this.expose(sequence, bar)
    else if (!working) this.mend(sequence, sequence.lone, deadline)
    else if (now >= deadline && working.createdAt < deadline)
      this.expose(sequence, working.waiting ?? 'STRAT_ORDER_WORKING')
  }

  /** Null once it takes no more orders. */
  private openMarket({ market }: SequenceLeg): TrackedMarket | null {
    const tracked = this.floor.data.find(market)
    return tracked && isOpen(tracked.market, this.floor.now) ? tracked : null
  }

  private takes(leg: SequenceLeg, shares: Shares): boolean {
    const tracked = this.openMarket(leg)
    return tracked !== null && shares >= smallestOrder(tracked.market)
  }

  private isLevel(sequence: Sequence): boolean {
    const { excess, matched } = balanceOf(sequence)
    if (excess < SHARE_STEP) return true
    return excess <= matched * NEAR_ENOUGH && (excess < SCALE || !sequence.legs.some((leg) => this.takes(leg, excess)))
  }

  private describeHedge(sequence: Sequence): string {
    const { matched, excess } = balanceOf(sequence)
    const rest = excess >= SHARE_STEP ? ` ${describeLone(sequence)}` : ''
    return `Hedged for ${inShares(matched)}, and held until both markets settle.${rest}`
  }

  /** A real order or trade may yet change its story, so it ends only once none can. */
  private conclude(sequence: Sequence): void {
    const { sequences } = this
    const { legs } = sequence
    const result = () => describeResult(sequence)
    if (legs.some((leg) => heldIn(leg) > 0)) sequences.enter(sequence, 'settled', 'EXEC_SETTLED', result)
    else if (legs.every((leg) => tradedIn(leg, 'buy').shares === 0))
      sequences.enter(sequence, 'missed', 'EXEC_MISSED', () => 'Nothing was bought, so there is nothing to hedge.')
    else sequences.enter(sequence, 'unwound', 'STRAT_PAIR_UNWOUND', () => `Nothing is held. ${result()}`)
    const isFinished = legs.every(({ fills }) => fills.every(({ status }) => isFinal(status)))
    if (sequence.orders.length === 0 && isFinished) sequences.end(sequence)
  }

  private deadlineOf(sequence: Sequence, { since }: LoneSpell): number {
    const closesAt = this.floor.data.find(sequence.legs[balanceOf(sequence).long].market)?.market.closesAt ?? since
    return Math.min(since + this.params.repairSeconds * 1000, closesAt - LAST_CALL_MS)
  }

  /** Why no order may be tried at all, or null. */
  private barOf(sequence: Sequence): ReasonCode | null {
    const { long, excess } = balanceOf(sequence)
    if (sequence.released) return 'STRAT_PAIR_RELEASED'
    // Its result may be known by now, and then the other leg's price is no hedge.
    if (!this.openMarket(sequence.legs[long])) return 'EXEC_AWAITING_RESOLUTION'
    if (!sequence.legs.some((leg) => this.takes(leg, excess))) return 'STRAT_PAIR_TOO_SMALL'
    return this.runner.exitBlock
  }

  private mend(sequence: Sequence, lone: LoneSpell, deadline: number): void {
    const { now, orders } = this.floor
    const isPersonsSale = (order: Readonly<Order>) =>
      order.strategy === CROSS_VENUE && order.reason === 'GOV_MANUAL_CLOSE' && sequence.legs.some((l) => isAt(l, order))
    const { long, short, excess } = balanceOf(sequence)
    const [held, lacking] = [sequence.legs[long], sequence.legs[short]]
    const sellsFrom = (lone.since + deadline) / 2
    // However often the hedge has failed, the sale gets its turn in time.
    const isDue = now >= lone.retryAt || (now >= sellsFrom && (sequence.steps.at(-1)?.t ?? 0) < sellsFrom)
    const mayHedge = this.takes(lacking, excess) && (lone.refusals < MOST_REFUSALS || now >= deadline)
    const { hedge, sale } = isDue && !orders.open.some(isPersonsSale) ? this.remediesFor(sequence, mayHedge) : NONE
    if (!this.openMarket(held)?.bookKnown) lone.blindAt = now
    const awaitsBook = !this.openMarket(lacking)?.bookKnown && now < lone.blindAt + BOOK_GRACE_MS
    const prefersSale = sale && (!hedge || sale.loss < hedge.loss || lone.refusals >= MOST_REFUSALS)
    if (hedge && !prefersSale) this.send(sequence, hedge)
    else if (sale && (!mayHedge || (now >= sellsFrom && !awaitsBook))) this.send(sequence, sale)
    else if (now >= deadline) this.expose(sequence, awaitsBook ? 'RISK_STALE_BOOK' : this.whyStuck(held))
    else if (sequence.state !== 'unwinding')
      this.alertOn(sequence, 'hedging', 'STRAT_LONE_LEG', `It is hedged or sold within ${inTime(deadline - now)}.`)
  }

  private remediesFor(sequence: Sequence, mayHedge: boolean): Remedies {
    const { long, short, excess } = balanceOf(sequence)
    const [held, lacking] = [sequence.legs[long], sequence.legs[short]]
    const [here, there] = [this.openMarket(held) as TrackedMarket, this.openMarket(lacking)]
    const bought = tradedIn(held, 'buy')
    const basis = (bought.cash / bought.shares) * SCALE
    const lone = { market: here.market, shares: excess, basis, allowance: cents(this.params.repairCost) }
    const canBuy = mayHedge && there?.bookFresh(this.floor.now, this.floor.limits)
    const depthOf = (tracked: TrackedMarket, { outcome }: SequenceLeg, side: Order['side']) =>
      this.claims.depthLeft({ tracked, outcome }, side)
    return {
      hedge: there && canBuy ? hedgeFor(lone, depthOf(there, lacking, 'buy')) : null,
      sale: here.bookKnown ? saleFor(lone, depthOf(here, held, 'sell'), heldIn(held) - provisionalIn(held)) : null,
    }
  }

  private whyStuck(held: SequenceLeg): ReasonCode {
    if (!this.openMarket(held)?.bookKnown) return 'RISK_STALE_BOOK'
    return provisionalIn(held) > 0 ? 'EXEC_AWAITING_SHARES' : 'STRAT_PAIR_TOO_COSTLY'
  }

  private send(sequence: Sequence, { depth, take }: Remedy): void {
    const { floor, runner, sequences } = this
    const { long, short, excess } = balanceOf(sequence)
    const isSale = depth.side === 'sell'
    const reason = isSale ? 'STRAT_UNWIND' : sequence.state === 'opening' ? 'STRAT_PAIR_HEDGE' : 'STRAT_COMPLETE_SET'
    const { market, outcome } = sequence.legs[long]
    const requester = { ...runner.requester, loneLeg: { market, outcome, shares: excess } }
    const { orders, decisions } = place(floor, requester, [intentFor(depth, take, reason)])
    const [order] = orders
    Object.assign(sequence, { state: isSale ? 'unwinding' : 'hedging', reason: order ? reason : 'STRAT_LONE_LEG' })
    if (isSale) this.pauseEntries(sequence)
    if (order) {
      const leg = isSale ? long : short
      sequence.orders.push({ id: order.id, leg, ended: false })
      sequences.note(sequence, reason, describeSending(order, sequence.legs[leg]), order.id)
      return
    }
    const { code = 'EXEC_REJECTED', detail } = decisions[0]?.votes.at(-1) ?? {}
    sequences.failed(sequence, !isSale)
    sequences.note(sequence, code, `The guards refused its ${isSale ? 'sale' : 'hedge'}. ${reasonText(code)} ${detail}`)
  }

  private pauseEntries({ legs }: Sequence): void {
    const status = { reason: 'STRAT_PAIR_PAUSED' } as const
    for (const { market, outcome } of legs)
      this.runner.dispatcher.backoff.pause(
        { market, outcome, purpose: 'entry' },
        this.floor.now,
        PAUSE_AFTER_UNWIND_MS,
        status,
      )
  }

  private expose(sequence: Sequence, reason: ReasonCode): void {
    this.alertOn(sequence, 'exposed', reason, reasonText(reason))
  }

  private alertOn(sequence: Sequence, state: 'hedging' | 'exposed', reason: ReasonCode, outlook: string): void {
    if (!this.sequences.enter(sequence, state, reason, () => `${describeLone(sequence)} ${outlook}`)) return
    const { venue, question } = sequence.legs[balanceOf(sequence).long]
    const detail = `Sequence ${sequence.id} in “${question}”. ${sequence.steps.at(-1)?.text}`
    this.floor.real?.at(venue)?.alert({ code: 'EXEC_LONE_LEG', detail })
  }
}
