import { averagePrice, subtract, sum, toDecimal } from '@/lib/core/money'
import type { Position } from '@/lib/core/position'
import { inTime } from '@/lib/core/words'
import { valueAtMark } from '@/lib/ledger/round-trip'
import { reservedCash } from '@/lib/risk/holdings'
import type { DeskStatus, FeedView, LiveView, PositionView, PricePoint, ProposalView } from '@/lib/views/live'
import { viewOrder, viewReason, viewSubject, viewTerms } from '@/lib/views/record-views'
import type { Desk } from './desk'
import type { FeedStatus } from './markets/feed-health'
import { closingSale, settledSellableOf } from './trading/operator'
import { requireMarket } from './trading/place'
import { viewAllLeveraged } from './views/leveraged-view'
import { decimalOrNull, viewMarkets } from './views/market-view'
import { viewStrategy } from './views/strategy-view'
import { viewPurses, viewVenue } from './views/venue-view'

export function viewStatus(desk: Desk): DeskStatus {
  const { ledger, risk } = desk
  const { state, stateReason } = risk.memory
  return {
    now: desk.now,
    state,
    stateReason: stateReason && viewReason(stateReason),
    configVersion: desk.config.version,
    cashStart: toDecimal(desk.cashStart),
    cash: toDecimal(ledger.cash),
    reserved: toDecimal(reservedCash(desk.orders.holdings)),
    byVenue: viewPurses(desk),
    equity: toDecimal(ledger.equity),
    pnl: toDecimal(subtract(ledger.equity, desk.cashStart)),
    todayPnl: toDecimal(risk.todayPnl(ledger.equity)),
    fees: toDecimal(sum(ledger.accounts, (account) => account.fees)),
  }
}

/** A feed that calls itself up while its data grows old is shown as stale. */
export function viewFeed(feed: FeedStatus, { now, limits }: Desk): FeedView {
  const { role, state, lastHeardAt } = feed
  const patience = { books: limits.staleBookSeconds, reference: limits.staleBookSeconds, spot: limits.staleSpotSeconds }
  if (state !== 'up' || role === 'markets' || role === 'funding') return { ...feed }
  if (lastHeardAt === null) return { ...feed, state: 'connecting' }
  if (now - lastHeardAt <= patience[role] * 1000) return { ...feed }
  return { ...feed, state: 'stale', detail: `Nothing has come for ${inTime(now - lastHeardAt)}.` }
}

function viewPosition(position: Readonly<Position>, desk: Desk): PositionView {
  const tracked = requireMarket(desk, position.market)
  const plan = desk.runners.find(({ id }) => id === position.strategy)?.exitPlan(position, tracked)
  const sale = closingSale(desk, position)
  return {
    id: String(position.id),
    ...viewSubject(position.strategy, position, tracked.market),
    venue: tracked.market.venue,
    shares: toDecimal(position.shares),
    sellable: toDecimal(settledSellableOf(desk, position)),
    unsettled: toDecimal(desk.ledger.unsettled.sharesOf(position)),
    entryPrice: toDecimal(averagePrice(position.cost, position.shares)),
    mark: toDecimal(position.mark),
    cost: toDecimal(position.cost),
    value: toDecimal(valueAtMark(position)),
    unrealised: toDecimal(subtract(valueAtMark(position), position.cost)),
    fees: toDecimal(position.fees),
    openedAt: position.openedAt,
    decision: String(position.entryDecision),
    exitPlan: plan
      ? {
          target: decimalOrNull(plan.target),
          stop: decimalOrNull(plan.stop),
          stopFrom: plan.stopFrom,
          closeAt: plan.closeAt,
        }
      : null,
    blocked: typeof sale === 'string' ? viewReason(sale) : null,
  }
}

function viewProposals(desk: Desk): ProposalView[] {
  return desk.runners.flatMap(({ id: strategy, dispatcher }) =>
    dispatcher.proposals.map(({ id, createdAt, expiresAt, legs }) => ({
      id: String(id),
      strategy,
      reason: viewReason(legs[0]?.reason ?? ''),
      createdAt,
      expiresAt,
      legs: legs.map((leg) => ({
        ...viewSubject(strategy, leg, requireMarket(desk, leg.market).market),
        ...viewTerms(leg),
      })),
    })),
  )
}

export function viewLive(desk: Desk): LiveView {
  return {
    status: viewStatus(desk),
    feeds: desk.data.health.all.map((feed) => viewFeed(feed, desk)),
    strategies: desk.runners.map((runner) => viewStrategy(runner, desk)),
    markets: viewMarkets(desk),
    positions: desk.ledger.positions.map((position) => viewPosition(position, desk)).reverse(),
    leveraged: viewAllLeveraged(desk),
    orders: desk.orders.open.map((order) => viewOrder(order, requireMarket(desk, order.market).market)).reverse(),
    proposals: viewProposals(desk),
    venues: desk.real?.all.map((account) => viewVenue(desk, account)) ?? [],
  }
}

/** Oldest first. Null for a market that the desk does not follow, and empty for one that left as a page was asking. */
export function viewPriceHistory(desk: Desk, market: string): PricePoint[] | null {
  return desk.data.find(market)?.history.points ?? (desk.rollover.hasLeft(market) ? [] : null)
}
