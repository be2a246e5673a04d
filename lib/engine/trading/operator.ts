import { quote, TowerError } from '@/lib/core/errors'
import type { CancelEvent, OrderEvent } from '@/lib/core/events'
import type { Intent } from '@/lib/core/intent'
import { findOutcome, isOpen, type Market, type Outcome, shareStepOf } from '@/lib/core/market'
import { greatest, NO_SHARES, type Shares, subtract, toDecimal } from '@/lib/core/money'
import { MANUAL, type Order } from '@/lib/core/order'
import type { Position } from '@/lib/core/position'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import { traitsOf, venueName } from '@/lib/core/venues'
import type { CommandResult } from '@/lib/engine/commands'
import type { Floor } from '@/lib/engine/floor'
import { only, sellableShares, sharesLocked } from '@/lib/risk/holdings'
import { sellAtBid } from '@/lib/strategies/intents'
import { place, requireMarket } from './place'

export function requireOutcome(market: Market, name: string): Outcome {
  const outcome = findOutcome(market, name)
  if (outcome !== undefined) return outcome
  const names = market.outcomes.map((known) => quote(known.name)).join(' and ')
  throw new TowerError('invalid', 'RISK_UNKNOWN_MARKET', `The market has no outcome ${quote(name)}, only ${names}.`)
}

export function manualIntent(floor: Floor, order: Omit<OrderEvent, 't' | 'type'>): Intent {
  const { market } = requireMarket(floor, order.market)
  const outcome = requireOutcome(market, order.outcome)
  if (order.id !== null && floor.orders.open.some((open) => open.clientId === order.id)) {
    throw new TowerError('conflict', 'GOV_DUPLICATE_ORDER', `An order named ${quote(order.id)} is already open.`)
  }
  const { side, price, shares, timeInForce } = order
  return {
    market: market.id,
    outcome,
    side,
    price,
    shares,
    timeInForce,
    postOnly: order.postOnly ?? false,
    // At least a moment ahead, so that on a closed market it is the close that the refusal names.
    expiresAt: order.expiresAt ?? (timeInForce === 'GTD' ? Math.max(market.closesAt, floor.now + 1) : null),
    purpose: side === 'sell' ? 'exit' : 'entry',
    confidence: 1,
    reason: 'GOV_MANUAL_ORDER',
  }
}

export function placeManualOrder(floor: Floor, order: Omit<OrderEvent, 't'>): CommandResult {
  const requester = { strategy: MANUAL, actor: order.actor ?? 'operator', rules: null, clientId: order.id }
  return place(floor, requester, [manualIntent(floor, order)])
}

/** Nobody is there to be told of a mistake, so it is counted. */
export function runTapeOrder(floor: Floor, event: OrderEvent | CancelEvent): void {
  try {
    if (event.type === 'order') placeManualOrder(floor, event)
    else floor.orders.cancelWhere((order) => order.clientId === event.id, 'GOV_MANUAL_CANCEL')
  } catch (error) {
    if (!(error instanceof TowerError)) throw error
    floor.journal.count('rejections', error.code as ReasonCode)
  }
}

function requireOpenOrder(floor: Floor, id: number): Readonly<Order> {
  const order = floor.orders.find(id)
  if (!order) throw new TowerError('not-found', 'ORDER_NOT_OPEN', `Order ${id} is not open.`)
  return order
}

export function cancelOrder(floor: Floor, id: number): CommandResult {
  const order = requireOpenOrder(floor, id)
  floor.orders.cancel(id, 'GOV_MANUAL_CANCEL')
  return { decisions: [], orders: [order] }
}

/** A smaller order risks less than the one that the guards approved, so they do not vote again. */
export function requireShrinkable(floor: Floor, id: number, shares: Shares): Readonly<Order> {
  const order = requireOpenOrder(floor, id)
  const { market } = requireMarket(floor, order.market)
  const refusal = (message: string): TowerError => new TowerError('refused', 'ORDER_NOT_AMENDABLE', message)
  if (!traitsOf(market.venue).shrinks)
    throw refusal(`${venueName(market.venue)} cannot change an order. Cancel it, and place another.`)
  if (order.status !== 'open' || order.cancelRequested) throw refusal(`Order ${id} is not resting on the book.`)
  if (shares >= order.shares || shares <= order.filled)
    throw refusal(
      `The new size must lie between the ${toDecimal(order.filled)} that have filled and the present ${toDecimal(order.shares)}.`,
    )
  if (shares % shareStepOf(market) !== 0)
    throw refusal(`The size must be a multiple of ${toDecimal(shareStepOf(market))}.`)
  return order
}

export function sellableOf(floor: Floor, position: Readonly<Position>): Shares {
  return sellableShares(
    only(floor.orders.holdings, (item) => item.strategy === position.strategy),
    position,
  )
}

/** The part of them that the venue would let us sell or merge at this moment. */
export function settledSellableOf(floor: Floor, position: Readonly<Position>): Shares {
  return greatest(NO_SHARES, subtract(sellableOf(floor, position), floor.ledger.unsettled.sharesOf(position)))
}

export function mergingOf(floor: Floor, position: Readonly<Position>): Shares {
  return sharesLocked(
    only(floor.orders.holdings, (item) => item.strategy === position.strategy),
    position,
  )
}

/** The sale that would close a position now, or why there is none. */
export function closingSale(floor: Floor, position: Readonly<Position>): Intent | ReasonCode {
  const tracked = requireMarket(floor, position.market)
  const shares = sellableOf(floor, position)
  if (floor.real?.payoutsOf(position.market)) return 'EXEC_AWAITING_CLAIM'
  if (!isOpen(tracked.market, floor.now)) return 'EXEC_AWAITING_RESOLUTION'
  if (!tracked.bookKnown) return 'RISK_STALE_BOOK'
  if (shares < position.shares && shares < tracked.market.minShares)
    return mergingOf(floor, position) > 0 ? 'EXEC_MERGING' : 'EXEC_ALREADY_SELLING'
  return sellAtBid(tracked, { outcome: position.outcome, shares }, floor.limits.slippage, 'GOV_MANUAL_CLOSE')
}

export function requirePosition(floor: Floor, id: number): Readonly<Position> {
  const position = floor.ledger.positions.find((held) => held.id === id)
  if (!position) throw new TowerError('not-found', 'POSITION_NOT_OPEN', `Position ${id} is not open.`)
  return position
}

export function requireClosingSale(floor: Floor, position: Readonly<Position>): Intent {
  const sale = closingSale(floor, position)
  if (typeof sale === 'string') throw new TowerError('refused', sale, reasonText(sale))
  return sale
}

export function closePosition(floor: Floor, id: number, actor: string): CommandResult {
  const position = requirePosition(floor, id)
  return place(floor, { strategy: position.strategy, actor, rules: null }, [requireClosingSale(floor, position)])
}
