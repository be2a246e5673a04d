import { joined } from '@/lib/core/joined'
import {
  add,
  averagePrice,
  type Cash,
  mulDiv,
  NO_CASH,
  NO_SHARES,
  proceedsOf,
  type Shares,
  subtract,
} from '@/lib/core/money'
import type { Position, Trade } from '@/lib/core/position'
import type { Closing } from './unsettled'

type Opening = Pick<
  Position,
  'id' | 'strategy' | 'market' | 'outcome' | 'openedAt' | 'entryDecision' | 'entryReason' | 'mark'
>

export function emptyPosition(opening: Opening): Position {
  return joined(opening, {
    lastFillAt: opening.openedAt,
    shares: NO_SHARES,
    bought: NO_SHARES,
    cost: NO_CASH,
    spent: NO_CASH,
    received: NO_CASH,
    fees: NO_CASH,
  })
}

export function valueAtMark(position: Readonly<Position>): Cash {
  return proceedsOf(position.shares, position.mark)
}

export function costShare(position: Readonly<Position>, shares: Shares): Cash {
  return mulDiv(position.cost, shares, position.shares, 'up') as Cash
}

/** Makes a sold-out position's history part of another's. */
export function absorb(position: Position, earlier: Readonly<Position>): void {
  position.bought = add(position.bought, earlier.bought)
  position.spent = add(position.spent, earlier.spent)
  position.received = add(position.received, earlier.received)
  position.fees = add(position.fees, earlier.fees)
}

export function tradeOf({ position, ending }: Closing): Omit<Trade, 'id'> {
  const { strategy, market, outcome, openedAt, bought, spent, received, fees, entryReason, entryDecision } = position
  return {
    strategy,
    market,
    outcome,
    openedAt,
    shares: bought,
    entryPrice: averagePrice(spent, bought),
    exitPrice: averagePrice(received, bought),
    fees,
    pnl: subtract(received, add(spent, fees)),
    entryReason,
    entryDecision,
    leverage: null,
    ...ending,
  }
}
