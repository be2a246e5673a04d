import { CENT } from '@/lib/core/allocation'
import type { BudgetRule } from '@/lib/core/budget'
import { type FeeRule, sharesFor, worstCost } from '@/lib/core/fee'
import { type LeveragedPosition, putIn, totalOf } from '@/lib/core/leverage'
import { OUTCOMES, otherOutcome, SHARE_STEP } from '@/lib/core/market'
import {
  add,
  type Cash,
  floorTo,
  greatest,
  mulDiv,
  NO_CASH,
  NO_SHARES,
  type Shares,
  subtract,
  sum,
} from '@/lib/core/money'
import type { OrderTerms } from '@/lib/core/order'
import { isAt, type Place } from '@/lib/core/place'
import type { Position } from '@/lib/core/position'

/** What is left of an open order, or a leg that is about to go out. `shares` are the unfilled ones. */
export interface Commitment extends OrderTerms {
  /** Null for a leg that is not an order yet. */
  readonly id: number | null
  readonly strategy: string
  readonly reserved: Cash
}

/** What a desk, or one strategy of it, holds and has promised. */
export interface Holdings {
  readonly positions: readonly Readonly<Position>[]
  readonly commitments: readonly Commitment[]
  /** Shares that are being merged on chain. */
  readonly locked: readonly Pick<Position, 'strategy' | 'market' | 'outcome' | 'shares'>[]
  readonly leveraged: readonly LeveragedPosition[]
}

export interface Budget {
  readonly rule: BudgetRule
  readonly amount: Cash
  /** Names the complete set that a market belongs to, for the `leg` rule. Default: each market is one. */
  setOf?(market: string): string
}

const itself = (market: string): string => market

export function commit(
  id: number | null,
  strategy: string,
  terms: OrderTerms,
  fee: FeeRule,
  shares: Shares = terms.shares,
): Commitment {
  const { market, outcome, side, price, timeInForce, postOnly, expiresAt } = terms
  const reserved = side === 'buy' ? worstCost(fee, shares, price, postOnly) : NO_CASH
  return { id, strategy, reserved, market, outcome, side, price, shares, timeInForce, postOnly, expiresAt }
}

export function only(holdings: Holdings, keep: (item: Place & { strategy: string }) => boolean): Holdings {
  const { positions, commitments, locked, leveraged } = holdings
  return {
    positions: positions.filter(keep),
    commitments: commitments.filter(keep),
    locked: locked.filter(keep),
    leveraged: leveraged.filter(keep),
  }
}

function at(holdings: Holdings, place: Place): Holdings {
  return only(holdings, (item) => isAt(item, place))
}

/** For open bids, and for leveraged positions that have not been paid for yet. */
export function reservedCash({ commitments, leveraged }: Holdings): Cash {
  return add(
    sum(commitments, (order) => order.reserved),
    sum(leveraged, ({ totals, terms }) => (putIn(totals) === 0 ? totalOf(terms) : NO_CASH)),
  )
}

/** The most that can be lost: the cost of the positions, the collateral of leveraged ones, and what is reserved. */
export function staked(holdings: Holdings): Cash {
  return add(
    add(
      sum(holdings.positions, (position) => position.cost),
      sum(holdings.leveraged, ({ totals }) => totals.stake),
    ),
    reservedCash(holdings),
  )
}

export function sharesHeld(holdings: Pick<Holdings, 'positions'>, place: Place): Shares {
  return sum(holdings.positions, (position) => (isAt(position, place) ? position.shares : NO_SHARES))
}

function sharesOnOrder(holdings: Holdings, place: Place, side: OrderTerms['side']): Shares {
  return sum(holdings.commitments, (order) => (order.side === side && isAt(order, place) ? order.shares : NO_SHARES))
}

export function sharesLocked(own: Holdings, place: Place): Shares {
  return sum(own.locked, (lock) => (isAt(lock, place) ? lock.shares : NO_SHARES))
}

/** Shares that no open order is already selling, and no merge is using. */
export function sellableShares(own: Holdings, place: Place): Shares {
  return subtract(sharesHeld(own, place), add(sharesOnOrder(own, place, 'sell'), sharesLocked(own, place)))
}

/** Shares held once every open bid has filled. */
export function sharesExpected(own: Holdings, place: Place): Shares {
  return add(sharesHeld(own, place), sharesOnOrder(own, place, 'buy'))
}

/** Shares of this outcome, held or bid for, beyond those held of the other. Bids for the other may never fill. */
function unpairedShares(own: Holdings, place: Place): number {
  return sharesExpected(own, place) - sharesHeld(own, { market: place.market, outcome: otherOutcome(place.outcome) })
}

function unpairedStake(own: Holdings, place: Place): Cash {
  const unpaired = unpairedShares(own, place)
  return unpaired <= 0 ? NO_CASH : (mulDiv(staked(at(own, place)), unpaired, sharesExpected(own, place), 'up') as Cash)
}

export function budgetUsed(own: Holdings, { rule, setOf = itself }: Budget): Cash {
  if (rule === 'total') return staked(own)
  const places = [...own.positions, ...own.commitments]
  if (rule === 'leg')
    return sum(new Set(places.map(({ market }) => setOf(market))), (set) =>
      places.map((place) => (setOf(place.market) === set ? staked(at(own, place)) : NO_CASH)).reduce(greatest),
    )
  return sum(new Set(places.map((place) => place.market)), (market) =>
    OUTCOMES.map((outcome) => unpairedStake(own, { market, outcome })).reduce(greatest),
  )
}

/** What a budget leaves for one more bid on an outcome, at any price. */
export interface Room {
  /** Shares that would only complete pairs, and so use none of it. */
  readonly pairing: Shares
  readonly cash: number
}

export function roomAt(own: Holdings, budget: Budget, place: Place): Room {
  const { rule, amount, setOf = itself } = budget
  const after = (used: number, pairing = NO_SHARES): Room => ({ pairing, cash: amount - used })
  if (rule === 'total') return after(staked(own))
  // Holding more than its budget, as after a release, it may not even bid for what its rule leaves uncounted.
  if (amount === 0 || budgetUsed({ ...own, commitments: [] }, budget) > amount + CENT) return after(amount)
  const groupOf = rule === 'leg' ? setOf : itself
  const elsewhere = budgetUsed(
    only(own, ({ market }) => groupOf(market) !== groupOf(place.market)),
    budget,
  )
  if (rule === 'leg') return after(elsewhere + staked(at(own, place)))
  return after(elsewhere + unpairedStake(own, place), floorTo(Math.max(0, -unpairedShares(own, place)), SHARE_STEP))
}

/** The most shares that a bid on these terms can ask for. */
export function sharesIn({ pairing, cash }: Room, bid: Pick<OrderTerms, 'price' | 'postOnly'>, fee: FeeRule): Shares {
  return add(pairing, sharesFor(cash, fee, bid.price, bid.postOnly, SHARE_STEP))
}
