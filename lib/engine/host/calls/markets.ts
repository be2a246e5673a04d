import type { LiveOrigin } from '@/db/records'
import { findNamed, MOST_ADDED, qualified, readQualified } from '@/lib/core/browse'
import { quote, TowerError } from '@/lib/core/errors'
import type { Market } from '@/lib/core/market'
import { DEFAULT_VENUE } from '@/lib/core/venues'
import type { Desk } from '@/lib/engine/desk'
import { moveGuest } from '@/lib/engine/host/guests'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import type { Stake } from '@/lib/engine/markets/rollover'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { type DeskListing, viewDepth, viewListing, viewPrints } from '@/lib/engine/views/listed-market'
import type { AddedMarkets } from '@/lib/feeds/live/venue-feed'
import type { AddedView, DepthView, PrintsView } from '@/lib/views/browse'
import { commit, requireStorage } from './storing'

interface OneMarket {
  readonly desk: string
  /** An id, or a slug that may be qualified by its venue. */
  readonly market: string
}

export interface Activity {
  readonly depth: DepthView['outcomes']
  readonly prints: PrintsView['data']
  /** Why the book cannot be trusted now. */
  readonly stale: string | null
}

function findMarket({ data }: Desk, name: string): TrackedMarket | undefined {
  return findNamed(data.markets, ({ market }) => market, name)
}

/** A bare slug is the default venue's. */
function follows({ data }: Desk, text: string): boolean {
  const { venue, name } = readQualified(text)
  return data.markets.some(
    ({ market }) => market.venue === (venue ?? DEFAULT_VENUE) && [market.id, market.slug].includes(name),
  )
}

function findDeskMarket(host: Host, request: OneMarket): Market | null {
  return findMarket(host.find(request.desk).desk, request.market)?.market ?? null
}

function listDeskMarkets(host: Host, request: { desk: string }): DeskListing[] {
  const { desk } = host.find(request.desk)
  return desk.data.markets.map((tracked) => viewListing(tracked, desk))
}

/** Null for a market that the desk does not follow. */
function getActivity(host: Host, request: OneMarket): Activity | null {
  const { desk } = host.find(request.desk)
  const tracked = findMarket(desk, request.market)
  if (!tracked) return null
  return {
    depth: viewDepth(tracked.book, tracked.market.outcomes),
    prints: viewPrints(tracked),
    stale: tracked.whyStale(desk.now, desk.limits),
  }
}

function requireLive(host: Host, hosted: HostedDesk): { origin: LiveOrigin; added: AddedMarkets } {
  const { origin, id } = hosted.record
  if (origin.data !== 'live') {
    const message = `Desk ${id} has its own markets. Only a live desk can add a venue’s or remove them.`
    throw new TowerError('conflict', 'DESK_NOT_LIVE', message)
  }
  const added = hosted.source?.added
  if (!added)
    throw new TowerError(
      'conflict',
      'DESK_NOT_RUNNING',
      `Desk ${id} is not running: ${hosted.idle ?? 'it is stopping'}.`,
    )
  requireStorage(host, hosted)
  return { origin, added }
}

function requireRoom(added: AddedMarkets, count: number): void {
  const room = MOST_ADDED - added.slugs.length
  if (count <= room) return
  const message = `A desk follows at most ${MOST_ADDED} added markets. This one has room for ${room}, not ${count}. Remove some, or use another desk.`
  throw new TowerError('conflict', 'TOO_MANY_MARKETS', message)
}

const STAKES: Readonly<Record<Stake, readonly [string, string]>> = {
  winnings: ['has winnings to claim', 'The market leaves once they are paid.'],
  shares: ['holds shares', 'Sell them first.'],
  loan: ['has a leveraged position', 'Close it first.'],
  orders: ['has orders open', 'Cancel them first.'],
  unconfirmed: ['awaits the venue’s last word on an order', 'Try again in a few minutes.'],
}

function requireUnused(desk: Desk, tracked: TrackedMarket): void {
  const stake = desk.rollover.stakeIn(tracked)
  if (!stake) return
  const [has, advice] = STAKES[stake]
  const where = `${quote(tracked.market.slug)}${tracked.set.length > 1 ? ' or its event' : ''}`
  throw new TowerError('conflict', 'MARKET_IN_USE', `The desk ${has} in ${where}. ${advice}`)
}

async function store(hosted: HostedDesk, origin: LiveOrigin, added: AddedMarkets): Promise<void> {
  hosted.amend({ origin: { ...origin, markets: added.slugs } })
  hosted.seal()
  await commit(hosted)
}

/** All or nothing. A market that the desk already follows is left as it is, and stays if copying had brought it. */
async function addMarkets(host: Host, request: { desk: string; slugs: readonly string[] }): Promise<AddedView> {
  const hosted = host.find(request.desk)
  const slugs = [...new Set(request.slugs)].filter((slug) => !follows(hosted.desk, slug))
  const before = requireLive(host, hosted)
  requireRoom(before.added, slugs.length)
  const found = await before.added.lookUp(slugs)

  // Anything may have happened to the desk while the venues were answering.
  const { origin, added } = requireLive(host, hosted)
  const markets = [...new Map(found.map((market) => [market.id, market])).values()].filter(
    ({ id }) => !hosted.desk.data.find(id),
  )
  requireRoom(added, markets.length)
  for (const market of markets) added.add(market)
  const ids = markets.map(({ id }) => id)
  // The desk ignores a market whose result it has had, which its venue’s list may not know yet.
  const listed = ids.filter((id) => hosted.desk.data.find(id))
  for (const { id, venue } of markets) if (!listed.includes(id)) added.remove(qualified(venue, id))
  if (listed.length === 0 && ids.length > 0)
    throw new TowerError('conflict', 'MARKET_NOT_OPEN', 'That market has ended.')
  for (const slug of request.slugs) {
    const tracked = findMarket(hosted.desk, slug)
    if (tracked?.isGuest) moveGuest(hosted, tracked.market.id, 'stays')
  }
  await store(hosted, origin, added)
  return { added: listed, room: MOST_ADDED - added.slugs.length }
}

async function removeMarket(host: Host, request: OneMarket): Promise<null> {
  const hosted = host.find(request.desk)
  const { origin, added } = requireLive(host, hosted)
  const { desk } = hosted
  const tracked = findMarket(desk, request.market)
  if (tracked?.market.underlying !== undefined) {
    const message = `${quote(tracked.market.slug)} belongs to a series that the desk follows, and leaves when it resolves.`
    throw new TowerError('conflict', 'MARKET_OF_SERIES', message)
  }
  if (tracked) requireUnused(desk, tracked)
  if (!added.remove(tracked ? qualified(tracked.market.venue, tracked.market.id) : request.market)) {
    throw new TowerError('not-found', 'MARKET_NOT_FOUND', `The desk follows no market ${quote(request.market)}.`)
  }
  if (tracked?.isGuest) moveGuest(hosted, tracked.market.id, 'leaves')
  else if (tracked) hosted.command({ type: 'remove-market', market: tracked.market.id })
  await store(hosted, origin, added)
  return null
}

export const MARKET_CALLS = { findDeskMarket, listDeskMarkets, getActivity, addMarkets, removeMarket }
