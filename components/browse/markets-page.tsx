'use client'

import { clsx } from 'clsx'
import { Star } from 'lucide-react'
import { parseAsBoolean, parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs'
import { type ReactNode, useCallback } from 'react'
import { useTower } from '@/components/desk/use-tower'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { Count, Panel } from '@/components/ui/panel'
import { Segmented } from '@/components/ui/segmented'
import { Select } from '@/components/ui/select'
import { type MarketSource, SORTS, SOURCES, type Sort } from '@/lib/core/browse'
import { venueName } from '@/lib/core/venues'
import { EventList, useEvents } from './event-list'
import { MarketRow } from './market-row'
import { SimulatedBadge, StaleNote, staleness } from './notes'
import { SearchBox } from './search-box'
import { sourceParser, useSource } from './use-source'
import { useWatchlist } from './watchlist'

const FILTERS = {
  source: sourceParser,
  q: parseAsString.withDefault(''),
  tag: parseAsString.withDefault(''),
  sort: parseAsStringLiteral(SORTS).withDefault('best'),
  watchlist: parseAsBoolean.withDefault(false),
}

const SOURCE_CHOICES = SOURCES.map((value) => ({ value, label: value === 'desk' ? 'This desk' : venueName(value) }))

const SORT_LABELS: Record<Sort, string> = {
  best: 'Venue’s order',
  volume24h: 'Volume in 24h',
  volume: 'Total volume',
  liquidity: 'Liquidity',
  ending: 'Ending soon',
  newest: 'Newest',
}

/** On the desk and in Polymarket's plain list, `best` leaves no room for a second order by the day's volume. */
function sortChoices(
  source: MarketSource,
  sorts: readonly Sort[],
  searching: boolean,
): { value: Sort; label: string }[] {
  const onPolymarket = searching ? 'Best match' : SORT_LABELS.volume24h
  const best = source === 'desk' ? 'Open first' : source === 'polymarket' ? onPolymarket : SORT_LABELS.best
  return sorts
    .filter((value) => value !== 'volume24h' || (source !== 'desk' && best !== SORT_LABELS.volume24h))
    .map((value) => ({ value, label: value === 'best' ? best : SORT_LABELS[value] }))
}

function Origin(): ReactNode {
  const { source, live } = useSource()
  const { simulated, data } = useTower(({ desk }) => ({ simulated: desk.simulated, data: desk.data }))
  if (source !== 'desk')
    return live ? 'Any of these can be added to this desk.' : 'Real markets. To trade one, add it to a live desk.'
  if (live) return 'The markets that this desk follows.'
  const whose = data === 'tape' ? 'The markets of this desk’s tape.' : 'The markets of the simulated exchange.'
  return (
    <>
      <SimulatedBadge simulated={simulated} /> {whose} Choosing a venue makes the tower contact it.
    </>
  )
}

function Watchlist({ q }: { q: string }): ReactNode {
  const { source, onVenue } = useSource()
  const { data: list, error } = useWatchlist(source, onVenue ? 15_000 : 2000)
  const words = q.toLowerCase().split(/\s+/)
  const markets =
    list?.data.filter(({ question }) => words.every((word) => question.toLowerCase().includes(word))) ?? []
  const stale = staleness(list, error)
  return (
    <>
      <StaleNote>{stale}</StaleNote>
      <Panel title="Watchlist" beside={<Count of={markets} />}>
        {!list && <Pending error={error} />}
        {list?.data.length === 0 && (
          <Empty title="Nothing is watched yet">Press the star beside a market to keep it here.</Empty>
        )}
        {list && list.data.length > 0 && markets.length === 0 && (
          <Empty title="No watched market matches">Clear the search to see them all.</Empty>
        )}
        <ul className={clsx(stale && 'dimmed')}>
          {markets.map((market) => (
            <MarketRow key={market.id} market={market} wide alone />
          ))}
        </ul>
      </Panel>
    </>
  )
}

export function MarketsPage(): ReactNode {
  const { source } = useSource()
  const [{ q, tag, sort, watchlist }, setFilters] = useQueryStates(FILTERS, { history: 'push' })
  const search = useCallback((words: string) => void setFilters({ q: words }, { history: 'replace' }), [setFilters])
  const list = useEvents({ q, tag, sort }, !watchlist)
  const sorts = sortChoices(source, list.data?.pages[0]?.sorts ?? [...new Set<Sort>(['best', sort])], q !== '')
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1.5 pt-1">
        <h1 className="text-lg font-semibold">Markets</h1>
        <div className="rounded-md border">
          <Segmented
            label="Whose markets"
            value={source}
            options={SOURCE_CHOICES}
            onChange={(chosen) => setFilters({ source: chosen, tag: null, sort: null })}
          />
        </div>
        <p className="text-xs text-faint">
          <Origin />
        </p>
      </div>
      <div className="flex flex-wrap items-start gap-2">
        <SearchBox q={q} onSearch={search} />
        <Select
          aria-label="Sort by"
          className="w-40 max-sm:flex-1"
          disabled={watchlist}
          choices={sorts}
          value={sorts.some(({ value }) => value === sort) ? sort : 'best'}
          onChange={(value) => setFilters({ sort: FILTERS.sort.parse(value) })}
        />
        <Button
          aria-pressed={watchlist}
          onClick={() => setFilters({ watchlist: !watchlist })}
          className="aria-pressed:border-accent/50 aria-pressed:bg-accent/12 aria-pressed:text-accent"
        >
          <Star className={clsx(watchlist && 'fill-accent')} />
          Watchlist
        </Button>
      </div>
      {watchlist ? <Watchlist q={q} /> : <EventList list={list} filters={{ q, tag, sort }} onChange={setFilters} />}
    </>
  )
}
