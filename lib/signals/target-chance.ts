import type { Terms } from '@/lib/core/crypto-target'
import { DAY_MS } from '@/lib/core/time'
import type { Bar } from './bars'
import { normalCdf } from './fair-value'

export const YEAR_MS = 365 * DAY_MS

type Goal = Pick<Terms, 'kind' | 'direction' | 'target' | 'upper'>

/** Of log returns, per √year. A gap between candles counts for the time that it spans. */
export function realisedVolatility(candles: readonly Pick<Bar, 't' | 'close'>[]): number | null {
  let [squares, span] = [0, 0]
  for (const [index, { t, close }] of candles.entries()) {
    const before = candles[index - 1]
    if (!before) continue
    squares += Math.log(close / before.close) ** 2
    span += t - before.t
  }
  return squares > 0 && span > 0 ? Math.sqrt((squares * YEAR_MS) / span) : null
}

/**
 * The chance of meeting a target, if the price's logarithm is a random walk and the price is expected to stay where it
 * is. `deviation` is the volatility times the root of the time left, and is above zero.
 */
export function targetChance({ kind, direction, target, upper }: Goal, price: number, deviation: number): number {
  const drift = deviation ** 2 / 2
  const endsAbove = (level: number): number => normalCdf((Math.log(price / level) - drift) / deviation)
  if (direction === 'between') return Math.max(0, endsAbove(target) - endsAbove(upper ?? target))
  const endsBeyond = direction === 'above' ? endsAbove(target) : 1 - endsAbove(target)
  if (kind === 'finish') return endsBeyond
  const side = direction === 'above' ? 1 : -1
  const way = side * Math.log(target / price)
  if (way <= 0) return 1
  // By reflection: the paths that reach the target and then turn back.
  const turnsBack = (price / target) * normalCdf((side * drift - way) / deviation)
  return Math.min(1, endsBeyond + turnsBack)
}
