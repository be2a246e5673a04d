import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { Badge } from '@/components/ui/badge'
import { Meter } from '@/components/ui/meter'
import { venueName } from '@/lib/core/venues'
import type { ListedMarket } from '@/lib/views/browse'
import { describeStatus, priceText, roughDollars } from './describe'
import { marketPath, useSource } from './use-source'
import { WatchButton } from './watchlist'

interface MarketRowProps {
  market: ListedMarket
  /** With its volume and both prices, where there is room. */
  wide?: boolean
  /** Away from its event, a market needs its whole question. */
  alone?: boolean
  current?: boolean
  children?: ReactNode
}

function Prices({ market, wide }: Pick<MarketRowProps, 'market' | 'wide'>): ReactNode {
  if (market.status !== 'open') {
    return (
      <Badge>
        <span className="max-w-32 truncate">{describeStatus(market)}</span>
      </Badge>
    )
  }
  return market.outcomes.slice(0, wide ? 2 : 1).map(({ name, price }, index) => (
    <span
      key={name}
      className={clsx(
        'flex shrink-0 items-baseline justify-end gap-1.5',
        wide && '@xl:w-32',
        index > 0 && '@max-xl:hidden',
      )}
    >
      <span className="max-w-20 truncate text-xs text-faint">{name}</span>
      <span className="min-w-10 text-right font-medium">{priceText(price)}</span>
    </span>
  ))
}

/** The whole row opens the market. Its buttons lie above that link. */
export function MarketRow({ market, wide, alone, current, children }: MarketRowProps): ReactNode {
  const { linkQuery, nameOf, source } = useSource()
  const { venue, label, question, volume, outcomes, status } = market
  return (
    <li
      className={clsx(
        'relative flex items-center gap-3 pr-1.5 pl-3.5 hover:bg-raised/60',
        wide ? 'min-h-11 border-t py-1.5 first:border-t-0' : 'min-h-8',
        current && 'bg-raised/60 shadow-[inset_2px_0_var(--color-accent)]',
      )}
    >
      <DeskLink
        path={marketPath(nameOf(market))}
        query={linkQuery}
        title={question}
        aria-current={current ? 'page' : undefined}
        className={clsx(
          'min-w-0 flex-1 rounded-xs after:absolute after:inset-0',
          wide ? 'line-clamp-2 wrap-anywhere' : 'truncate text-soft',
        )}
      >
        {alone ? question : (label ?? question)}
      </DeskLink>
      {alone && source === 'desk' && <span className="shrink-0 text-xs text-faint">{venueName(venue)}</span>}
      {wide && volume !== null && (
        <span className="shrink-0 text-xs text-faint @max-3xl:hidden">{roughDollars(volume)} traded</span>
      )}
      {status === 'open' && (
        <Meter share={outcomes[0]?.price ?? 0} className={wide ? 'w-24 shrink-0 @max-2xl:hidden' : 'w-10 shrink-0'} />
      )}
      <Prices market={market} wide={wide} />
      <span className="-ml-1.5 flex min-w-0.5 shrink-0 items-center gap-1">
        {children}
        <WatchButton market={market} />
      </span>
    </li>
  )
}
