import { z } from 'zod'
import type { Market } from '@/lib/core/market'
import { FrameError } from '@/lib/venues/frames'
import { readWire, wireNumber } from '@/lib/venues/wire'
import { type GammaRow, pairOf, readResolution, readTerms } from './gamma'

// What is read here is only shown, so a field that cannot be read is left out and the rest stands.

export interface CatalogMarket {
  readonly venue: string
  readonly id: string
  readonly slug: string
  readonly question: string
  readonly label: string | null
  readonly status: 'upcoming' | 'open' | 'closed' | 'resolved'
  readonly winner: string | null
  readonly endsAt: number | null
  readonly outcomes: { readonly name: string; readonly price: number | null }[]
  readonly volume: number | null
}

export interface CatalogEvent {
  readonly venue: string
  readonly id: string
  readonly title: string
  readonly tags: { readonly slug: string; readonly label: string }[]
  readonly endsAt: number | null
  readonly volume24h: number | null
  readonly volume: number | null
  readonly liquidity: number | null
  readonly marketCount: number
  readonly markets: CatalogMarket[]
}

export interface CatalogEntry {
  readonly market: CatalogMarket
  readonly rules: string | null
  readonly resolutionSource: string | null
  readonly eventSlug: string | null
  /** The start of its window, if it has one. */
  readonly startsAt: number | null
  /** Of the first outcome. */
  readonly assetId: string | null
  /** Null unless it can be traded. */
  readonly terms: Pick<Market, 'tick' | 'minShares' | 'fee'> | null
}

const STATUS_ORDER = { open: 0, upcoming: 1, closed: 2, resolved: 3 }
/** Polymarket's own bookkeeping. */
const HIDDEN_TAGS = /^(all|hide-from-new|recurring|earn-\d.*|rewards?-.*)$/i

function orNull<T>(schema: z.ZodType<T>): z.ZodType<T | null> {
  return schema.nullable().default(null).catch(null)
}

function text(longest: number): z.ZodType<string> {
  return z
    .string()
    .trim()
    .min(1)
    .transform((whole) => (whole.length > longest ? `${whole.slice(0, longest)}…` : whole))
}

const name = z.string().min(1).max(500)
const figure = orNull(wireNumber)
const time = orNull(z.iso.datetime({ offset: true }).transform((iso) => Date.parse(iso)))
const assets = orNull(pairOf(z.string().regex(/^\d{1,78}$/)))

const marketRow = z.looseObject({
  conditionId: name,
  slug: name,
  question: text(500),
  outcomes: pairOf(name),
  outcomePrices: orNull(pairOf(wireNumber.refine((price) => price >= 0 && price <= 1))),
  groupItemTitle: orNull(text(200)),
  endDate: time,
  volume: figure,
})

const particulars = z.object({
  description: orNull(text(20_000)),
  resolutionSource: orNull(text(500)),
  events: orNull(z.array(z.object({ slug: name }))),
  eventStartTime: time,
  clobTokenIds: assets,
  positionIds: assets,
})

const eventRow = z.object({
  slug: name,
  title: text(500),
  tags: z.array(orNull(z.object({ slug: z.string().min(1).max(100), label: text(100) }))).catch([]),
  endDate: time,
  volume24hr: figure,
  volume: figure,
  liquidity: figure,
  negRisk: z.boolean().catch(false),
  markets: z.array(z.unknown()),
})

const eventList = z.object({
  // A search that finds nothing has no `events` at all.
  events: z.array(z.unknown()).nullish(),
  next_cursor: z.string().nullish(),
  pagination: z.object({ hasMore: z.boolean() }).nullish(),
})

function unlessUnreadable<T>(read: () => T): T | null {
  try {
    return read()
  } catch (error) {
    if (error instanceof FrameError) return null
    throw error
  }
}

/** Null for a placeholder, and for an old market with more than two outcomes. */
function readCatalogMarket(data: unknown): CatalogMarket | null {
  const row = marketRow.safeParse(data).data
  if (!row || ((row.active === false || row.archived === true) && row.closed !== true)) return null
  const [first, second] = row.outcomes
  const outcomes = [{ name: first }, { name: second }] as const
  const result = unlessUnreadable(() => readResolution(data as GammaRow, { outcomes }))
  const takesOrders = row.closed !== true && row.acceptingOrders === true && row.enableOrderBook !== false
  const isNew = row.closed !== true && row.outcomePrices === null
  return {
    venue: 'polymarket',
    id: row.conditionId,
    slug: row.slug,
    question: row.question,
    label: row.groupItemTitle,
    status: result ? 'resolved' : takesOrders ? 'open' : isNew ? 'upcoming' : 'closed',
    winner: result?.winner ?? null,
    endsAt: row.endDate,
    outcomes: outcomes.map((outcome, index) => ({ ...outcome, price: row.outcomePrices?.[index] ?? null })),
    volume: row.volume,
  }
}

export function readCatalogEntry(row: GammaRow): CatalogEntry | null {
  const market = readCatalogMarket(row)
  if (!market) return null
  const read = particulars.parse(row)
  const terms = unlessUnreadable(() => readTerms(row))
  return {
    market,
    rules: read.description,
    resolutionSource: read.resolutionSource,
    eventSlug: read.events?.[0]?.slug ?? null,
    startsAt: read.eventStartTime,
    assetId: (row.version === 'v2' ? read.positionIds : read.clobTokenIds)?.[0] ?? null,
    terms: terms && { tick: terms.tick, minShares: terms.minShares, fee: terms.fee },
  }
}

/** Null if it has no market to show. Rival outcomes come likeliest first; other markets keep Gamma's order. */
export function readCatalogEvent(data: unknown): CatalogEvent | null {
  const row = eventRow.safeParse(data).data
  const markets = row?.markets.flatMap((market) => readCatalogMarket(market) ?? []) ?? []
  if (!row || markets.length === 0) return null
  const chance = ({ outcomes }: CatalogMarket): number => (row.negRisk ? (outcomes[0]?.price ?? 0) : 0)
  return {
    venue: 'polymarket',
    id: row.slug,
    title: row.title,
    tags: row.tags.flatMap((tag) => (tag && !HIDDEN_TAGS.test(tag.slug) ? [tag] : [])),
    endsAt: row.endDate,
    volume24h: row.volume24hr,
    volume: row.volume,
    liquidity: row.liquidity,
    marketCount: markets.length,
    markets: markets.sort((a, b) => STATUS_ORDER[a.status] - STATUS_ORDER[b.status] || chance(b) - chance(a)),
  }
}

/** A reply from `/events/keyset`, which gives a cursor, or from `/public-search`, which counts pages. */
export function readEventList(data: unknown): { events: CatalogEvent[]; cursor: string | null; hasMore: boolean } {
  const list = readWire(eventList, data, 'Polymarket’s list of events')
  if (!list.events && !list.pagination) throw new FrameError('Polymarket’s list of events has no "events"')
  const events = list.events?.flatMap((event) => readCatalogEvent(event) ?? []) ?? []
  return { events, cursor: list.next_cursor || null, hasMore: list.pagination?.hasMore ?? false }
}
