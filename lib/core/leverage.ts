import type { Address } from './access'
import type { SignatureType } from './account'
import type { Outcome } from './market'
import { add, type Cash, NO_CASH, type Price, type Shares, toDecimal } from './money'
import type { ReasonCode } from './reasons'

/** Leverage and rates are in basis points: this is 1×, and 100%. */
export const BPS = 10_000

export const PROVIDERS = ['paper', 'dimes'] as const
export type ProviderId = (typeof PROVIDERS)[number]

/** `committed` locks extra margin for a ladder of unwinds that is fixed in advance. */
export const RISK_MODES = ['adaptive', 'committed'] as const
export type RiskMode = (typeof RISK_MODES)[number]

const ENDED_STATUSES = ['closed', 'settled', 'liquidated', 'cancelled', 'reverted'] as const

/**
 * `signing`: stored, and the provider has not seen it. `pending`: it has, and is buying the shares. `finalising`: it
 * has opened or ended the position, and its figures for that are not final. `unwinding`: it is lowering the leverage.
 */
export const LEVERAGE_STATUSES = [
  'signing',
  'pending',
  'finalising',
  'open',
  'unwinding',
  'closing',
  'liquidating',
  'settling',
  ...ENDED_STATUSES,
] as const
export type LeverageStatus = (typeof LEVERAGE_STATUSES)[number]

export interface LoanRates {
  /** Of the notional. */
  readonly origination: number
  /** Of the borrowed amount, a year. */
  readonly time: number
  /** Of the borrowed amount. */
  readonly liquidation: number
}

/** What a provider offers for a collateral and a leverage. */
export interface LoanTerms {
  readonly collateral: Cash
  readonly leverage: number
  readonly notional: Cash
  readonly entryPrice: Price
  /** Past this the position is not opened. */
  readonly worstPrice: Price
  readonly shares: Shares
  readonly liquidationPrice: Price
  readonly originationFee: Cash
  readonly venueFee: Cash
  /** Locked beside the collateral, in `committed` mode. */
  readonly margin: Cash
  readonly rates: LoanRates
  /** Percent, at the bid as it is now. Null where the provider does not say. */
  readonly health: number | null
}

export interface LoanFees {
  readonly origination: Cash
  readonly venue: Cash
  readonly time: Cash
  readonly liquidation: Cash
}

/** A position's money since it was asked for. The desk books the differences, so a report may come twice or be missed. */
export interface LoanTotals {
  /** Put up by the trader, locked margin included. */
  readonly collateral: Cash
  /** Paid by the trader beside the collateral. They are in `fees` too. */
  readonly openingFees: Cash
  /** The part of the collateral that has not been closed out. */
  readonly stake: Cash
  readonly paidOut: Cash
  /** Paid so far. */
  readonly fees: LoanFees
}

/** Where a position that holds shares stands. */
export interface Standing {
  readonly shares: Shares
  readonly borrowed: Cash
  readonly mark: Price
  /** Null when nothing is borrowed any more. */
  readonly liquidationPrice: Price | null
  /** Percent: 100 at the entry or better, 0 at liquidation. */
  readonly health: number
  /** How much the shares can lose before liquidation. */
  readonly marginBuffer: Cash
  /** What the trader's part is worth at the mark. Never negative. */
  readonly equity: Cash
  /** Null once there is no equity. */
  readonly leverage: number | null
  /** Accrued, and not paid yet. */
  readonly timeFeeOwed: Cash
  /** The smallest and the largest partial close. Null when there can be none. */
  readonly slice: { readonly least: Shares; readonly most: Shares } | null
}

/** Shares that were sold while the position stayed open. */
export interface Reduction {
  readonly t: number
  readonly kind: 'step-down' | 'partial-close'
  readonly shares: Shares | null
  readonly leverageAfter: number | null
}

/** All that a provider knows of one position. Each report replaces the one before. */
export interface LoanReport {
  readonly status: LeverageStatus
  /** A sentence on why it ended as it did, or on what holds it up. */
  readonly note: string | null
  /** Null until the shares are bought. */
  readonly entry: { readonly t: number; readonly price: Price; readonly shares: Shares } | null
  /** Null while it holds no shares. The stake then counts as its worth. */
  readonly standing: Standing | null
  /** All zero before the money has left the trader, and again once it is refunded. */
  readonly totals: LoanTotals
  readonly reductions: readonly Reduction[]
  /** Set with a status that has ended. `price` is the average that the shares brought. */
  readonly exit: { readonly t: number; readonly price: Price | null } | null
}

/** The wallet that a position on chain belongs to. */
export interface Borrower {
  /** Calls the vault. For all but a plain account it is a contract. */
  readonly wallet: Address
  /** Whose key signs for it. */
  readonly signer: Address
  readonly signatureType: SignatureType
}

/** What finds a position at an outside provider again. It is stored before the wallet is asked. */
export interface LoanRef {
  readonly key: string
  readonly borrower: Borrower
  /** The contract that holds it. */
  readonly vault: Address
  /** Wall-clock milliseconds. After this it can no longer be created. */
  readonly lapsesAt: number
}

/** Levels of health, in percent. */
export interface HealthRules {
  readonly warnBelow: number | null
  readonly closeBelow: number | null
}

/** It names its market itself, since a provider may still be settling when the desk has let the market go. */
export interface LeveragedPosition extends LoanReport, HealthRules {
  /** That of the decision that opened it. */
  readonly id: number
  readonly provider: ProviderId
  readonly strategy: string
  readonly market: string
  readonly question: string
  readonly outcome: Outcome
  readonly outcomeName: string
  readonly closesAt: number
  readonly createdAt: number
  /** When the provider last reported. */
  readonly heardAt: number
  /** As quoted. */
  readonly terms: LoanTerms
  readonly ref: LoanRef | null
  /** The last close that was asked for. */
  readonly closing: { readonly decision: number; readonly reason: ReasonCode } | null
}

export const NO_FEES: LoanFees = { origination: NO_CASH, venue: NO_CASH, time: NO_CASH, liquidation: NO_CASH }
export const NO_TOTALS: LoanTotals = {
  collateral: NO_CASH,
  openingFees: NO_CASH,
  stake: NO_CASH,
  paidOut: NO_CASH,
  fees: NO_FEES,
}

/** A report on a position that has cost nothing. */
export function emptyReport(status: LeverageStatus, note: string | null = null, t = 0): LoanReport {
  const exit = hasEnded({ status }) ? { t, price: null } : null
  return { status, note, entry: null, standing: null, totals: NO_TOTALS, reductions: [], exit }
}

export function hasEnded({ status }: { readonly status: LeverageStatus }): boolean {
  return (ENDED_STATUSES as readonly string[]).includes(status)
}

/** All that opening costs, and the most that can be lost. */
export function totalOf({ collateral, originationFee, venueFee, margin }: LoanTerms): Cash {
  return (collateral + originationFee + venueFee + margin) as Cash
}

export function allFees({ origination, venue, time, liquidation }: LoanFees): Cash {
  return (origination + venue + time + liquidation) as Cash
}

export function putIn({ collateral, openingFees }: LoanTotals): Cash {
  return add(collateral, openingFees)
}

export function worthOf({ standing, totals }: LoanReport): Cash {
  return standing?.equity ?? totals.stake
}

/** After all fees, paid or owed. */
export function pnlOf(report: LoanReport): Cash {
  return (report.totals.paidOut + worthOf(report) - putIn(report.totals)) as Cash
}

/** `2.5`, from basis points. */
export function toTimes(leverage: number): string {
  return toDecimal(leverage * 100)
}
