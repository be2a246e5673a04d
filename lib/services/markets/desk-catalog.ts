import type { PastMarket } from '@/db/queries/past-markets'
import { SORTS, type Sort } from '@/lib/core/browse'
import { type Market, setKey } from '@/lib/core/market'
import { NO_CLOSE } from '@/lib/core/no-close'
import { totalOf } from '@/lib/core/numbers'
import { MINUTE_MS } from '@/lib/core/time'
import { venueName } from '@/lib/core/venues'
import { type DeskListing, describeMarket } from '@/lib/engine/views/listed-market'
import type { EventPage, ListedEvent, ListedMarket, Tag } from '@/lib/views/browse'
import { badCursor, commonTags, type EventQuery, inBrief } from './event-query'

interface DeskEvent {
  readonly event: ListedEvent
  readonly first: Market
}

const RANKS: Record<Sort, (of: DeskEvent) => number> = {
  best: ({ event, first }) => first.closesAt + (event.markets[0]?.status === 'open' ? 0 : NO_CLOSE),
  volume24h: ({ event }) => -(event.volume ?? 0),
  volume: ({ event }) => -(event.volume ?? 0),
  liquidity: ({ event }) => -(event.liquidity ?? 0),
  ending: ({ first }) => first.closesAt,
  newest: ({ first }) => -first.opensAt,
}

export function windowOf({ opensAt, closesAt }: Market): string {
  const minutes = Math.round((closesAt - opensAt) / MINUTE_MS)
  if (minutes < 60) return `${minutes}m`
  return minutes < 1440 ? `${Math.round(minutes / 60)}h` : `${Math.round(minutes / 1440)}d`
}

function tagsOf(market: Market, withVenue: boolean): Tag[] {
  const { underlying, event, closesAt } = market
  const kind = event ? 'Several outcomes' : underlying ? 'Up or Down' : 'Single market'
  const labels = [withVenue && venueName(market.venue), kind, underlying, closesAt !== NO_CLOSE && windowOf(market)]
  return labels.flatMap((label) => (label ? [{ slug: label.toLowerCase().replaceAll(' ', '-'), label }] : []))
}

/** The words of each question that its rivals do not share. Null where nothing is left. */
function labelsOf(questions: readonly string[]): (string | null)[] {
  const split = questions.map((question) => question.split(' '))
  const [model = []] = split
  const shared = (at: (index: number) => number): number =>
    model.findIndex((_, index) => split.some((words) => words.at(at(index)) !== model.at(at(index))))
  const [head, tail] = [shared((index) => index), shared((index) => -1 - index)]
  return split.map((words) => (head < 0 ? null : words.slice(head, words.length - tail).join(' ') || null))
}

function groupEvents(listings: readonly DeskListing[]): DeskEvent[] {
  const sets = new Map<string, [DeskListing, ...DeskListing[]]>()
  for (const listing of listings) {
    const key = setKey(listing.definition)
    if (!sets.get(key)?.push(listing)) sets.set(key, [listing])
  }
  const hasSeveralVenues = new Set(listings.map(({ definition }) => definition.venue)).size > 1
  return [...sets].map(([id, set]) => {
    const [{ definition: first, listed }] = set
    const labels = labelsOf(set.map(({ definition }) => definition.question))
    const event = {
      venue: first.venue,
      id,
      title: first.event?.title ?? first.question,
      tags: tagsOf(first, hasSeveralVenues),
      endsAt: listed.endsAt,
      volume24h: null,
      volume: totalOf(set, (each) => each.listed.volume ?? 0),
      liquidity: totalOf(set, (each) => each.liquidity),
      marketCount: set.length,
      markets: set.map((each, index) => ({ ...each.listed, label: labels[index] ?? null })),
    }
    return { event, first }
  })
}

function mentions({ title, tags, markets }: ListedEvent, q: string): boolean {
  const names = markets.flatMap(({ question, slug, outcomes }) => [question, slug, ...outcomes.map(({ name }) => name)])
  const text = [title, ...tags.map(({ label }) => label), ...names].join(' ').toLowerCase()
  return q
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word))
}

export function listDeskEvents(
  listings: readonly DeskListing[],
  { q = '', tag, sort, limit, cursor = '0' }: EventQuery,
): Pick<EventPage, 'data' | 'next' | 'tags' | 'sorts' | 'note'> {
  if (!/^\d{1,6}$/.test(cursor)) throw badCursor()
  const all = groupEvents(listings)
  const found = all
    .filter(({ event }) => mentions(event, q) && (!tag || event.tags.some(({ slug }) => slug === tag.toLowerCase())))
    .sort((a, b) => RANKS[sort](a) - RANKS[sort](b))
  const end = Number(cursor) + limit
  return {
    data: found.slice(Number(cursor), end).map(({ event }) => inBrief(event)),
    next: end < found.length ? String(end) : null,
    sorts: [...SORTS],
    note: null,
    tags: commonTags(all.map(({ event }) => event)).sort((a, b) =>
      a.label.localeCompare(b.label, 'en', { numeric: true }),
    ),
  }
}

/** A new market lacks its book for a moment. Only when no market has a fresh one is the whole list stale. */
export function whyAllStale(listings: readonly DeskListing[]): string | null {
  return listings.every(({ stale }) => stale) ? (listings[0]?.stale ?? null) : null
}

export function findDeskEvent(listings: readonly DeskListing[], id: string): ListedEvent | null {
  return groupEvents(listings).find(({ event }) => event.id === id)?.event ?? null
}

/** The open market of the same venue, kind and length that has the most time left. */
export function successorOf(ended: Market, listings: readonly DeskListing[]): string | null {
  const kindOf = (market: Market): string => JSON.stringify(tagsOf(market, true))
  const rivals = listings.filter(
    ({ definition, listed }) => listed.status === 'open' && kindOf(definition) === kindOf(ended),
  )
  return rivals.sort((a, b) => b.definition.closesAt - a.definition.closesAt)[0]?.listed.id ?? null
}

/** A market that the desk no longer follows. */
export function viewPast({ definition, resolvedAt, winner }: PastMarket): ListedMarket {
  const market = describeMarket(definition, resolvedAt === null ? 'unknown' : 'resolved')
  const outcomes = market.outcomes.map(({ name }) => ({
    name,
    price: winner === null ? null : Number(name === winner),
  }))
  return { ...market, winner, outcomes }
}

/** What a desk knows of how a market settles. Not every tape or simulated market has written rules. */
export function rulesOf(
  { outcomes: [yes, no], underlying, event, averageSeconds, rules }: Market,
  simulated: boolean,
): string {
  const price = averageSeconds ? `average price over the last ${averageSeconds} seconds` : 'last price'
  return [
    simulated &&
      !rules?.text.includes('simulated') &&
      'This market is simulated. Its prices, trades and result are made up.',
    rules?.text,
    !rules?.text &&
      underlying &&
      `“${yes.name}” wins if ${underlying}’s ${price} at the close is at or above the strike, which is set at the open. Otherwise “${no.name}” wins.`,
    event && `This is one of ${event.size} markets on “${event.title}”. “${yes.name}” wins in exactly one of them.`,
    'A share of the winning outcome pays $1, and a share of the other pays nothing.',
  ]
    .filter(Boolean)
    .join('\n\n')
}
