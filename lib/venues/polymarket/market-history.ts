import { z } from 'zod'
import type { Range } from '@/lib/core/browse'
import type { Side } from '@/lib/core/market'
import { DAY_MS } from '@/lib/core/time'
import { readWire, wireNumber } from '@/lib/venues/wire'

export interface PastPrice {
  readonly t: number
  readonly price: number
}

export interface PastTrade extends PastPrice {
  readonly outcome: string
  readonly side: Side
  readonly shares: number
}

/** Seconds a point. Each range fits one page, and none is finer than the Data API allows for it. */
const BUCKETS: Record<Range, number> = { '1h': 60, '6h': 60, '1d': 300, '1w': 1800, '1m': 10_800, all: 43_200 }

const seconds = wireNumber.pipe(z.number().min(0).max(1e11))
const price = wireNumber.pipe(z.number().min(0).max(1))
const prices = z.object({ data: z.array(z.object({ timestamp: seconds, price })) })
const paged = z.object({ pagination: z.object({ next_cursor: z.string() }) })
const trades = z.object({
  data: z.array(
    z.object({
      timestamp: seconds,
      outcome: z.string().max(500),
      side: z.enum(['BUY', 'SELL']),
      price,
      size: wireNumber,
    }),
  ),
})

export function priceHistoryPath(assetId: string, range: Range): string {
  const interval = range === 'all' ? 'max' : range
  const query = { token_id: assetId, interval, bucket_seconds: String(BUCKETS[range]), limit: '10000' }
  return `/v2/prices-history?${new URLSearchParams(query)}`
}

/** The longest that one request may ask for by `start` and `end`. */
export const LONGEST_SPAN_MS = 15 * DAY_MS

export function priceSpanPath(
  assetId: string,
  { from, to, bucketSeconds }: { from: number; to: number; bucketSeconds: number },
  cursor: string | null,
): string {
  const [start = '', end = ''] = [from, to].map((t) => String(Math.floor(t / 1000)))
  const query = { token_id: assetId, start, end, bucket_seconds: String(bucketSeconds), limit: '10000' }
  return `/v2/prices-history?${new URLSearchParams({ ...query, ...(cursor && { cursor }) })}`
}

export function nextCursor(reply: unknown): string | null {
  return paged.safeParse(reply).data?.pagination.next_cursor ?? null
}

/** The Data API wants a 31-byte condition padded on the right. */
export function tradesPath(conditionId: string, limit: number): string {
  return `/v2/trades?${new URLSearchParams({ condition: conditionId.padEnd(66, '0'), limit: String(limit) })}`
}

/** Oldest first. */
export function readPriceHistory(reply: unknown): PastPrice[] {
  return readWire(prices, reply, 'Polymarket’s price history')
    .data.map(({ timestamp, price }) => ({ t: timestamp * 1000, price }))
    .sort((a, b) => a.t - b.t)
}

/** Newest first, on the taker's side. The rows also name the trader, which is not kept. */
export function readTrades(reply: unknown): PastTrade[] {
  return readWire(trades, reply, 'Polymarket’s list of trades')
    .data.map(({ timestamp, outcome, side, price, size }): PastTrade => {
      return { t: timestamp * 1000, outcome, side: side === 'BUY' ? 'buy' : 'sell', price, shares: size }
    })
    .sort((a, b) => b.t - a.t)
}
