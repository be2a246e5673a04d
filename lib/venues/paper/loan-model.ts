import { BPS, type LoanRates } from '@/lib/core/leverage'
import type { Market } from '@/lib/core/market'
import { type Cash, mulDiv, type Price, SCALE, type Shares } from '@/lib/core/money'
import { NO_CLOSE } from '@/lib/core/no-close'
import { clamp } from '@/lib/core/numbers'
import { DAY_MS } from '@/lib/core/time'

const YEAR_MS = 365 * DAY_MS
/** A market of months steps down over its last week, not over half of its life. */
const LONGEST_HORIZON_MS = 7 * DAY_MS

/** With this part of the horizon left, or less, leverage is at most this. Nearest to the close first. */
const STEPS = [
  { left: 0.1, cap: BPS },
  { left: 0.2, cap: 2 * BPS },
  { left: 0.3, cap: 3 * BPS },
  { left: 0.5, cap: 5 * BPS },
] as const

/** The highest leverage that the time left allows. A price jumps to 0 or 1 at the close, where no sale could repay a loan. */
export function capByTime({ opensAt, closesAt }: Market, now: number): number {
  if (closesAt === NO_CLOSE) return Number.POSITIVE_INFINITY
  const horizon = Math.min(closesAt - opensAt, LONGEST_HORIZON_MS)
  return STEPS.find(({ left }) => closesAt - now <= left * horizon)?.cap ?? Number.POSITIVE_INFINITY
}

export function timeFee(borrowed: Cash, { time }: LoanRates, ms: number): Cash {
  return mulDiv(mulDiv(borrowed, time, BPS, 'up'), Math.ceil(Math.max(0, ms)), YEAR_MS, 'up') as Cash
}

export function liquidationFee(borrowed: Cash, { liquidation }: LoanRates): Cash {
  return mulDiv(borrowed, liquidation, BPS, 'up') as Cash
}

/** The bid at which the shares are worth just what a liquidation would have to pay. */
export function liquidationPrice(shares: Shares, borrowed: Cash, timeFeeOwed: Cash, rates: LoanRates): Price {
  const due = borrowed + timeFeeOwed + liquidationFee(borrowed, rates)
  return Math.min(SCALE, mulDiv(due, SCALE, shares, 'down')) as Price
}

/**
 * Percent, linear in the mark from the entry price down to the liquidation price. Time fees can lift that price past
 * the entry, so the scale never shrinks below `room`, the distance at the opening.
 */
export function healthAt(mark: Price, entry: Price, liquidation: Price, room: number): number {
  const part = (mark - liquidation) / Math.max(1, room, entry - liquidation)
  return Math.round(clamp(part, 0, 1) * 1000) / 10
}
