import type { Intent } from '@/lib/core/intent'
import { isOpen, shareStepOf } from '@/lib/core/market'
import {
  add,
  floorTo,
  greatest,
  least,
  NO_CASH,
  NO_SHARES,
  type Price,
  SCALE,
  type Shares,
  subtract,
} from '@/lib/core/money'
import { canRest, type Order, unfilled } from '@/lib/core/order'
import { isAt } from '@/lib/core/place'
import type { Position } from '@/lib/core/position'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import { backOff } from '@/lib/core/time'
import type { Holding, WindDown } from '@/lib/core/wind-down'
import type { CommandResult } from '@/lib/engine/commands'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { smallestOrder } from '@/lib/engine/pairs/depth'
import { mergingOf, sellableOf, settledSellableOf } from '@/lib/engine/trading/operator'
import { place, requireMarket } from '@/lib/engine/trading/place'
import { wouldCross } from '@/lib/risk/guards/self-trade'
import { bidsDownTo, offersOn, type Seller, sizeOf, upToTick } from './bids'
import type { Holdings } from './holdings'
import { type Hedge, hedgedIn, hedgesIn, pairsToMerge } from './sets'

const FIRST_WAIT_MS = 500
const LONGEST_WAIT_MS = 8000
/** Each new price costs an order its place in the queue. */
const REST_MS = 5000
/** A limit order is given up this long before its market closes, which leaves time to cross. */
const LAST_CALL_MS = 10_000
/** It sells by itself, so a halt stops it, as it does a strategy. */
const RULES = { budget: { rule: 'total', amount: NO_CASH }, needs: [] } as const
const SALE = { side: 'sell', purpose: 'exit', confidence: 1, reason: 'GOV_WIND_DOWN', expiresAt: null } as const
const TAKER = { timeInForce: 'FAK', postOnly: false } as const
const MAKER = { timeInForce: 'GTC', postOnly: true } as const

type Held = Readonly<Position>

export function isWindDownOrder({ reason }: Readonly<Order>): boolean {
  return reason === 'GOV_WIND_DOWN'
}

/** Paces the next try, until one sells something. False if the guards refused this one. */
export function noteTry({ now }: Floor, holdings: readonly Holding[], { decisions }: CommandResult): boolean {
  const refused = decisions.find(({ refusal }) => refusal !== null && refusal !== 'RISK_LEG_REFUSED')
  for (const holding of holdings) {
    holding.retryAt = now + backOff(FIRST_WAIT_MS, LONGEST_WAIT_MS, holding.tries++)
    if (refused?.refusal) holding.detail = `${reasonText(refused.refusal)} ${refused.votes.at(-1)?.detail}`
  }
  return !refused
}

/** One round of work on a wind-down's positions. It offers only shares that no other order or merge has a claim on. */
export class Sales {
  private readonly floor: Floor
  private readonly hedges: readonly Hedge[]
  private readonly hedgeStatus = new Map<Held, ReasonCode>()
  /** Pairs whose merge is put off after a failure. Selling them would bring less than their dollar. */
  private readonly unmerged = new Map<Held, Shares>()

  constructor(
    private readonly seller: Seller,
    private readonly run: WindDown,
    private readonly holdings: Holdings,
    /** Of the time for limit orders. */
    private readonly msLeft: number,
  ) {
    this.floor = seller.floor
    this.hedges = hedgesIn(seller.floor, run.terms)
  }

  work(): void {
    const held = () => this.floor.ledger.positions.filter(({ id }) => this.holdings.find('position', id))
    const undecided = held().filter((position) => !this.merge(position))
    for (const hedge of this.run.terms.sellHedged ? this.hedges : []) {
      const status = this.sellTogether(hedge)
      for (const leg of hedge.legs) this.hedgeStatus.set(leg, status)
    }
    for (const position of held())
      this.holdingOf(position).status = undecided.includes(position) ? 'EXEC_AWAITING_MERGE' : this.sell(position)
  }

  /** False while it is too early to tell whether the position's pairs can be merged. */
  private merge(position: Held): boolean {
    const { ledger, real, now } = this.floor
    const { strategy, market } = position
    const [first, second] = [ledger.find(strategy, market, 0), ledger.find(strategy, market, 1)]
    if (!first || !second || real?.payoutsOf(market)) return true
    const account = real?.holding(market)
    if (account && !account.chores.canSend)
      return account.reconciliation.current || account.account.signing === 'wallet'
    if (ledger.unsettled.sharesOf(first) + ledger.unsettled.sharesOf(second) > 0) return false
    const free = [first, second].map((leg) => subtract(settledSellableOf(this.floor, leg), hedgedIn(this.hedges, leg)))
    const shares = pairsToMerge(this.seller, requireMarket(this.floor, market), strategy, free)
    if (account?.chores.pausesMerges) for (const leg of [first, second]) this.unmerged.set(leg, shares)
    else if (account) account.chores.merge(strategy, market, shares)
    else if (shares > 0) ledger.merge(first, second, shares, now)
    return true
  }

  private sell(position: Held): ReasonCode {
    const { floor } = this
    const holding = this.holdingOf(position)
    const tracked = requireMarket(floor, position.market)
    const [working] = this.ordersOn(position)
    if (working) return this.watch(working, tracked, holding)
    if (floor.real?.payoutsOf(position.market)) return 'EXEC_AWAITING_CLAIM'
    const hedged = add(hedgedIn(this.hedges, position), this.unmerged.get(position) ?? NO_SHARES)
    const shares = floorTo(settledSellableOf(floor, position) - hedged, shareStepOf(tracked.market))
    if (shares < smallestOrder(tracked.market) || !isOpen(tracked.market, floor.now))
      return this.whyKept(position, tracked, hedged)
    if (holding.needsWallet) return 'SEC_NEEDS_SIGNATURE'
    const way = this.wayAt(tracked)
    if (way === 'keep') return 'EXEC_PAST_DEADLINE'
    if (!tracked.bookKnown) return 'RISK_STALE_BOOK'
    if (holding.floor === null) return tracked.bookFresh(floor.now, floor.limits) ? 'EXEC_NO_BID' : 'RISK_STALE_BOOK'
    const intent = way === 'rest' ? this.offer(tracked, holding, shares) : this.cross(tracked, holding, shares)
    if (!intent) return tracked.book.bid(position.outcome) === null ? 'EXEC_NO_BID' : 'EXEC_BELOW_FLOOR'
    return this.send([position], [intent], hedged > 0)
  }

  private whyKept(position: Held, { market }: TrackedMarket, hedged: Shares): ReasonCode {
    const { floor } = this
    if (mergingOf(floor, position) > 0) return 'EXEC_MERGING'
    if (this.unmerged.get(position)) return 'EXEC_AWAITING_MERGE'
    if (!isOpen(market, floor.now)) return 'EXEC_AWAITING_RESOLUTION'
    if (floor.ledger.unsettled.sharesOf(position) > 0) return 'EXEC_AWAITING_SHARES'
    if (sellableOf(floor, position) < position.shares) return 'EXEC_ALREADY_SELLING'
    return hedged > 0 ? (this.hedgeStatus.get(position) ?? 'EXEC_HEDGED') : 'EXEC_DUST'
  }

  private wayAt({ market }: TrackedMarket): 'rest' | 'cross' | 'keep' {
    const { mode, atDeadline } = this.run.terms
    if (mode === 'emergency') return 'cross'
    const lastCall = atDeadline === 'cross' ? LAST_CALL_MS : 0
    return this.msLeft > 0 && this.floor.now < market.closesAt - lastCall ? 'rest' : atDeadline
  }

  /** The next order goes out only once this one has ended, so no share is offered twice. */
  private watch(order: Readonly<Order>, tracked: TrackedMarket, holding: Holding): ReasonCode {
    const { orders, now } = this.floor
    if (!canRest(order) || order.cancelRequested) return 'EXEC_SELLING'
    // A rest that is too small for an order of its own can be sold only by this one.
    const mayMove = now >= order.createdAt + REST_MS && unfilled(order) >= smallestOrder(tracked.market)
    const wanted = mayMove && tracked.bookKnown ? this.offer(tracked, holding, order.shares)?.price : undefined
    if (order.status === 'open') Object.assign(holding, { tries: 0, retryAt: 0, detail: null })
    if (this.wayAt(tracked) !== 'rest' || (wanted ?? order.price) !== order.price)
      orders.cancel(order.id, 'GOV_WIND_DOWN')
    return 'EXEC_OFFERED'
  }

  /** It starts at the best ask, and is a tick above the best bid by the deadline. */
  private offer(tracked: TrackedMarket, { outcome, floor: lowest }: Holding, shares: Shares): Intent | null {
    const { market, book } = tracked
    const { floor, seller } = this
    const bid = book.bid(outcome) ?? 0
    const ask = offersOn(seller, tracked, outcome, 'sell')[0]?.price ?? bid
    const left = Math.min(this.msLeft, market.closesAt - LAST_CALL_MS - floor.now)
    const gone = this.run.terms.deadlineSeconds * 1000 - this.msLeft
    const price = Math.max(bid + ((ask - bid) * Math.max(0, left)) / Math.max(1, left + gone), bid + 1, lowest ?? SCALE)
    const at = (least: number): Intent => ({
      ...SALE,
      ...MAKER,
      market: market.id,
      outcome,
      shares,
      price: upToTick(market, outcome, least),
    })
    // On a mirrored book, offers of the two outcomes can meet, and each would have the other cancelled.
    const rivals = floor.orders.open.filter((order) => isWindDownOrder(order) && order.outcome !== outcome)
    let intent = at(price)
    while (intent.price < SCALE && rivals.some((order) => wouldCross(intent, order, book.kind)))
      intent = at(intent.price + 1)
    return intent.price < SCALE ? intent : null
  }

  private cross(tracked: TrackedMarket, { outcome, floor: lowest }: Holding, shares: Shares): Intent | null {
    const { market } = tracked
    const price = upToTick(market, outcome, lowest as Price)
    const bidFor = sizeOf(bidsDownTo(this.seller, tracked, outcome, price))
    if (bidFor === 0) return null
    const smallest = smallestOrder(market)
    const leavesDust = bidFor < shares && shares - bidFor < smallest && shares >= 2 * smallest
    const size = leavesDust ? subtract(shares, smallest) : shares
    return { ...SALE, ...TAKER, market: market.id, outcome, price, shares: size }
  }

  /** All legs go at once and in one size, in either mode: a limit order that filled alone would leave the rest bare. */
  private sellTogether({ legs, shares }: Hedge): ReasonCode {
    const { floor, seller } = this
    const places = legs.map((leg) => ({ leg, holding: this.holdingOf(leg), at: requireMarket(floor, leg.market) }))
    if (legs.some((leg) => this.ordersOn(leg).some((order) => !canRest(order)))) return 'EXEC_SELLING'
    if (places.some(({ at }) => !isOpen(at.market, floor.now) || shares < smallestOrder(at.market)))
      return 'EXEC_HEDGED'
    if (places.some(({ holding }) => holding.needsWallet)) return 'SEC_NEEDS_SIGNATURE'
    if (places.some(({ at }) => !at.bookFresh(floor.now, floor.limits))) return 'RISK_STALE_BOOK'
    // An account that is known to be in trouble may not sell its leg.
    if (places.some(({ at }) => floor.risk.blockAt(at.market.venue))) return 'EXEC_HEDGE_UNSELLABLE'
    const sales = places.map(({ leg, holding, at }) => {
      const price = upToTick(at.market, leg.outcome, holding.floor ?? SCALE)
      const most = least(settledSellableOf(floor, leg), sizeOf(bidsDownTo(seller, at, leg.outcome, price)))
      return { ...SALE, ...TAKER, market: leg.market, outcome: leg.outcome, price, shares: most }
    })
    const step = places.map(({ at }) => shareStepOf(at.market)).reduce(greatest)
    const size = floorTo(Math.min(shares, ...sales.map((sale) => sale.shares)), step)
    if (places.some(({ at }) => size < smallestOrder(at.market))) return 'EXEC_HEDGE_UNSELLABLE'
    const intents = sales.map((sale) => ({ ...sale, shares: size }))
    return this.send(legs, intents, true)
  }

  /** `leavesHedge`: what the sale leaves is meant to be held, so no guard may round it up to all. */
  private send(positions: readonly Held[], intents: readonly Intent[], leavesHedge: boolean): ReasonCode {
    const { floor } = this
    const holdings = positions.map((position) => this.holdingOf(position))
    if (holdings.some(({ retryAt }) => floor.now < retryAt)) return 'EXEC_RETRYING'
    const [{ strategy, market, outcome, shares }] = positions as [Held]
    const loneLeg = leavesHedge ? { market, outcome, shares } : undefined
    const result = place(floor, { strategy, actor: this.run.actor, rules: RULES, loneLeg }, intents)
    if (!noteTry(floor, holdings, result)) return 'EXEC_RETRYING'
    return intents.some(canRest) ? 'EXEC_OFFERED' : 'EXEC_SELLING'
  }

  private ordersOn(position: Held): Readonly<Order>[] {
    return this.floor.orders.open.filter(
      (order) => isWindDownOrder(order) && order.strategy === position.strategy && isAt(order, position),
    )
  }

  private holdingOf({ id }: Held): Holding {
    return this.holdings.find('position', id) as Holding
  }
}
