import type { MacroSignal } from '@/lib/core/macro'
import type { Market } from '@/lib/core/market'
import type { Cash } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import type { Account, Position } from '@/lib/core/position'
import type { ByVenue } from '@/lib/ledger/purses'
import type { RiskMemory } from '@/lib/risk/risk-state'
import type { Strike } from '@/lib/signals/signals'
import type { TakenSide } from '@/lib/venues/paper/paper-venue'
import type { CopyMemory } from './copy/copier'
import type { LeverageMemory } from './leverage/leverage-book'
import type { PairsMemory } from './pairs/pairs'
import type { RealMemory } from './real/real-accounts'
import type { WindDownMemory } from './wind-down/wind-downs'

export interface StrategyMemory {
  /** Of the user's code that left this behind. */
  readonly fingerprint?: string
  readonly quarantine: string | null
  readonly holds: Readonly<Record<string, number>>
  /** By set of markets. */
  readonly state: Readonly<Record<string, unknown>>
}

export interface MarketMemory {
  readonly market: Market
  readonly tickFromStream: boolean
  readonly exactStrike: number | null
  readonly openingSpot: Strike | null
  readonly isGuest?: boolean
}

/** The rest of a desk's state, as plain JSON. Users keep it in their databases: a new shape needs a new `format`. */
export interface DeskMemory {
  readonly format: 1
  readonly lastIds: Readonly<Record<'order' | 'fill' | 'decision' | 'trade' | 'entry', number>>
  readonly peakEquity: Cash
  readonly risk: RiskMemory
  readonly strategies: Readonly<Record<string, StrategyMemory>>
  readonly markets: readonly MarketMemory[]
  readonly macro?: MacroSignal
  /** What trading has moved at each venue. */
  readonly moved?: ByVenue
  /** Size that paper orders took from the books. */
  readonly taken?: readonly TakenSide[]
  readonly real?: RealMemory
  readonly leverage?: LeverageMemory
  readonly pairs?: PairsMemory
  readonly copy?: CopyMemory
  readonly windDowns?: WindDownMemory
}

/** All that a desk needs to carry on after a restart. Commit it with the changes that led to it. */
export interface DeskCheckpoint {
  readonly now: number
  readonly cash: Cash
  readonly positions: readonly Readonly<Position>[]
  readonly accounts: readonly Readonly<Account>[]
  readonly openOrders: readonly Readonly<Order>[]
  readonly memory: DeskMemory
  /** By strategy. They are large, so a commit leaves them out, and stores one only when a `model` change brings it. */
  readonly models?: Readonly<Record<string, string>>
}
