import { type InfiniteData, type UseInfiniteQueryResult, useInfiniteQuery } from '@tanstack/react-query'
import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { read } from '@/components/api/client'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import type { Sort } from '@/lib/core/browse'
import { venueName } from '@/lib/core/venues'
import type { EventPage, Tag } from '@/lib/views/browse'
import { EventCard } from './event-card'
import { StaleNote, staleness } from './notes'
import { hasTags, isBadInput, nextReadIn, useLastingError, useSource } from './use-source'

const REFRESH_MS = { desk: 2000, venue: 30_000 }

export interface Filters {
  q: string
  tag: string
  sort: Sort
}

function Tags({ tags, chosen, onChoose }: { tags: Tag[]; chosen: string; onChoose: (tag: string) => void }): ReactNode {
  const unlisted = chosen && !tags.some(({ slug }) => slug === chosen) ? [{ slug: chosen, label: chosen }] : []
  return (
    <fieldset aria-label="Tags" className="-m-1 flex min-w-0 gap-1.5 overflow-x-auto p-1 sm:flex-wrap">
      {[{ slug: '', label: 'All' }, ...tags, ...unlisted].map(({ slug, label }) => (
        <button
          key={slug}
          type="button"
          aria-pressed={slug === chosen}
          onClick={() => onChoose(slug === chosen ? '' : slug)}
          className="h-7 max-w-48 shrink-0 truncate rounded-full border bg-panel px-3 text-xs font-medium text-soft transition-colors hover:border-edge hover:text-ink aria-pressed:border-accent/50 aria-pressed:bg-accent/12 aria-pressed:text-accent"
        >
          {label}
        </button>
      ))}
    </fieldset>
  )
}

function Notice({ title, text, children }: { title: string; text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="flex flex-col items-center rounded-lg border bg-panel py-10">
      <Empty title={title}>{text}</Empty>
      {children}
    </div>
  )
}

type Events = UseInfiniteQueryResult<InfiniteData<EventPage>>

export function useEvents(filters: Filters, enabled: boolean): Events {
  const { desk, source } = useSource()
  return useInfiniteQuery({
    enabled,
    queryKey: ['browse', desk, source, 'events', filters],
    queryFn: ({ pageParam }) => read<EventPage>('browse/events', { desk, source, ...filters, cursor: pageParam }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    refetchInterval: ({ state }) => nextReadIn(REFRESH_MS[source === 'desk' ? 'desk' : 'venue'], state.error),
    placeholderData: (last, query) => (query?.queryKey[2] === source ? last : undefined),
  })
}

interface EventListProps {
  list: Events
  filters: Filters
  onChange: (change: Partial<Filters>) => void
}

export function EventList({ list, filters, onChange }: EventListProps): ReactNode {
  const { source } = useSource()
  const error = useLastingError(list)
  const pages = list.data?.pages ?? []
  // An event whose rank changes between two pages comes on both.
  const events = [...new Map(pages.flatMap(({ data }) => data).map((event) => [event.id, event])).values()]
  const stale = staleness(pages.find((page) => page.stale) ?? pages[0], error)

  function body(): ReactNode {
    if (!list.data && !error)
      return (
        <div className="h-96">
          <Pending />
        </div>
      )
    const clear = (
      <Button onClick={() => onChange({ q: '', tag: '', ...(error && { sort: 'best' }) })}>Clear filters</Button>
    )
    if (isBadInput(error))
      return (
        <Notice title="These filters cannot be used" text={error?.message ?? ''}>
          {clear}
        </Notice>
      )
    if (!list.data) {
      return (
        <Notice title="The markets could not be loaded" text={`${error?.message} The page keeps trying.`}>
          <Button onClick={() => list.refetch()}>Try now</Button>
        </Notice>
      )
    }
    if (events.length === 0 && (filters.q || filters.tag)) {
      return (
        <Notice title="No open market matches" text="Try fewer words or filters, or paste the market’s link.">
          {clear}
        </Notice>
      )
    }
    if (events.length === 0) {
      const text =
        source === 'desk'
          ? 'Markets appear as the desk finds them. Choose a venue above to see more.'
          : `${venueName(source)} lists none just now. The page keeps looking.`
      return <Notice title="No market is open" text={text} />
    }
    return (
      <div
        aria-busy={list.isPlaceholderData}
        className={clsx(
          'grid grid-cols-[repeat(auto-fill,minmax(min(20rem,100%),1fr))] gap-3',
          (stale || list.isPlaceholderData) && 'dimmed',
        )}
      >
        {events.map((event) => (
          <EventCard key={event.id} event={event} />
        ))}
      </div>
    )
  }

  return (
    <>
      {hasTags(source) && (
        <Tags tags={pages[0]?.tags ?? []} chosen={filters.tag} onChoose={(tag) => onChange({ tag })} />
      )}
      <p className="text-xs text-faint wrap-anywhere empty:hidden">{pages.at(-1)?.note}</p>
      <StaleNote>{stale}</StaleNote>
      {body()}
      {list.hasNextPage && (
        <Button className="self-center" onClick={() => !list.isFetchingNextPage && list.fetchNextPage()}>
          {list.isFetchingNextPage ? 'Loading…' : 'Show more'}
        </Button>
      )}
    </>
  )
}
