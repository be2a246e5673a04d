import { z } from 'zod'
import { SORTS, SOURCES } from '@/lib/core/browse'
import { amount, side, time } from './amount'

/** Where a reply's data came from. */
const provenance = z.object({
  source: z.enum(SOURCES),
  simulated: z.boolean(),
  asOf: time,
  stale: z
    .string()
    .nullable()
    .meta({ description: 'Why this is an old copy, or lacks something. Null when it is fresh' }),
})

const dollars = z.number().nullable().meta({ description: 'Dollars, for show' })
const tag = z.object({ slug: z.string(), label: z.string() })

export const listedMarket = z.object({
  venue: z.string(),
  id: z.string(),
  slug: z.string(),
  question: z.string(),
  label: z.string().nullable().meta({ description: 'Its short name among its event’s markets' }),
  status: z.enum(['upcoming', 'open', 'closed', 'resolved', 'unknown']),
  winner: z.string().nullable().meta({ description: 'Null also for a resolved market that was voided' }),
  endsAt: time.nullable().meta({ description: 'On Polymarket only an expectation: `status` says whether it trades' }),
  outcomes: z.array(z.object({ name: z.string(), price: z.number().nullable() })),
  volume: dollars,
})

const listedEvent = z.object({
  venue: z.string(),
  id: z.string(),
  title: z.string(),
  tags: z.array(tag),
  endsAt: time.nullable(),
  volume24h: dollars,
  volume: dollars,
  liquidity: dollars,
  marketCount: z.number(),
  markets: z.array(listedMarket).meta({ description: 'Open ones first. A list of events has the first few of each' }),
})

export const eventPage = provenance.extend({
  data: z.array(listedEvent),
  next: z.string().nullable(),
  tags: z.array(tag).meta({ description: 'Tags to narrow the list by' }),
  sorts: z.array(z.enum(SORTS)).meta({ description: 'The orders that this source has' }),
  note: z.string().nullable().meta({ description: 'What the list or the search could not cover' }),
})

export const eventDetail = provenance.extend({ event: listedEvent })

export const marketDetail = provenance.extend({
  market: listedMarket,
  rules: z.string().nullable().meta({ description: 'Plain text' }),
  resolutionSource: z.string().nullable(),
  terms: z
    .object({ tick: amount, minShares: amount, feeRate: amount, feeRule: z.string().meta({ description: 'In words' }) })
    .nullable(),
  event: listedEvent.nullable(),
  next: z
    .string()
    .nullable()
    .meta({ description: 'For a market of a series that has ended: the one that is open now' }),
})

const level = z.object({ price: amount, size: amount })

export const depthView = provenance.extend({
  outcomes: z.array(z.object({ name: z.string(), bids: z.array(level), asks: z.array(level) })),
})

export const printsView = provenance.extend({
  data: z.array(z.object({ t: time, outcome: z.string(), side, price: z.number(), shares: z.number() })),
})

export const historyView = provenance.extend({
  data: z.array(z.object({ t: time, price: z.number() })).meta({ description: 'Of the first outcome, oldest first' }),
})

export const foundView = z.object({ source: z.enum(SOURCES), kind: z.enum(['market', 'event']), id: z.string() })

export const watchlistView = provenance.extend({ data: z.array(listedMarket) })

export const addedView = z.object({
  added: z.array(z.string()).meta({ description: 'The ids of the markets that are new to the desk' }),
  room: z.number().meta({ description: 'How many more the desk can take' }),
})

export type Provenance = z.infer<typeof provenance>
export type Tag = z.infer<typeof tag>
export type ListedMarket = z.infer<typeof listedMarket>
export type ListedEvent = z.infer<typeof listedEvent>
export type EventPage = z.infer<typeof eventPage>
export type EventDetail = z.infer<typeof eventDetail>
export type MarketDetail = z.infer<typeof marketDetail>
export type DepthView = z.infer<typeof depthView>
export type PrintsView = z.infer<typeof printsView>
export type HistoryView = z.infer<typeof historyView>
export type FoundView = z.infer<typeof foundView>
export type WatchlistView = z.infer<typeof watchlistView>
export type AddedView = z.infer<typeof addedView>
