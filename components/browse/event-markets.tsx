import { clsx } from 'clsx'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { useTower } from '@/components/desk/use-tower'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Count, Panel } from '@/components/ui/panel'
import { qualified } from '@/lib/core/browse'
import type { ListedEvent } from '@/lib/views/browse'
import { AddButton } from './add-to-desk'
import { MarketRow } from './market-row'
import { useSource } from './use-source'

interface EventMarketsProps {
  title: string
  event: ListedEvent
  /** How many to show until all are asked for. */
  first: number
  current?: string
  stale: boolean
}

export function EventMarkets({ title, event, first, current, stale }: EventMarketsProps): ReactNode {
  const { live, source, onVenue } = useSource()
  const [all, setAll] = useState(false)
  const followed = useTower(({ markets }) => (live || source === 'desk' ? markets.map(({ id }) => id) : []))
  const open = event.markets.filter(({ status }) => status === 'open')
  const addable = open.filter(({ id }) => onVenue && !followed.includes(id))
  const mayAdd = useMay().operate && addable.length > 0
  const shown = event.markets.filter(({ id }, index) => all || index < first || id === current)
  const addAll = mayAdd && addable.length > 1 && (
    <AddButton what={{ event: qualified(event.venue, event.id) }} size="small">
      Add {addable.length < open.length ? 'the other' : 'all'} {addable.length} to {live ? 'this' : 'a'} desk
    </AddButton>
  )
  return (
    <Panel title={title} beside={<Count of={event.markets} />} actions={addAll}>
      <ul className={clsx(stale && 'dimmed')}>
        {shown.map((market) => (
          <MarketRow key={market.id} market={market} current={market.id === current} wide>
            {onVenue && (
              <span className="flex w-16 justify-end empty:@max-xl:hidden">
                {followed.includes(market.id) && <Badge tone="accent">On desk</Badge>}
                {addable.includes(market) && (
                  <AddButton
                    what={{ markets: [qualified(market.venue, market.slug)] }}
                    size="small"
                    className="relative"
                    aria-label={`Add to desk: ${market.question}`}
                  >
                    Add
                  </AddButton>
                )}
              </span>
            )}
          </MarketRow>
        ))}
      </ul>
      {shown.length < event.markets.length && (
        <Button tone="quiet" className="rounded-t-none border-t" onClick={() => setAll(true)}>
          Show all {event.markets.length}
        </Button>
      )}
      {mayAdd && (
        <p className="border-t px-3.5 py-2 text-xs text-faint">
          If exactly one outcome must win and a desk has them all, its Arbitrage strategy may trade them.
        </p>
      )}
    </Panel>
  )
}
