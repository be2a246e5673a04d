import type { Outcome } from './market'
import type { Cash, Price, Shares } from './money'
import type { ReasonCode } from './reasons'

/** One strategy's holding of one outcome, with the running totals of its round trip. */
export interface Position {
  /** The id of its first fill. */
  readonly id: number
  readonly strategy: string
  readonly market: string
  readonly outcome: Outcome
  readonly openedAt: number
  readonly entryDecision: number
  readonly entryReason: ReasonCode
  lastFillAt: number
  shares: Shares
  /** What the shares still held cost, before fees. */
  cost: Cash
  /** The last bid seen. It values the position until a book arrives after a restart. */
  mark: Price
  bought: Shares
  spent: Cash
  received: Cash
  fees: Cash
}

/** When the desk sells a position without asking its strategy. Null switches a rule off. */
export interface ExitPlan {
  readonly target: Price | null
  readonly stop: Price | null
  /** The stop counts only from this time on. */
  readonly stopFrom?: number
  readonly closeAt: number | null
}

export const TRADE_ENDINGS = ['sale', 'merge', 'settlement', 'liquidation'] as const
export type TradeEnding = (typeof TRADE_ENDINGS)[number]

/** A completed round trip. */
export interface Trade {
  readonly id: number
  readonly strategy: string
  readonly market: string
  readonly outcome: Outcome
  readonly openedAt: number
  readonly closedAt: number
  readonly shares: Shares
  readonly entryPrice: Price
  readonly exitPrice: Price
  readonly fees: Cash
  /** After fees. */
  readonly pnl: Cash
  readonly closedBy: TradeEnding
  readonly entryReason: ReasonCode
  readonly exitReason: ReasonCode
  readonly entryDecision: number
  /** Null when nobody decided it, as with a merge or settlement. */
  readonly exitDecision: number | null
  /** At the start, in basis points. Null when nothing was borrowed. */
  readonly leverage: number | null
}

const LEDGER_KINDS = [
  'buy',
  'sell',
  'fee',
  'merge',
  'settlement',
  'reversal',
  'adjustment',
  'collateral',
  'payout',
  'interest',
] as const

/** One movement of cash. A desk's cash is its starting cash plus all of its entries. */
export interface LedgerEntry {
  readonly id: number
  readonly t: number
  readonly strategy: string
  readonly market: string
  readonly kind: (typeof LEDGER_KINDS)[number]
  readonly amount: Cash
  readonly fill: number | null
}

/** A strategy's running results. */
export interface Account {
  readonly strategy: string
  /** After fees, which count when they are paid. */
  realised: Cash
  fees: Cash
  trades: number
  wins: number
}
