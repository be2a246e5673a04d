import { isDeepStrictEqual } from 'node:util'
import type { Database } from '@/db/connect'
import { type PastCall, readCallsSince, writeOutcome } from '@/db/queries/macro'
import { HORIZONS, type MacroDecision } from '@/lib/core/macro'
import { totalOf } from '@/lib/core/numbers'
import { HOUR_MS } from '@/lib/core/time'
import type { Bar } from '@/lib/signals/bars'
import { indicatorOver } from '@/lib/signals/indicators'
import type { Invalidation, MacroOutcome, TrackRecordView } from '@/lib/views/macro'
import { rounded } from './part'

const RANGE_HOURS = 24
/** For a 95% interval. */
const Z = 1.96

export const NO_OUTCOME: MacroOutcome = { moves: [], invalidated: null, held: false }

const firstCloseAfter = (at: number): number => (Math.floor(at / HOUR_MS) + 1) * HOUR_MS
const dollars = (price: number): string => `$${price.toLocaleString('en-US')}`

/** A bias falls when BTC leaves the last day's range on the wrong side, and any other call when it leaves on either. */
export function invalidationOf(call: MacroDecision, hourly: readonly Bar[], now: number): Invalidation {
  const day = hourly.slice(-RANGE_HOURS)
  const { close } = day.at(-1) as Bar
  // At the edge of the range, the level would otherwise be the price itself.
  const margin = indicatorOver(hourly, 'atr') ?? 0
  const below = call === 'short_bias' ? null : Math.floor(Math.min(close - margin, ...day.map(({ low }) => low)))
  const above = call === 'long_bias' ? null : Math.ceil(Math.max(close + margin, ...day.map(({ high }) => high)))
  const levels = [below !== null && `below ${dollars(below)}`, above !== null && `above ${dollars(above)}`]
  const text = `BTC closes an hour ${levels.filter(Boolean).join(' or ')} within ${RANGE_HOURS} hours.`
  return { below, above, until: now + RANGE_HOURS * HOUR_MS, text }
}

/** What is known already stands, so a change of exchange rewrites nothing. `closes` are by their time, oldest first. */
export function outcomeOf(
  { at, invalidation, outcome }: Pick<PastCall, 'at' | 'invalidation' | 'outcome'>,
  closes: ReadonlyMap<number, number>,
): MacroOutcome {
  const from = firstCloseAfter(at)
  const start = closes.get(from)
  const moves = HORIZONS.flatMap((hours) => {
    const end = closes.get(from + hours * HOUR_MS)
    const measured = start && end ? { hours, percent: rounded((end / start - 1) * 100, 4) } : []
    return outcome.moves.find((move) => move.hours === hours) ?? measured
  })
  if (!invalidation || outcome.invalidated || outcome.held) return { ...outcome, moves }
  const { below, above, until } = invalidation
  const watched = [...closes].filter(([t]) => t > at && t <= until)
  const [t, price] = watched.find(([, close]) => close < (below ?? close) || close > (above ?? close)) ?? []
  const invalidated = t && price ? { at: t, price } : null
  return { moves, invalidated, held: !invalidated && watched.length === RANGE_HOURS }
}

/** Checks the decisions that these candles reach back to, and gives them as they now stand, oldest first. */
export async function reviewOutcomes(db: Database, hourly: readonly Bar[]): Promise<PastCall[]> {
  const closes = new Map(hourly.map(({ t, close }) => [t + HOUR_MS, close]))
  const calls = await readCallsSince(db, (hourly[0] as Bar).t)
  for (const call of calls) {
    const outcome = outcomeOf(call, closes)
    if (!isDeepStrictEqual(outcome, call.outcome)) await writeOutcome(db, call.id, outcome)
    call.outcome = outcome
  }
  return calls
}

/** Wilson's interval. */
function rangeOf(right: number, count: number): [number, number] {
  const centre = right + Z ** 2 / 2
  const reach = Z * Math.sqrt((right * (count - right)) / count + Z ** 2 / 4)
  return [rounded((centre - reach) / (count + Z ** 2), 3), rounded((centre + reach) / (count + Z ** 2), 3)]
}

/** A call counts only once the period of the last that counted is over, or one lucky day would be 96 successes. */
export function trackRecord(biases: readonly Pick<PastCall, 'at' | 'call' | 'outcome'>[]): TrackRecordView {
  const horizons = HORIZONS.map((hours) => {
    const counted: { move: number; gain: number }[] = []
    let freeFrom = 0
    for (const { at, call, outcome } of biases) {
      const move = outcome.moves.find((each) => each.hours === hours)?.percent
      if (move === undefined || firstCloseAfter(at) < freeFrom) continue
      freeFrom = firstCloseAfter(at) + hours * HOUR_MS
      counted.push({ move, gain: call === 'long_bias' ? move : -move })
    }
    const [calls, right] = [counted.length, counted.filter(({ gain }) => gain > 0).length]
    return {
      hours,
      calls,
      right,
      rose: counted.filter(({ move }) => move > 0).length,
      meanPercent: calls > 0 ? rounded(totalOf(counted, ({ gain }) => gain) / calls, 4) : null,
      range: calls > 0 ? rangeOf(right, calls) : null,
    }
  })
  return { horizons }
}
