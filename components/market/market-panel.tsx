'use client'

import { clsx } from 'clsx'
import { type ReactNode, useState } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { isRunning, useTower } from '@/components/desk/use-tower'
import { cents } from '@/components/format/numbers'
import { OverlayCaption } from '@/components/leverage/overlay-caption'
import { useOverlay } from '@/components/leverage/use-overlay'
import { buttonClass } from '@/components/ui/button'
import { Empty } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Segmented } from '@/components/ui/segmented'
import { Stat } from '@/components/ui/stat'
import { ChartKey } from './chart-key'
import { MarketPicker } from './market-picker'
import { OrderBook } from './order-book'
import { PolledNote } from './polled-note'
import { PriceHistory } from './price-history'
import { complement } from './seen-from'
import { useShownMarket } from './shown-market'

function NoMarket(): ReactNode {
  const running = useTower(({ desk }) => isRunning(desk))
  return (
    <Panel title="Market">
      <Empty title="No market is open">
        {running
          ? 'The next one appears as soon as the desk finds it. If none does, open the feeds in the status bar to see why.'
          : 'This desk has stopped. Its trades are in the log below.'}
      </Empty>
    </Panel>
  )
}

export function MarketPanel(): ReactNode {
  const market = useShownMarket()
  const [index, setIndex] = useState(0)
  const outcome = market?.outcomes[index]
  const { overlay, elsewhere } = useOverlay(market?.id, outcome?.name)
  if (!market || !outcome) return <NoMarket />
  const { fairValue, bookStale, status } = market
  const stale = bookStale && status === 'open'
  const choices = market.outcomes.map(({ name }, value) => ({ value, label: name }))
  const trade = (
    <DeskLink path={`/markets/${encodeURIComponent(market.id)}`} className={buttonClass('plain', 'small')}>
      Trade
    </DeskLink>
  )
  const beside = (
    <>
      <MarketPicker question={market.question} venue={market.venue} />
      <PolledNote market={market} />
    </>
  )
  return (
    <Panel title="Market" beside={beside} actions={trade}>
      <div className="grid flex-1 grid-cols-1 @xl:grid-cols-[minmax(0,1fr)_13.5rem]">
        <div className="flex flex-col">
          <div className="flex items-center gap-x-4 px-3.5 pt-2.5 sm:gap-x-6 [&>dl]:min-w-10">
            <Stat label="Bid" stale={stale}>
              {outcome.bid ? cents(outcome.bid) : '–'}
            </Stat>
            <Stat label="Ask" stale={stale}>
              {outcome.ask ? cents(outcome.ask) : '–'}
            </Stat>
            {fairValue !== null && (
              <Stat
                label="Fair value"
                hint="A model’s chance of this outcome, from spot, strike, volatility and the time left"
                stale={market.spotStale}
              >
                {cents(index === 0 ? fairValue : complement(fairValue), 1)}
              </Stat>
            )}
            <div className="ml-auto">
              <Segmented label="Outcome" value={index} options={choices} onChange={setIndex} />
            </div>
          </div>
          <div className="relative min-h-52 flex-1">
            <div className={clsx('absolute inset-0', stale && 'dimmed')}>
              <PriceHistory market={market.id} outcome={outcome.name} second={index === 1} overlay={overlay} />
            </div>
          </div>
          <ChartKey
            outcome={outcome.name}
            other={market.outcomes[1 - index]?.name}
            fairValue={market.underlying !== null}
          />
          <OverlayCaption overlay={overlay} elsewhere={elsewhere} onTurn={() => setIndex(1 - index)} />
        </div>
        <div className="h-79 border-t @xl:h-auto @xl:min-h-79 @xl:border-t-0 @xl:border-l">
          <OrderBook market={market} outcome={outcome} />
        </div>
      </div>
    </Panel>
  )
}
