import type { Measured } from '@/lib/core/crypto-records'
import type { Terms } from '@/lib/core/crypto-target'
import { messageOf } from '@/lib/core/errors'
import type { Env } from '@/lib/core/settings'
import { DAY_MS, HOUR_MS } from '@/lib/core/time'
import { type Candles, fetchCandles } from '@/lib/feeds/live/candles'
import { realisedVolatility } from '@/lib/signals/target-chance'

const RETRY_MS = 600_000
/** A near deadline is judged by the last week, and a far one by the last quarter. */
const NEAR_MS = 7 * DAY_MS
const SAMPLES = { hourly: { most: 168, least: 48 }, daily: { most: 90, least: 30 } }

export type CoinCandles = { readonly hourly: Candles; readonly daily: Candles } | { readonly problem: string }

/** Each coin's candles, fetched again when another has closed. They are free, so a restart may forget them. */
export class CandleShelf {
  private held = new Map<string, { readonly at: number; readonly candles: CoinCandles }>()

  constructor(
    private readonly env: Env,
    private readonly signal: AbortSignal,
  ) {}

  async read(symbols: readonly string[], now: number): Promise<Map<string, CoinCandles>> {
    const entries = [...new Set(symbols)].map(async (symbol) => {
      const last = this.held.get(symbol)
      const lasts = last && 'problem' in last.candles ? RETRY_MS : HOUR_MS
      const isCurrent = last && Math.floor(last.at / lasts) === Math.floor(now / lasts)
      return [symbol, isCurrent ? last : { at: now, candles: await this.fetch(symbol, now) }] as const
    })
    this.held = new Map(await Promise.all(entries))
    return new Map([...this.held].map(([symbol, { candles }]) => [symbol, candles]))
  }

  private async fetch(symbol: string, now: number): Promise<CoinCandles> {
    const query = { symbol, limit: 300, signal: this.signal, now }
    try {
      const hourly = await fetchCandles(this.env, { ...query, interval: '1h' })
      return { hourly, daily: await fetchCandles(this.env, { ...query, interval: '1d' }) }
    } catch (error) {
      this.signal.throwIfAborted()
      return { problem: messageOf(error) }
    }
  }
}

/** Null if it was measured for other terms. */
export function measuredFor({ coin, startsAt }: Terms, measured: Measured | null): Measured | null {
  return measured?.symbol === coin.symbol && measured.startsAt === startsAt ? measured : null
}

/** The highs and lows that were seen before are kept, since the candles reach back only so far. */
export function measure(terms: Terms, before: Measured | null, candles: CoinCandles, now: number): Measured {
  const { coin, startsAt, endsAt } = terms
  const blank = { symbol: coin.symbol, startsAt, high: null, low: null, lastClose: null, volatility: null }
  const kept = measuredFor(terms, before) ?? blank
  if ('problem' in candles) return { ...kept, problem: candles.problem }

  const inside = ({ candles }: Candles, length: number): Candles['candles'] =>
    candles.filter(({ t }) => startsAt !== null && t >= startsAt && t + length <= endsAt)
  const seen = [...inside(candles.hourly, HOUR_MS), ...inside(candles.daily, DAY_MS), kept]
  const prices = seen.flatMap(({ high, low }) => [high, low]).filter((price) => price !== null)

  const length = endsAt - now <= NEAR_MS ? 'hourly' : 'daily'
  const { source, candles: all } = candles[length]
  const sample = all.slice(-SAMPLES[length].most - 1)
  const yearly = sample.length > SAMPLES[length].least ? realisedVolatility(sample) : null
  return {
    ...blank,
    ...(prices.length > 0 && { high: Math.max(...prices), low: Math.min(...prices) }),
    lastClose: candles.hourly.candles.at(-1)?.close ?? null,
    volatility:
      yearly === null ? null : { yearly, basis: `the last ${sample.length - 1} ${length} moves on ${source}`, at: now },
    problem: yearly === null ? `${source} has too little history of ${coin.symbol} to measure its volatility.` : null,
  }
}
