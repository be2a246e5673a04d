import type { Range } from '@/lib/core/browse'
import { TowerError } from '@/lib/core/errors'
import { HOUR_MS } from '@/lib/core/time'
import type { Activity } from '@/lib/engine/host/calls/markets'
import { callEngine } from '@/lib/services/engine'
import type { DepthView, HistoryView, PrintsView } from '@/lib/views/browse'
import { orOutage } from './ask-venue'
import { MOST_PRINTS } from './catalog'
import { askAbout } from './catalogs'
import { type Browsing, fromDesk, type Located, locate, notFound } from './scope'

const SPANS: Record<Range, number> = { '1h': 1, '6h': 6, '1d': 24, '1w': 168, '1m': 720, all: Number.POSITIVE_INFINITY }

async function onDesk({ desk, known, isFollowed }: Located): Promise<Activity | null> {
  return known && isFollowed ? callEngine('getActivity', { desk: desk.id, market: known.id }) : null
}

function found<Value>({ name, venue }: Located, answer: Value | null): Value {
  if (answer === null) throw notFound('market', name, venue)
  return answer
}

/** The whole book: the desk's if it follows the market, and otherwise the venue's over REST. */
export async function getDepth(request: Browsing, text: string): Promise<DepthView> {
  const located = await locate(request, text)
  const own = await onDesk(located)
  if (own) return { ...fromDesk(located, own.stale), outcomes: own.depth }
  return found(located, await askAbout(located, (catalog, name) => catalog.depth(name)))
}

/** What the desk has heard, and before that what the venue lists, which lags. */
export async function getPrints(request: Browsing, text: string): Promise<PrintsView> {
  const located = await locate(request, text)
  const askVenue = (): Promise<PrintsView | null> => askAbout(located, (catalog, name) => catalog.prints(name))
  const own = await onDesk(located)
  if (!own) return found(located, await askVenue())
  const { prints } = own
  const past = prints.length < MOST_PRINTS ? await orOutage(askVenue()) : null
  if (!past || past instanceof TowerError) return { ...fromDesk(located, past?.message), data: prints }
  // A venue may count in whole seconds, so a trade in the second of the desk's first print may be that print.
  const before = (prints.at(-1)?.t ?? Number.POSITIVE_INFINITY) - 1000
  return { ...past, data: [...prints, ...past.data.filter(({ t }) => t < before)].slice(0, MOST_PRINTS) }
}

async function sampledBy(located: Located, range: Range): Promise<HistoryView> {
  const { id: desk, now } = located.desk
  const market = located.known?.id ?? located.name
  const data = (await callEngine('getPrices', { desk, market })).flatMap(({ t, bid, ask }) =>
    bid === null || ask === null || t < now - SPANS[range] * HOUR_MS ? [] : [{ t, price: (bid + ask) / 2 }],
  )
  return { ...fromDesk(located), data }
}

export async function getHistory(request: Browsing, text: string, range: Range): Promise<HistoryView> {
  const located = await locate(request, text)
  if (!located.venue) return sampledBy(located, range)
  return found(located, await askAbout(located, (catalog, name) => catalog.history(name, range)))
}
