import { z } from 'zod'
import { SLUG } from '@/lib/core/browse'
import { type Amount, type Cash, type Price, readMillionths, SCALE, type Shares } from '@/lib/core/money'

// Only the fields that are used are named, since Kalshi adds and removes others from month to month.

function millionths<T extends Amount>(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<T> {
  return z
    .string()
    .transform(readMillionths)
    .pipe(z.number().min(min).max(max))
    .transform((value) => value as T)
}

export const price: z.ZodType<Price> = millionths(0, SCALE)
export const count: z.ZodType<Shares> = millionths(0)
export const signedCount: z.ZodType<Shares> = millionths(Number.MIN_SAFE_INTEGER)
export const dollars: z.ZodType<Cash> = millionths(Number.MIN_SAFE_INTEGER)
export const time: z.ZodType<number> = z.string().transform(Date.parse).pipe(z.number())
const ticker: z.ZodType<string> = z.string().regex(SLUG)

const words = z.string().trim().catch('')
const shard = z.int().min(0).nullish()
const multiplier = z.number().min(0).max(10)
const sources = z.array(z.object({ name: words })).catch([])
/** For show, so what is unreadable is left out. A volume may pass the nine digits of an exact amount. */
const volume = z.string().transform(Number).pipe(z.number().min(0)).nullable().catch(null)

export const marketRow = z.object({
  ticker,
  event_ticker: ticker,
  market_type: z.string().default('binary'),
  notional_value_dollars: dollars.optional(),
  mve_collection_ticker: words,
  title: words,
  yes_sub_title: words,
  status: z.string(),
  open_time: time,
  close_time: time,
  price_ranges: z.array(z.object({ start: price, end: price, step: millionths<Price>(1, SCALE / 2) })).max(20),
  fractional_trading_enabled: z.boolean().nullish(),
  exchange_index: shard,
  strike_type: words,
  floor_strike: z.number().nullish(),
  cap_strike: z.number().nullish(),
  rules_primary: words,
  rules_secondary: words,
  result: words,
  settlement_value_dollars: price.nullable().catch(null),
  yes_bid_dollars: price.nullable().catch(null),
  yes_ask_dollars: price.nullable().catch(null),
  last_price_dollars: price.nullable().catch(null),
  volume_fp: volume,
  volume_24h_fp: volume,
})
export type MarketRow = z.infer<typeof marketRow>

export const eventRow = z.object({
  event_ticker: ticker,
  series_ticker: ticker,
  title: words,
  sub_title: words,
  mutually_exclusive: z.boolean().catch(false),
  settlement_sources: sources,
  fee_type_override: words,
  fee_multiplier_override: multiplier.nullish(),
  exchange_index: shard,
  /** Read one by one, so that an odd market does not hide the others. */
  markets: z.array(z.unknown()).catch([]),
})
export type EventRow = z.infer<typeof eventRow>

export const seriesRow = z.object({
  category: words,
  tags: z.array(z.string()).catch([]),
  settlement_sources: sources,
  fee_type: z.string(),
  fee_multiplier: multiplier,
})
export type SeriesRow = z.infer<typeof seriesRow>

/** Those of the rows that can be read. */
export function readable<T>(schema: z.ZodType<T>, rows: readonly unknown[]): T[] {
  return rows.flatMap((row) => {
    const result = schema.safeParse(row)
    return result.success ? [result.data] : []
  })
}
