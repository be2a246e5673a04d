import { randomUUID } from 'node:crypto'
import { fixed, iso, ONE } from './amounts'

/** Sizes by YES price. */
export type Ladder = Map<number, number>
type Book = { bids: Ladder; asks: Ladder }
export type Row = Record<string, unknown>

export interface FakeMarket {
  ticker: string
  id: string
  shard: number
  /** Its fields that differ from those of a plain open market. */
  row: Row & { event_ticker: string; status: string; open_time: string; close_time: string }
  /** The strangers' quotes, and as they were last published. */
  book: Book
  shown: Book
  trades: Row[]
  wholeOnly?: boolean
  /** Only the historical routes know it. */
  archived?: boolean
}

const emptyBook = (): Book => ({ bids: new Map(), asks: new Map() })

export function seriesRow(ticker: string, more: Row = {}) {
  return {
    ticker,
    frequency: 'custom',
    title: ticker,
    category: 'Crypto',
    tags: null,
    settlement_sources: [{ name: 'The league', url: 'https://example.com' }],
    contract_url: '',
    contract_terms_url: '',
    fee_type: 'quadratic',
    fee_multiplier: 1,
    additional_prohibitions: null,
    ...more,
  }
}

export function eventRow(ticker: string, more: Row = {}) {
  return {
    event_ticker: ticker,
    series_ticker: ticker.split('-')[0] as string,
    title: `Event ${ticker}`,
    sub_title: '',
    collateral_return_type: '',
    mutually_exclusive: false,
    available_on_brokers: false,
    settlement_sources: null,
    ...more,
  }
}

/** Its event's ticker is its own without the last part. */
export function fakeMarket(ticker: string, more: Row = {}): FakeMarket {
  const row = {
    event_ticker: ticker.replace(/-[^-]+$/, ''),
    status: 'active',
    open_time: iso(Date.now() - 60_000),
    close_time: iso(Date.now() + 3_600_000),
    ...more,
  }
  const shard = Number(more.exchange_index ?? 0)
  return { ticker, id: randomUUID(), shard, row, book: emptyBook(), shown: emptyBook(), trades: [] }
}

/** The fields of a market of the 15-minute series. */
export function upOrDown(opensAt: number, closesAt: number, strike: number | null = 60_000): Row {
  return {
    title: 'BTC price up in next 15 mins?',
    open_time: iso(opensAt),
    close_time: iso(closesAt),
    status: opensAt > Date.now() ? 'initialized' : 'active',
    strike_type: 'greater_or_equal',
    floor_strike: strike,
    rules_primary:
      'Resolves to Yes if the simple average of the sixty seconds of CF Benchmarks’ BRTI before the close is at least that before the open.',
    exchange_index: 2,
  }
}

export function marketRow({ ticker, row, shown, shard }: FakeMarket) {
  const [bid, ask] = [Math.max(0, ...shown.bids.keys()), Math.min(ONE, ...shown.asks.keys())]
  return {
    ticker,
    market_type: 'binary',
    title: `Will ${ticker} happen?`,
    yes_sub_title: '',
    no_sub_title: '',
    created_time: row.open_time,
    updated_time: row.open_time,
    latest_expiration_time: row.close_time,
    settlement_timer_seconds: 1,
    yes_bid_dollars: fixed(bid, 4),
    yes_bid_size_fp: fixed(shown.bids.get(bid) ?? 0, 2),
    yes_ask_dollars: fixed(ask, 4),
    yes_ask_size_fp: fixed(shown.asks.get(ask) ?? 0, 2),
    no_bid_dollars: fixed(ONE - ask, 4),
    no_ask_dollars: fixed(ONE - bid, 4),
    last_price_dollars: '0.0000',
    volume_fp: '1200.50',
    volume_24h_fp: '300.00',
    open_interest_fp: '800.00',
    result: '',
    can_close_early: true,
    notional_value_dollars: '1.0000',
    previous_yes_bid_dollars: '0.0000',
    previous_yes_ask_dollars: '0.0000',
    previous_price_dollars: '0.0000',
    expiration_value: '',
    rules_primary: 'Resolves to Yes if it happens.',
    rules_secondary: '',
    price_level_structure: 'linear_cent',
    price_ranges: [{ start: '0.0000', end: '1.0000', step: '0.0100' }],
    exchange_index: shard,
    ...row,
  }
}

/** Rising by price, so that the best bid is last. `flip` gives asks of YES as bids for NO. */
export function ladderRows(ladder: Ladder, flip = false) {
  const levels = [...ladder].map(([price, size]) => [flip ? ONE - price : price, size] as const)
  return levels.sort(([a], [b]) => a - b).map(([price, size]) => [fixed(price, 4), fixed(size, 2)])
}

/** `0.48x6 0.47`. A level with no size is deep. */
export function ladderOf(text: string): Ladder {
  const levels = text.split(' ').filter(Boolean)
  return new Map(
    levels.map((level) => {
      const [price, size = '1000000'] = level.split('x')
      return [Math.round(Number(price) * ONE), Math.round(Number(size) * ONE)]
    }),
  )
}
