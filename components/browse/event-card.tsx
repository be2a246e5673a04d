import type { ReactNode } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { useDeskClock } from '@/components/desk/use-tower'
import { Meter } from '@/components/ui/meter'
import { venueName } from '@/lib/core/venues'
import { counted } from '@/lib/core/words'
import type { ListedEvent, ListedMarket } from '@/lib/views/browse'
import { describeEnd, describeStatus, priceText, roughDollars } from './describe'
import { MarketRow } from './market-row'
import { eventPath, marketPath, useSource } from './use-source'
import { WatchButton } from './watchlist'

/** A tape's clock is its own. */
export function Ends({ endsAt }: { endsAt: number | null }): ReactNode {
  const deskNow = useDeskClock()
  return describeEnd(endsAt, useSource().onVenue ? Date.now() : deskNow)
}

function Odds({ market }: { market: ListedMarket }): ReactNode {
  return (
    <div className="flex flex-1 flex-col justify-center gap-2 px-3.5 pt-1 pb-3">
      <div className="flex justify-between gap-4">
        {market.outcomes.map(({ name, price }) => (
          <p key={name} className="min-w-0 last:text-right">
            <span className="block truncate text-xs text-faint">{name}</span>
            <span className="text-lg font-semibold">{priceText(price)}</span>
          </p>
        ))}
      </div>
      <Meter share={market.outcomes[0]?.price ?? 0} />
    </div>
  )
}

export function EventCard({ event }: { event: ListedEvent }): ReactNode {
  const { linkQuery, nameOf, source } = useSource()
  const { title, markets, marketCount, volume, volume24h } = event
  const only = marketCount === 1 ? markets[0] : undefined
  const lead = markets[0]
  const traded = volume24h
    ? `${roughDollars(volume24h)} in 24h`
    : volume
      ? `${roughDollars(volume)} traded`
      : `No trades ${source === 'desk' ? 'heard' : 'yet'}`
  return (
    <article aria-label={title} className="relative flex min-w-0 flex-col rounded-lg border bg-panel hover:border-edge">
      <div className="flex items-start gap-1 pt-3 pr-1.5 pb-1.5 pl-3.5">
        <h2 className="line-clamp-2 min-w-0 flex-1 pr-2 font-semibold wrap-anywhere">
          <DeskLink
            path={only ? marketPath(nameOf(only)) : eventPath(event.id)}
            query={linkQuery}
            className="outline-none after:absolute after:inset-0 after:rounded-lg after:outline-accent focus-visible:after:outline-2"
          >
            {title}
          </DeskLink>
        </h2>
        {only && (
          <span className="-my-1">
            <WatchButton market={only} />
          </span>
        )}
      </div>
      {only ? (
        <Odds market={only} />
      ) : (
        <ul className="flex-1 pb-1.5">
          {markets.map((market) => (
            <MarketRow key={market.id} market={market} />
          ))}
        </ul>
      )}
      <p className="flex gap-3 border-t px-3.5 py-2 text-xs whitespace-nowrap text-faint">
        {source === 'desk' && <span className="font-medium text-soft">{venueName(event.venue)}</span>}
        <span>{traded}</span>
        {marketCount > markets.length && <span>{counted(marketCount, 'market')}</span>}
        <span className="ml-auto truncate">
          {lead && lead.status !== 'open' ? describeStatus(lead) : <Ends endsAt={event.endsAt} />}
        </span>
      </p>
    </article>
  )
}
