import { z } from 'zod'
import { type Cash, complement, costOf, mulDiv, type Price, SCALE, type Shares, sum } from '@/lib/core/money'
import { clamp } from '@/lib/core/numbers'
import { canRest, type OrderTerms } from '@/lib/core/order'
import type { TradeLeg } from '@/lib/venues/trading'
import { wireNumber } from '@/lib/venues/wire'

/** Whole shares or dollars with decimals, as the stream and the history give them, in millionths. */
export const decimalAmount: z.ZodType<number> = wireNumber
  .transform((amount) => Math.round(amount * SCALE))
  .pipe(z.number().min(0).max(1e15))

/** All that an order matched on arrival, which Limitless settles and charges as one trade. */
export interface Take {
  readonly shares: Shares
  /** Before the fee. */
  readonly cash: Cash
  readonly feeShares: number
  readonly feeCash: number
  /** Each resting order that it met, as far as Limitless says. */
  readonly levels: readonly Pick<TradeLeg, 'price' | 'shares'>[]
}

/** The levels if they add up to the totals, and otherwise the average. A maker of the other outcome is priced in that one. */
function levelsOf({ shares, cash, levels }: Take): Take['levels'] {
  const mirrored = levels.map((level) => ({ ...level, price: complement(level.price) }))
  const fitting = [levels, mirrored].find(
    (some) =>
      sum(some, (level) => level.shares) === shares && sum(some, (level) => costOf(level.shares, level.price)) === cash,
  )
  if (fitting) return fitting
  return [{ shares, price: clamp(Math.round((cash * SCALE) / shares), 1, SCALE - 1) as Price }]
}

/** The fee is shared out by size, and none of it is lost to rounding. */
export function takerLegs(take: Take): TradeLeg[] {
  const fee = take.feeShares || take.feeCash
  let counted = 0
  return levelsOf(take).map(({ price, shares }) => {
    const before = mulDiv(fee, counted, take.shares, 'down')
    counted += shares
    const part = mulDiv(fee, counted, take.shares, 'down') - before
    return {
      price,
      shares,
      liquidity: 'taker',
      fee: take.feeShares > 0 ? { shares: part as Shares } : { cash: part as Cash },
    }
  })
}

/** A taker has one trade. If that fails without stating its size, nothing that the order matched is still to come. */
export function failedLegs(terms: OrderTerms, shares: number): TradeLeg[] {
  return makerLegs(terms.price, shares === 0 && !canRest(terms) ? terms.shares : shares)
}

/** A resting order trades at its own price, and pays nothing. */
export function makerLegs(price: Price, shares: number): TradeLeg[] {
  return [{ price, shares: shares as Shares, liquidity: 'maker', fee: { cash: 0 as Cash } }]
}
