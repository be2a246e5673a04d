import { z } from 'zod'
import type { Range } from '@/lib/core/browse'
import type { Market } from '@/lib/core/market'
import { complement, SCALE, toFloat } from '@/lib/core/money'
import { DAY_MS, HOUR_MS } from '@/lib/core/time'
import type { PublicTrade } from '@/lib/venues/directory'
import { type KalshiClient, nullIf } from './client'
import { inSeconds } from './units'
import { count, price, time } from './wire'

const SPANS: Readonly<Record<Range, number>> = {
  '1h': HOUR_MS,
  '6h': 6 * HOUR_MS,
  '1d': DAY_MS,
  '1w': 7 * DAY_MS,
  '1m': 30 * DAY_MS,
  all: 3650 * DAY_MS,
}
const TRADES_SHOWN = 50

const close = z.object({ close_dollars: price.nullish() })
const candles = z.object({
  candlesticks: z.array(z.object({ end_period_ts: z.number(), yes_bid: close, yes_ask: close, price: close })),
})
const trades = z.object({
  trades: z.array(
    z.object({
      created_time: time,
      taker_outcome_side: z.enum(['yes', 'no']),
      yes_price_dollars: price,
      count_fp: count,
    }),
  ),
})

/** The middle of the book at the end of each period, or else its last trade. */
export async function readHistory(
  client: KalshiClient,
  market: Market,
  range: Range,
): Promise<{ t: number; price: number }[]> {
  const end = Math.min(Date.now(), market.closesAt)
  const start = Math.max(market.opensAt, end - SPANS[range])
  const series = market.rules?.series
  if (!series || start >= end) return []
  const minutes = end - start <= DAY_MS ? 1 : end - start <= SPANS['1m'] ? 60 : 1440
  const path = `/series/${encodeURIComponent(series)}/markets/${encodeURIComponent(market.id)}/candlesticks`
  const query = { start_ts: inSeconds(start), end_ts: inSeconds(end), period_interval: minutes }
  const reply = await client.read(candles, path, { query, signed: false }).catch(nullIf(404))
  const points = (reply?.candlesticks ?? []).flatMap(({ end_period_ts: seconds, ...candle }) => {
    const [bid, ask] = [candle.yes_bid.close_dollars, candle.yes_ask.close_dollars]
    const level = bid && ask && ask < SCALE ? (bid + ask) / 2 : candle.price.close_dollars
    return level ? [{ t: seconds * 1000, price: level / SCALE }] : []
  })
  return points.sort((a, b) => a.t - b.t)
}

/** Kalshi does not tell a sale of one outcome from a purchase of the other, so each shows as a purchase. */
export async function readTrades(client: KalshiClient, market: Market): Promise<PublicTrade[]> {
  const query = { ticker: market.id, limit: TRADES_SHOWN, is_block_trade: false }
  const reply = await client.read(trades, '/markets/trades', { query, signed: false })
  return reply.trades
    .map(({ created_time: t, taker_outcome_side: taken, yes_price_dollars: yes, count_fp }): PublicTrade => {
      const paid = taken === 'yes' ? yes : complement(yes)
      return { t, outcome: taken === 'yes' ? 0 : 1, side: 'buy', price: toFloat(paid), shares: toFloat(count_fp) }
    })
    .sort((a, b) => b.t - a.t)
}
