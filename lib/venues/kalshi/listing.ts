import type { FeeRule } from '@/lib/core/fee'
import { LONGEST_RULES, type Market, type MarketRules, SHARE_STEP } from '@/lib/core/market'
import { type Cash, cents, complement, type Price, SCALE, type Shares, toFloat } from '@/lib/core/money'
import { totalOf } from '@/lib/core/numbers'
import { COINS, type Coin } from '@/lib/core/series'
import type { EventListing, Listing } from '@/lib/venues/directory'
import { completeSetOf } from './complete-set'
import { assetIdOf } from './units'
import { type EventRow, type MarketRow, marketRow, readable, type SeriesRow } from './wire'

const TAKER_RATE = 70_000
/** Of the taker's fee, by the series' fee type. A type whose rates are not published gets the dearest. */
const MAKER_PARTS = new Map([
  ['quadratic', 0],
  ['quadratic_with_maker_fees', 0.25],
])
const DEAREST_MAKER_PART = 0.5

const AVERAGE_SECONDS = 60
const LONGEST_NAME = 500
const ONE_CONTRACT = SCALE as Shares

/** What a market's terms depend on, besides its own row. */
export interface Family {
  readonly event: EventRow
  readonly series: SeriesRow
  /** The event's markets. */
  readonly rows: readonly MarketRow[]
  readonly set: Market['event']
  readonly precision: Cash
}

export function familyOf(event: EventRow, series: SeriesRow, precision: Cash): Family {
  const rows = readable(marketRow, event.markets)
  return { event, series, rows, set: completeSetOf(event, rows), precision }
}

export function upOrDownSeries(coin: Coin): string {
  return `KX${coin}15M`
}

function feeOf({ event, series, precision }: Family): FeeRule {
  const rate = Math.round(TAKER_RATE * (event.fee_multiplier_override ?? series.fee_multiplier))
  const makerPart = MAKER_PARTS.get(event.fee_type_override || series.fee_type) ?? DEAREST_MAKER_PART
  return { rate, exponent: 1, ...(makerPart > 0 && { makerRate: Math.ceil(rate * makerPart) }), precision }
}

/** The tick must fit every range, which whole cents always do. */
function ticksOf({ price_ranges: ranges }: MarketRow): Pick<Market, 'tick' | 'finerTicks'> {
  const coarsest = Math.max(0, ...ranges.map(({ step }) => step)) as Price
  const tick = coarsest > 0 && ranges.every(({ step }) => coarsest % step === 0) ? coarsest : cents(1)
  const finerTicks = ranges
    .filter(({ step }) => step < tick)
    .map(({ start, end, step }) => ({ from: start, to: end, tick: step }))
  return { tick, ...(finerTicks.length > 0 && { finerTicks }) }
}

function oracleOf({ rules_primary: text }: MarketRow, { event, series }: Family): string {
  if (text.includes('CF Benchmarks')) return `CF Benchmarks ${/\b[A-Z_]*RTI\b/.exec(text)?.[0] ?? ''}`.trim()
  const sources = event.settlement_sources.length > 0 ? event.settlement_sources : series.settlement_sources
  return sources
    .flatMap(({ name }) => name || [])
    .join(', ')
    .slice(0, LONGEST_NAME)
}

function rulesOf(row: MarketRow, family: Family, isUpOrDown: boolean): MarketRules {
  const [, direction, orEqual] = /^(greater|less)(_or_equal)?$/.exec(row.strike_type) ?? []
  const strike = direction === 'less' ? row.cap_strike : row.floor_strike
  const oracle = oracleOf(row, family)
  return {
    text: `${row.rules_primary}\n\n${row.rules_secondary}`.trim().slice(0, LONGEST_RULES),
    ...(oracle && { oracle }),
    ...(direction && { tie: orEqual ? 0 : 1 }),
    ...(direction && !isUpOrDown && typeof strike === 'number' && { strike }),
    series: family.event.series_ticker,
  }
}

/** The markets of an event, or of a series, often share one title. */
function questionOf(row: MarketRow, { event, rows }: Family, isUpOrDown: boolean): string {
  const title = row.title || event.title || row.ticker
  const detail = isUpOrDown ? event.sub_title : rows.length === 1 ? '' : row.yes_sub_title
  const isTold = title.includes(detail) && rows.filter((other) => other.title === row.title).length <= 1
  return (isTold || detail === '' ? title : `${title} · ${detail}`).slice(0, LONGEST_NAME)
}

/** A result can be disputed and amended until the market is finalized, which is also when it pays. */
function resolutionOf({ status, result, settlement_value_dollars: value }: MarketRow): Listing['resolution'] {
  if (status !== 'finalized') return null
  if (result === 'yes' || result === 'no') return { winner: result === 'yes' ? 'Yes' : 'No' }
  return result === 'scalar' && value !== null ? { winner: null, payouts: [value, complement(value)] } : null
}

/** An empty side is quoted as 0 or 1, and a market that has not traded as 0. */
function priceOf({ yes_bid_dollars: bid, yes_ask_dollars: ask, last_price_dollars: last }: MarketRow): number | null {
  if (bid && ask && ask < SCALE) return (bid + ask) / 2 / SCALE
  return last ? toFloat(last) : null
}

/** A desk trades contracts that pay a dollar or nothing, on a book. Combinations trade by quote. */
export function isTradable(row: MarketRow): boolean {
  return row.market_type === 'binary' && (row.notional_value_dollars ?? SCALE) === SCALE && !row.mve_collection_ticker
}

export function listingOf(row: MarketRow, family: Family): Listing {
  const { event, set } = family
  const underlying = COINS.find((coin) => upOrDownSeries(coin) === event.series_ticker)
  const isUpOrDown = underlying !== undefined
  const isAveraged = isUpOrDown || /average of the (sixty|60) seconds/i.test(row.rules_primary)
  const isWhole = row.fractional_trading_enabled === false
  const shard = row.exchange_index ?? event.exchange_index
  const resolution = resolutionOf(row)
  const market: Market = {
    venue: 'kalshi',
    id: row.ticker,
    slug: row.ticker,
    question: questionOf(row, family, isUpOrDown),
    ...(underlying && { underlying }),
    outcomes: [
      { name: 'Yes', assetId: assetIdOf(row.ticker, 0) },
      { name: 'No', assetId: assetIdOf(row.ticker, 1) },
    ],
    // One that was called off closes before it would have opened.
    opensAt: Math.min(row.open_time, row.close_time - 1),
    closesAt: row.close_time,
    ...ticksOf(row),
    minShares: isWhole ? ONE_CONTRACT : SHARE_STEP,
    ...(isWhole && { shareStep: ONE_CONTRACT }),
    fee: feeOf(family),
    ...(isAveraged && { averageSeconds: AVERAGE_SECONDS }),
    ...(set && family.rows.some(({ ticker }) => ticker === row.ticker) && { event: set }),
    rules: rulesOf(row, family, isUpOrDown),
    ...(typeof shard === 'number' && { contract: String(shard) }),
  }
  const unresolved = row.status === 'initialized' ? 'upcoming' : row.status === 'active' ? 'open' : 'closed'
  return {
    market,
    status: resolution ? 'resolved' : unresolved,
    resolution,
    strike: (isUpOrDown && row.floor_strike) || null,
    eventId: event.event_ticker,
    label: (family.rows.length > 1 && row.yes_sub_title) || null,
    price: priceOf(row),
    volume: row.volume_fp,
  }
}

export function eventListingOf(family: Family): EventListing {
  const { event, series, rows } = family
  return {
    id: event.event_ticker,
    title: event.title || event.event_ticker,
    tags: [...new Set([series.category, ...series.tags].filter(Boolean))],
    volume24h: totalOf(rows, (row) => row.volume_24h_fp ?? 0),
    liquidity: null,
    listings: rows.filter(isTradable).map((row) => listingOf(row, family)),
  }
}
