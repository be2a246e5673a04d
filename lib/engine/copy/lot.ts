import type { Address } from '@/lib/core/access'
import { add, greatest, least, mulDiv, NO_SHARES, SCALE, type Shares, subtract } from '@/lib/core/money'
import type { Place } from '@/lib/core/place'
import type { HeardTrade } from './heard'

/** A wallet's purchase that is still to be copied. */
export interface Want extends Pick<HeardTrade, 'key' | 'price' | 'tradedAt'> {
  /** The wallet's, less the part that it has sold since. */
  shares: Shares
  isPending: boolean
  /** It was too small for an order, and waits for more. */
  isSmall: boolean
}

/** An order that was sent for a lot. */
export interface Errand {
  readonly order: number
  /** Of a purchase: the millionths of what fills that the wallet has not sold meanwhile. */
  keep: number
  /** Of a purchase: the millionths of it that are for each pending trade. */
  readonly pending: Record<string, number>
}

/** What is copied from one wallet in one outcome. The lots of an outcome add up to the strategy's position in it. */
export interface Lot extends Place {
  readonly wallet: Address
  shares: Shares
  /** The part of `shares` that is to be sold. */
  owed: Shares
  /** What is left of the purchases that were heard. It stands in for a holding that is unknown. */
  theirs: Shares
  /** When the wallet made the first purchase that `shares` copy. */
  since: number
  heardAt: number
  lastSale: Pick<HeardTrade, 'price' | 'shares' | 'tradedAt'> | null
  wants: Want[]
  errands: Errand[]
  /** By pending trade: the shares that were bought for it, or are owed for it. */
  readonly pending: Record<string, Shares>
}

export function emptyLot(wallet: Address, { market, outcome }: Place): Lot {
  const counts = { shares: NO_SHARES, owed: NO_SHARES, theirs: NO_SHARES, since: 0, heardAt: 0 }
  return { wallet, market, outcome, ...counts, lastSale: null, wants: [], errands: [], pending: {} }
}

export function hasStake({ shares, wants, errands }: Lot): boolean {
  return shares > 0 || wants.length > 0 || errands.length > 0
}

function owe(lot: Lot, shares: number): void {
  lot.owed = least(lot.shares, add(lot.owed, shares as Shares))
}

/** Books what a purchase has filled. */
export function addBought(lot: Lot, shares: Shares, { keep, pending }: Errand): void {
  const part = (millionths: number) => mulDiv(shares, millionths, SCALE, 'down') as Shares
  lot.shares = add(lot.shares, shares)
  owe(lot, shares - part(keep))
  for (const [key, weight] of Object.entries(pending))
    lot.pending[key] = add(lot.pending[key] ?? NO_SHARES, part(weight))
}

/**
 * The wallet sold a part of its holding, so the same part goes of all that was copied, is being bought or was to be.
 * A holding that is only counted leaves out what it had before, so it errs towards selling early.
 */
export function followSale(lot: Lot, sale: HeardTrade): void {
  const { price, shares, tradedAt } = sale
  const had = sale.held ?? lot.theirs
  const rest = <T extends number>(amount: T): T => (had > shares ? mulDiv(amount, had - shares, had, 'up') : 0) as T
  const shrink = (parts: Record<string, number>): void => {
    for (const [key, amount] of Object.entries(parts)) parts[key] = rest(amount)
  }
  const kept = subtract(lot.shares, lot.owed)
  const more = subtract(kept, rest(kept))
  owe(lot, more)
  for (const want of lot.wants) want.shares = rest(want.shares)
  lot.wants = lot.wants.filter((want) => want.shares > 0)
  for (const errand of lot.errands) {
    errand.keep = rest(errand.keep)
    shrink(errand.pending)
  }
  // A sale's entry is negative, and is not thinned by later sales.
  for (const [key, amount] of Object.entries(lot.pending)) if (amount > 0) lot.pending[key] = rest(amount)
  if (sale.status === 'pending') lot.pending[sale.key] = subtract(NO_SHARES, more)
  lot.theirs = rest(lot.theirs)
  if (tradedAt >= (lot.lastSale?.tradedAt ?? 0)) lot.lastSale = { price, shares, tradedAt }
}

/** A pending trade is one no longer. */
export function settle(lot: Lot, key: string): void {
  delete lot.pending[key]
  for (const errand of lot.errands) delete errand.pending[key]
  for (const want of lot.wants) if (want.key === key) want.isPending = false
}

/** Has what was bought for a dropped purchase sold. True if no order had been sent for it. */
export function undoPurchase(lot: Lot, { key, shares }: HeardTrade): boolean {
  const isWaiting = lot.wants.some((want) => want.key === key)
  lot.wants = lot.wants.filter((want) => want.key !== key)
  lot.theirs = greatest(NO_SHARES, subtract(lot.theirs, shares))
  owe(lot, lot.pending[key] ?? 0)
  for (const errand of lot.errands) errand.keep = Math.max(0, errand.keep - (errand.pending[key] ?? 0))
  return isWaiting
}

/** Calls off what is still owed for a dropped sale, and buys nothing back. True if none of it had been sold. */
export function undoSale(lot: Lot, { key, shares }: HeardTrade, isSelling: boolean): boolean {
  const owedForIt = subtract(NO_SHARES, lot.pending[key] ?? NO_SHARES)
  const isWhole = !isSelling && lot.owed >= owedForIt
  lot.owed = greatest(NO_SHARES, subtract(lot.owed, owedForIt))
  lot.theirs = add(lot.theirs, shares)
  return isWhole
}
