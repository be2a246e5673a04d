import { z } from 'zod'
import { insertItems, type NewItem } from '@/db/queries/macro'
import { HOUR_MS } from '@/lib/core/time'
import { fetchJson } from '@/lib/feeds/live/fetch-json'
import { gammaService } from '@/lib/feeds/live/gamma-rows'
import { readLiveSettings } from '@/lib/feeds/live/settings'
import { readDatabase } from '@/lib/services/engine'
import { type CatalogMarket, readEventList } from '@/lib/venues/polymarket/catalog'
import { listQuery } from '@/lib/venues/polymarket/gamma'
import { wireNumber } from '@/lib/venues/wire'
import type { OddsView } from '@/lib/views/macro'
import { keyOf, readLabelled } from './labels'
import { type Finding, type Run, tally, weigh, withinOne } from './part'

const KEYWORDS = ['Fed', 'Bitcoin', 'CPI', 'inflation', 'recession']
const MARKETS_AN_EVENT = 2
const MARKETS_A_KEYWORD = 4
const LEAST_VOLUME = 10_000
/** Odds that end sooner mostly repeat today's price. */
const LEAST_LIFE_MS = 48 * HOUR_MS
/** Odds nearer than this to 0 or 1 are as good as settled. */
const SETTLED = 0.05
/** A change of ten points in a day counts in full. */
const FULL_CHANGE = 0.1

interface Odds {
  readonly item: NewItem
  readonly chance: number
  readonly dayChange: number
}

const change = z.object({ conditionId: z.string(), oneDayPriceChange: wireNumber.pipe(z.number().min(-1).max(1)) })
const rows = z.object({ events: z.array(z.object({ markets: z.array(z.unknown()) }).catch({ markets: [] })) })

/** By market. Gamma gives none for a market that is new. */
function readDayChanges(reply: unknown): Map<string, number> {
  const markets = rows.safeParse(reply).data?.events.flatMap((event) => event.markets) ?? []
  const changes = markets.flatMap((market) => change.safeParse(market).data ?? [])
  return new Map(changes.map(({ conditionId, oneDayPriceChange }) => [conditionId, oneDayPriceChange]))
}

function isTelling({ status, outcomes: [first], volume, endsAt }: CatalogMarket, now: number): boolean {
  const isUndecided = Math.abs((first?.price ?? 0) - 0.5) <= 0.5 - SETTLED
  const isLasting = endsAt === null || endsAt >= now + LEAST_LIFE_MS
  return status === 'open' && first?.name === 'Yes' && isUndecided && isLasting && (volume ?? 0) >= LEAST_VOLUME
}

async function search({ env, now, signal }: Run, keyword: string): Promise<Odds[]> {
  const query = listQuery({
    closed: 'false',
    limit: '10',
    order: 'volume24hr',
    ascending: 'false',
    title_search: keyword,
    end_date_min: new Date(now + LEAST_LIFE_MS).toISOString(),
  })
  const fetcher = { signal, timing: { timeoutMs: 10_000 }, maxReplyMb: 16 }
  const reply = await fetchJson(fetcher, gammaService(readLiveSettings(env)), `/events/keyset?${query}`)
  const changes = readDayChanges(reply)
  const found = readEventList(reply).events.flatMap(({ title, markets }) =>
    markets
      .filter((market) => isTelling(market, now))
      .sort((a, b) => (b.volume ?? 0) - (a.volume ?? 0))
      .slice(0, MARKETS_AN_EVENT)
      .map(({ id, question: text, outcomes }): Odds => {
        const key = keyOf('market', text)
        const item = { key, kind: 'market', at: now, text, detail: title, source: 'Polymarket', url: null } as const
        return { item, chance: outcomes[0]?.price ?? 0, dayChange: changes.get(id) ?? 0 }
      }),
  )
  return found.slice(0, MARKETS_A_KEYWORD)
}

export async function readOdds(run: Run): Promise<Finding<OddsView>> {
  const found = new Map<string, Odds>()
  for (const keyword of KEYWORDS) for (const odds of await search(run, keyword)) found.set(odds.item.key, odds)
  const seen = [...found.values()].map(({ item }) => item)
  await readDatabase((db) => insertItems(db, seen))
  const { items, note } = await readLabelled(run, 'market', run.now)
  const weighed = items.flatMap(({ key, text, label }) => {
    const odds = found.get(key)
    if (!odds || label.relevance === 0) return []
    const { chance, dayChange } = odds
    return {
      // A long shot is listed because it is a long shot, so its low odds say little.
      weight: (label.relevance / 3) * 4 * chance * (1 - chance),
      lean: ((label.direction / 2) * (2 * chance - 1 + withinOne(dayChange / FULL_CHANGE))) / 2,
      shown: { id: key, text, chance, dayChange, ...label },
    }
  })
  const leans = tally(weighed.map(({ lean }) => lean))
  return {
    ...weigh(weighed),
    summary: `Relevant markets: ${weighed.length} of ${found.size}, of which ${leans}.${note}`,
  }
}
