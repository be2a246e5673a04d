'use client'

import type { ReactNode } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { Badge } from '@/components/ui/badge'
import { Pending } from '@/components/ui/empty'
import { Stat } from '@/components/ui/stat'
import { venueName } from '@/lib/core/venues'
import type { EventDetail } from '@/lib/views/browse'
import { roughDollars } from './describe'
import { Ends } from './event-card'
import { EventMarkets } from './event-markets'
import { BackToMarkets, NotLoaded, SimulatedBadge, StaleNote, staleness } from './notes'
import { hasTags, useBrowse, useSource } from './use-source'

export function EventPage({ id }: { id: string }): ReactNode {
  const { source, linkQuery } = useSource()
  const everyMs = source === 'desk' ? 2000 : 15_000
  const { data, error, refetch } = useBrowse<EventDetail>(`events/${encodeURIComponent(id)}`, { everyMs })
  if (!data) return error ? <NotLoaded kind="event" error={error} retry={refetch} /> : <Pending />
  const { event, simulated } = data
  const stale = staleness(data, error)
  const figures = { 'Volume in 24h': event.volume24h, 'Total volume': event.volume, Liquidity: event.liquidity }
  return (
    <div className="mx-auto flex w-full max-w-5xl flex-col gap-3">
      <header className="flex flex-col gap-1.5 pt-1">
        <div className="flex text-xs text-faint">
          <BackToMarkets />
        </div>
        <h1 className="text-lg font-semibold wrap-anywhere">{event.title}</h1>
        <p className="flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-faint">
          <SimulatedBadge simulated={simulated} />
          <Badge>{venueName(event.venue)}</Badge>
          <span className="text-soft empty:hidden">
            <Ends endsAt={event.endsAt} />
          </span>
          {event.tags.map(({ slug, label }) => (
            <DeskLink
              key={slug}
              path="/markets"
              query={{ ...linkQuery, ...(hasTags(source) ? { tag: slug } : { q: label }) }}
              className="max-w-48 truncate rounded-xs hover:text-accent"
            >
              {label}
            </DeskLink>
          ))}
        </p>
      </header>
      <div className="flex flex-wrap gap-x-8 gap-y-2">
        {Object.entries(figures).map(
          ([label, amount]) =>
            amount !== null && (
              <Stat key={label} label={label}>
                {roughDollars(amount)}
              </Stat>
            ),
        )}
      </div>
      <StaleNote>{stale}</StaleNote>
      <EventMarkets title="Outcomes" event={event} first={60} stale={stale !== null} />
    </div>
  )
}
