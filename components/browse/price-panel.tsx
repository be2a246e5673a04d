import { clsx } from 'clsx'
import dynamic from 'next/dynamic'
import { parseAsStringLiteral, useQueryState } from 'nuqs'
import { type ReactNode, useMemo } from 'react'
import { cents } from '@/components/format/numbers'
import type { Overlay } from '@/components/leverage/levels'
import { OverlayCaption } from '@/components/leverage/overlay-caption'
import { useOverlay } from '@/components/leverage/use-overlay'
import type { Plan } from '@/components/leverage/use-plan'
import { ChartKey } from '@/components/market/chart-key'
import { PriceHistory } from '@/components/market/price-history'
import { complement } from '@/components/market/seen-from'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Segmented } from '@/components/ui/segmented'
import { Stat } from '@/components/ui/stat'
import { RANGES, type Range } from '@/lib/core/browse'
import type { HistoryView, ListedMarket } from '@/lib/views/browse'
import type { MarketView } from '@/lib/views/live'
import { priceText, roughDollars } from './describe'
import { StaleNote, staleness } from './notes'
import { useBrowse, useSource } from './use-source'

const HistoryChart = dynamic(() => import('./history-chart').then((module) => module.HistoryChart), {
  loading: () => <Pending />,
})

/** `live` is the desk's own samples. */
const SPANS = ['live', ...RANGES] as const
const spanParser = parseAsStringLiteral(SPANS)
const LABELS = { live: 'Live', '1h': '1h', '6h': '6h', '1d': '1d', '1w': '1w', '1m': '1mo', all: 'All' }

interface PricePanelProps {
  market: ListedMarket
  followed: MarketView | undefined
  plan: Plan
  outcome: number
  onOutcome: (outcome: number) => void
}

interface PastPricesProps {
  market: ListedMarket
  outcome: number
  range: Range
  overlay: Overlay | null
}

function PastPrices({ market, outcome, range, overlay }: PastPricesProps): ReactNode {
  const path = `markets/${encodeURIComponent(useSource().nameOf(market))}/history`
  const { data, error } = useBrowse<HistoryView>(path, { everyMs: 60_000, params: { range } })
  const points = useMemo(
    () => data?.data.map(({ t, price }) => ({ t, price: outcome === 0 ? price : complement(price) })),
    [data, outcome],
  )
  if (!points) return <Pending error={error} />
  if (points.length === 0) return <Empty title="No prices in this range">Try a longer one.</Empty>
  const stale = staleness(data, error)
  return (
    <div className="flex h-full flex-col">
      <div className="px-3.5 pt-2 empty:hidden">
        <StaleNote>{stale}</StaleNote>
      </div>
      <div className={clsx('min-h-0 flex-1 pb-2', stale && 'dimmed')}>
        <HistoryChart outcome={market.outcomes[outcome]?.name ?? ''} points={points} overlay={overlay} />
      </div>
    </div>
  )
}

function Quotes({ market, followed, outcome }: Omit<PricePanelProps, 'onOutcome'>): ReactNode {
  const quote = followed?.outcomes[outcome]
  if (!followed || !quote) return <Stat label="Price">{priceText(market.outcomes[outcome]?.price ?? null)}</Stat>
  const { fairValue, bookStale, status, spotStale } = followed
  const stale = bookStale && status === 'open'
  return (
    <>
      <Stat label="Bid" stale={stale}>
        {quote.bid ? cents(quote.bid) : '–'}
      </Stat>
      <Stat label="Ask" stale={stale}>
        {quote.ask ? cents(quote.ask) : '–'}
      </Stat>
      {fairValue !== null && (
        <Stat label="Fair value" hint="A model’s chance of this outcome" stale={spotStale}>
          {cents(outcome === 0 ? fairValue : complement(fairValue), 1)}
        </Stat>
      )}
    </>
  )
}

export function PricePanel(props: PricePanelProps): ReactNode {
  const { market, followed, plan, outcome, onOutcome } = props
  const { onVenue } = useSource()
  const [chosen, choose] = useQueryState('range', spanParser)
  const spans = SPANS.filter((span) => (span === 'live' ? followed : onVenue))
  const usual = !onVenue || followed?.underlying ? 'live' : market.status === 'resolved' ? 'all' : '1w'
  const span = chosen && spans.includes(chosen) ? chosen : usual
  const name = market.outcomes[outcome]?.name ?? ''
  const outcomes = market.outcomes.map(({ name: label }, value) => ({ value, label }))
  const { overlay, elsewhere } = useOverlay(market.id, name, plan)
  return (
    <Panel
      title="Price"
      actions={<Segmented label="Outcome shown" value={outcome} options={outcomes} onChange={onOutcome} />}
    >
      <div className="flex flex-wrap items-center gap-x-6 gap-y-2 px-3.5 pt-2.5 [&>dl]:min-w-10">
        <Quotes {...props} />
        {market.volume !== null && (
          <Stat label="Volume" hint={onVenue ? undefined : 'Since the desk began to listen'}>
            {roughDollars(market.volume)}
          </Stat>
        )}
        {spans.length > 1 && (
          <div className="@xl:ml-auto">
            <Segmented
              label="Range"
              value={span}
              options={spans.map((value) => ({ value, label: LABELS[value] }))}
              onChange={choose}
            />
          </div>
        )}
      </div>
      <div className="h-64 @xl:h-72">
        {span === 'live' ? (
          <div className={clsx('h-full', followed?.bookStale && 'dimmed')}>
            <PriceHistory market={market.id} outcome={name} second={outcome === 1} overlay={overlay} />
          </div>
        ) : (
          <PastPrices market={market} outcome={outcome} range={span} overlay={overlay} />
        )}
      </div>
      {span === 'live' && (
        <ChartKey outcome={name} other={market.outcomes[1 - outcome]?.name} fairValue={Boolean(followed?.underlying)} />
      )}
      <OverlayCaption overlay={overlay} elsewhere={elsewhere} onTurn={() => onOutcome(1 - outcome)} />
    </Panel>
  )
}
