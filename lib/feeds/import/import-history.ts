import { setTimeout as sleep } from 'node:timers/promises'
import { inBatches } from '@/lib/core/batches'
import { CONDITION_ID } from '@/lib/core/browse'
import { quote, TowerError } from '@/lib/core/errors'
import type { DeskEvent } from '@/lib/core/events'
import type { ImportOptions } from '@/lib/core/import-options'
import { readLength } from '@/lib/core/length'
import { type Price, SCALE, toDecimal } from '@/lib/core/money'
import { DAY_MS } from '@/lib/core/time'
import { inTime } from '@/lib/core/words'
import { fetchJson } from '@/lib/feeds/live/fetch-json'
import { gammaService, marketPaths } from '@/lib/feeds/live/gamma-rows'
import { Outage, type Service } from '@/lib/feeds/live/outage'
import type { LiveSettings } from '@/lib/feeds/live/settings'
import { EVENTS_A_BATCH, writeTape } from '@/lib/feeds/tape/write-tape'
import { FrameError } from '@/lib/venues/frames'
import { type GammaRow, readMarketPage } from '@/lib/venues/polymarket/gamma'
import { readLink } from '@/lib/venues/polymarket/links'
import {
  LONGEST_SPAN_MS,
  nextCursor,
  type PastPrice,
  priceSpanPath,
  readPriceHistory,
} from '@/lib/venues/polymarket/market-history'
import { type PastMarket, readPastMarket } from '@/lib/venues/polymarket/past-market'
import { composeEvents, usualStep } from './compose'
import type { Imported } from './import-csv'
import { aroundPrice, CENT } from './quote'
import { badOption, readImportSettings } from './settings'

const LONGEST_MS = 366 * DAY_MS
const MOST_MARKETS = 50
const MOST_PAGES = 10
const DEFAULT_SPREAD = 2 * CENT
/** Well within the 200 requests in ten seconds that Polymarket allows, which a running desk shares. */
const PAUSE_MS = 100
const FETCHER = { signal: new AbortController().signal, timing: { timeoutMs: 20_000 }, maxReplyMb: 32 }

export interface HistoryImport {
  /** A link, a slug or a condition id, of a market or an event. */
  readonly link: string
  /** How far back from now, or from a market's end. Default: 7d. */
  readonly last?: string
  readonly options: Pick<ImportOptions, 'title' | 'size' | 'spread' | 'feeRate'>
  readonly urls: Pick<LiveSettings['urls'], 'gamma' | 'dataApi'>
  readonly out: string
}

/** Seconds a point: the finest that the Data API gives for such a span, and hours past a month. */
function bucketFor(spanMs: number): number {
  return spanMs <= DAY_MS ? 60 : spanMs <= 7 * DAY_MS ? 300 : spanMs <= 31 * DAY_MS ? 600 : 3600
}

async function findRows(gamma: Service, link: string): Promise<{ title?: string; rows: GammaRow[] }> {
  for (const { kind, name } of readLink(link)) {
    if (kind === 'event') {
      const event = await fetchJson(FETCHER, gamma, `/events/slug/${name}`).catch((error) => {
        if (error instanceof Outage && error.status === 404) return null
        throw error
      })
      const { title } = (event ?? {}) as { title?: unknown }
      if (event) return { title: typeof title === 'string' ? title : undefined, rows: readMarketPage(event) }
      continue
    }
    const key = CONDITION_ID.test(name) ? 'condition_ids' : 'slug'
    for (const path of [false, true].flatMap((closed) => marketPaths(key, [name], closed))) {
      const rows = readMarketPage(await fetchJson(FETCHER, gamma, path))
      if (rows.length > 0) return { rows }
    }
  }
  throw new TowerError('not-found', 'MARKET_NOT_FOUND', `Polymarket has no market or event ${quote(link)}.`)
}

async function fetchPrices(dataApi: Service, past: PastMarket, lastMs: number): Promise<PastPrice[]> {
  const to = Math.min(Date.now(), past.endedAt ?? Number.POSITIVE_INFINITY)
  const from = Math.max(to - lastMs, past.startedAt ?? 0)
  const prices = new Map<number, PastPrice>()
  for (let start = from; start < to; start += LONGEST_SPAN_MS) {
    const span = { from: start, to: Math.min(to, start + LONGEST_SPAN_MS), bucketSeconds: bucketFor(to - from) }
    let cursor: string | null = null
    let pages = 0
    do {
      if (++pages > MOST_PAGES) throw new FrameError('Polymarket’s price history has more pages than its span can fill')
      await sleep(PAUSE_MS)
      const reply = await fetchJson(FETCHER, dataApi, priceSpanPath(past.market.outcomes[0].assetId, span, cursor))
      for (const price of readPriceHistory(reply)) if (price.t >= from && price.t <= to) prices.set(price.t, price)
      cursor = nextCursor(reply)
    } while (cursor)
  }
  return [...prices.values()].sort((a, b) => a.t - b.t)
}

async function fetchInto({ link, last = '7d', options, urls, out }: HistoryImport): Promise<Imported> {
  const { title: givenTitle, size, spread = DEFAULT_SPREAD, feeRate } = readImportSettings(options)
  const lastMs = readLength(last)
  if (!lastMs || lastMs > LONGEST_MS) throw badOption('last', 'a time of 366d at most, such as 12h or 30d', last)
  const found = await findRows(gammaService({ urls }), link)
  const listed = found.rows.flatMap((row) => readPastMarket(row, feeRate) ?? [])
  if (listed.length > MOST_MARKETS) {
    const message = `The event has ${listed.length} markets, and at most ${MOST_MARKETS} are fetched. Give the link of one.`
    throw new TowerError('invalid', 'TOO_MANY_MARKETS', message)
  }
  const histories: (PastMarket & { prices: PastPrice[] })[] = []
  for (const past of listed) {
    const prices = await fetchPrices({ name: 'Polymarket’s Data API', url: urls.dataApi }, past, lastMs)
    if (prices.length > 0) histories.push({ ...past, prices })
  }
  if (histories.length === 0)
    throw new TowerError('not-found', 'NO_HISTORY', `Polymarket has no prices for ${quote(link)} in the last ${last}.`)

  const assumed = { bidSize: size, askSize: size, spot: 0, reference: 0 }
  const quotes = histories
    .flatMap(({ prices }, market) =>
      prices.map(({ t, price }) => ({ t, market, ...aroundPrice(Math.round(price * SCALE), spread), ...assumed })),
    )
    .sort((a, b) => a.t - b.t)
  const stepMs = usualStep(quotes)
  // Gamma gives the tick as it is now, which is finer than it was if the price has since neared 0 or 1.
  const markets = histories.map(({ market }) => ({ ...market, tick: Math.max(market.tick, CENT) as Price }))
  const timed = histories.flatMap(({ market, resolution, endedAt, prices }): DeskEvent[] => {
    const t = Math.max((prices.at(-1) as PastPrice).t, endedAt ?? 0)
    return resolution ? [{ t, type: 'resolved', market: market.id, ...resolution }] : []
  })
  const title = givenTitle ?? `${found.title ?? markets[0]?.question} (price history)`
  const header = { title, origin: 'recorded', depth: false, stepMs } as const
  await writeTape(out, header, inBatches(composeEvents(markets, quotes, timed, stepMs), EVENTS_A_BATCH))
  const notes = [
    `Polymarket gives one price about every ${inTime(stepMs)}, and no depth. Assumed: a spread of at least $${toDecimal(spread)} (--spread), and ${toDecimal(size)} shares a side (--size).`,
    'There is no spot price, so strategies that read one will not trade.',
    ...(histories.length < found.rows.length
      ? [`Markets with no prices, left out: ${found.rows.length - histories.length}.`]
      : []),
  ]
  return { title, rows: quotes.length, markets: markets.length, notes }
}

/** Makes a tape of Polymarket's past prices. They are no more than mid prices, so the book around them is assumed. */
export function importHistory(request: HistoryImport): Promise<Imported> {
  return fetchInto(request).catch((error) => {
    if (!(error instanceof Outage || error instanceof FrameError)) throw error
    throw new TowerError('unavailable', 'POLYMARKET_UNAVAILABLE', error.message.replace(/\.?$/, '.'))
  })
}
