import { joined } from '@/lib/core/joined'
import type { Market } from '@/lib/core/market'
import { add, NO_SHARES, type Shares, subtract } from '@/lib/core/money'
import { type Fill, isFinal, type Order, type OrderTerms, unfilled } from '@/lib/core/order'
import type { ReasonCode } from '@/lib/core/reasons'
import type { Floor } from '@/lib/engine/floor'
import type { UnsettledFill } from '@/lib/ledger/unsettled'
import { commit, type Holdings } from '@/lib/risk/holdings'
import type { EndReport, FillReport, Venue, VenueReport } from '@/lib/venues/port'
import { areSame, inAtLeast, matchedIn } from './restatement'

type TradeReport = Extract<VenueReport, { kind: 'trade' }>
type NewOrder = OrderTerms & Pick<Order, 'id' | 'clientId' | 'strategy' | 'decision' | 'reason'>

/** The open orders. Only a report from the venue fills one, and only a fill changes a position. */
export class OrderTracker {
  /** Replaced, never changed in place. */
  open: readonly Order[] = []
  /** Real orders that have ended, and of which more may be heard: a late trade, or one that fails. */
  lingering: readonly Order[] = []

  constructor(
    private readonly floor: Floor,
    private readonly venue: Venue,
    private readonly onChange: (order: Readonly<Order>) => void,
  ) {}

  get holdings(): Holdings {
    const commitments = this.open.map((order) =>
      commit(order.id, order.strategy, order, this.marketOf(order).fee, unfilled(order)),
    )
    const { ledger, real } = this.floor
    return {
      positions: ledger.positions,
      commitments,
      locked: real?.locked ?? [],
      leveraged: ledger.loans.positions,
    }
  }

  find(id: number): Order | undefined {
    return this.open.find((order) => order.id === id)
  }

  send(fields: NewOrder): Order {
    const { now } = this.floor
    const { id, clientId, strategy, decision, reason } = fields
    const { market, outcome, side, price, shares, timeInForce, postOnly, expiresAt } = fields
    // Spelt out, since `joined` makes a slow dictionary of so many fields.
    const order: Order = {
      id,
      clientId,
      strategy,
      decision,
      reason,
      market,
      outcome,
      side,
      price,
      shares,
      timeInForce,
      postOnly,
      expiresAt,
      createdAt: now,
      updatedAt: now,
      status: 'pending',
      filled: NO_SHARES,
      cancelRequested: false,
      endReason: null,
      venueId: null,
      waiting: null,
      detail: null,
    }
    this.open = [...this.open, order]
    this.record(order)
    this.venue.submit(order.id, fields, now)
    return order
  }

  /** The order can still fill until the venue has the cancel. */
  cancel(id: number, reason: ReasonCode): void {
    const order = this.find(id)
    if (!order || order.cancelRequested) return
    order.cancelRequested = true
    order.endReason = reason
    this.record(order)
    this.venue.cancel(id, this.floor.now)
  }

  shrink(id: number, shares: Shares): void {
    this.venue.shrink?.(id, shares, this.floor.now)
  }

  cancelWhere(matches: (order: Readonly<Order>) => boolean, reason: ReasonCode): void {
    for (const order of this.open) if (matches(order)) this.cancel(order.id, reason)
  }

  /** For an order that the venue no longer has, and will not report on. */
  abandon(order: Order, reason: ReasonCode): void {
    this.close(order, 'cancelled', reason)
  }

  report(report: VenueReport): void {
    const order = this.find(report.order) ?? this.lingering.find(({ id }) => id === report.order)
    if (!order) return
    if (report.kind === 'ended') this.ended(order, report)
    else if (report.kind === 'fill') this.filled(order, report)
    else if (report.kind === 'trade') this.tradeMoved(order, report)
    else if (report.kind === 'progress') this.record(Object.assign(order, report.change))
    else if (report.kind === 'forgotten') this.lingering = this.lingering.filter((other) => other !== order)
    else {
      this.floor.risk.orderAccepted()
      this.record(Object.assign(order, { status: 'open', waiting: null }))
    }
  }

  private filled(order: Order, { price, shares, fee, withheld, liquidity, trade }: FillReport): void {
    const { journal, ledger, risk, now } = this.floor
    const { decision, strategy, market, outcome, side, reason } = order
    const about = { id: journal.nextId('fill'), t: now, order: order.id, decision, strategy, market, outcome, side }
    const fill: Fill = joined(about, {
      price,
      shares: subtract(shares, withheld),
      fee,
      withheld,
      liquidity,
      status: trade?.status ?? 'confirmed',
      venueId: trade?.id ?? null,
    })
    order.filled = add(order.filled, shares)
    risk.orderAccepted()
    journal.add({ kind: 'fill', fill })
    ledger.book(fill, reason, unfilled(order) > 0)
    if (!ledger.find(strategy, market, outcome)) risk.soldOut(strategy, now, reason === 'STRAT_STOP')
    if (!trade && unfilled(order) === 0) this.close(order, 'filled', null)
    else this.record(order)
  }

  private bookedFor(order: Order, trade: string): UnsettledFill[] {
    return this.floor.ledger.unsettled.fills.filter(({ fill }) => fill.order === order.id && fill.venueId === trade)
  }

  /** A first report may be an estimate. Its fills are taken out of the books, and the true ones put in under their ids. */
  private restate(order: Order, trade: string, restated: NonNullable<TradeReport['restated']>): void {
    const { ledger, journal, now } = this.floor
    const booked = this.bookedFor(order, trade).map(({ fill }) => fill)
    const [first] = booked
    const legs = restated.map(({ price, shares, fee, withheld }) => ({
      price,
      shares: subtract(shares, withheld),
      fee,
      withheld,
    }))
    if (!first || legs.length === 0 || areSame(legs, booked)) return
    const more = subtract(matchedIn(legs), matchedIn(booked))
    const held = ledger.find(order.strategy, order.market, order.outcome)
    // Shares that the books do not have cannot be sold. Reconciliation raises the difference.
    if (order.side === 'sell' && more > (held ? held.shares - ledger.unsettled.sharesOf(held) : 0)) return
    const fills = inAtLeast(booked.length, legs).map((leg, index) => ({
      ...first,
      id: booked[index]?.id ?? journal.nextId('fill'),
      ...leg,
    }))
    order.filled = add(order.filled, more)
    const goesOn = this.open.includes(order) && unfilled(order) > 0
    // A purchase goes in before its estimate comes out, which would otherwise end the round trip.
    if (order.side === 'buy') for (const fill of fills) ledger.book(fill, order.reason)
    for (const { id } of booked.toReversed()) ledger.reverse(id, now)
    if (order.side === 'sell')
      for (const fill of fills) ledger.book(fill, order.reason, fill !== fills.at(-1) || goesOn)
    // Those that shrank first, so that a reader never counts more sold than was held.
    const growth = (fill: Fill): number => fill.shares - (booked[fills.indexOf(fill)]?.shares ?? 0)
    for (const fill of fills.toSorted((a, b) => growth(a) - growth(b))) journal.add({ kind: 'fill', fill })
    this.record(order)
  }

  private tradeMoved(order: Order, { id: trade, status, restated }: TradeReport): void {
    const { journal, ledger, now } = this.floor
    if (restated) this.restate(order, trade, restated)
    for (const entry of this.bookedFor(order, trade).reverse()) {
      const fill = { ...entry.fill, status }
      journal.add({ kind: 'fill', fill })
      if (!isFinal(status)) ledger.unsettled.update(fill)
      else if (status === 'confirmed') ledger.confirm(fill.id)
      else {
        ledger.reverse(fill.id, now)
        order.filled = subtract(order.filled, add(fill.shares, fill.withheld))
        if (order.status === 'filled') Object.assign(order, { status: 'cancelled', endReason: 'EXEC_TRADE_FAILED' })
      }
    }
    if (status === 'failed') this.record(order)
    else this.onChange(order)
  }

  private ended(order: Order, { status, reason, failure, detail, lingers }: EndReport): void {
    const { risk, limits, journal } = this.floor
    // An order that we called off may never have left, and says nothing of the venue.
    if (failure) risk.orderFailed(limits)
    else if (status !== 'rejected' && reason !== null) risk.orderAccepted()
    if (reason && (status === 'rejected' || (reason === 'EXEC_MISSED' && order.filled === 0)))
      journal.count('rejections', reason)
    if (lingers) this.lingering = [...this.lingering, order]
    order.detail = detail ?? null
    this.close(order, status, status === 'filled' ? null : (reason ?? order.endReason))
  }

  private close(order: Order, status: Order['status'], reason: ReasonCode | null): void {
    order.status = status
    order.endReason = reason
    order.waiting = null
    this.open = this.open.filter((other) => other !== order)
    const { ledger, now } = this.floor
    const sold = order.side === 'sell' && order.filled > 0 && ledger.find(order.strategy, order.market, order.outcome)
    if (sold)
      ledger.closeIfSpent(sold, {
        closedAt: now,
        closedBy: 'sale',
        exitReason: order.reason,
        exitDecision: order.decision,
      })
    this.record(order)
  }

  private record(order: Order): void {
    order.updatedAt = this.floor.now
    this.floor.journal.add({ kind: 'order', order: { ...order } })
    this.onChange(order)
  }

  private marketOf(order: Readonly<Order>): Market {
    const tracked = this.floor.data.find(order.market)
    if (!tracked) throw new RangeError(`Order ${order.id} has outlived its market`)
    return tracked.market
  }
}
