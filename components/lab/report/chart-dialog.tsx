import { useQuery } from '@tanstack/react-query'
import dynamic from 'next/dynamic'
import type { ReactNode } from 'react'
import { read } from '@/components/api/client'
import { SideFooter } from '@/components/desk/side-footer'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { describeOrder } from '@/components/format/orders'
import { clockTime } from '@/components/format/time'
import { ChartKey } from '@/components/market/chart-key'
import { StrategyName } from '@/components/strategy/strategy-name'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Empty, Pending } from '@/components/ui/empty'
import { Pnl } from '@/components/ui/pnl'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import { counted } from '@/lib/core/words'
import type { RunChartView, RunFillView } from '@/lib/views/lab'
import type { TradeView } from '@/lib/views/records'
import { runPath } from '../use-runs'
import { describePeriod } from '../words'
import { useOpenChart } from './use-open-chart'

const PriceChart = dynamic(() => import('@/components/market/price-chart').then((module) => module.PriceChart), {
  loading: () => <Pending />,
})

const TRADE_COLUMNS: Column<TradeView>[] = [
  {
    header: 'Trade',
    cell: (trade) => (
      <TwoLines below={`${clockTime(trade.openedAt)} to ${clockTime(trade.closedAt)}`}>
        <StrategyName id={trade.strategy} />: {decimal(trade.shares)} {trade.outcome}, {cents(trade.entryPrice, 1)} →{' '}
        {cents(trade.exitPrice, 1)}
      </TwoLines>
    ),
  },
  { header: 'P&L', width: 'w-22', right: true, cell: ({ pnl }) => <Pnl value={pnl} className="font-medium" /> },
]

const FILL_COLUMNS: Column<RunFillView>[] = [
  {
    header: 'Fill',
    cell: (fill) => <TwoLines below={`${clockTime(fill.t)}, as ${fill.liquidity}`}>{describeOrder(fill)}</TwoLines>,
  },
  { header: 'Strategy', width: 'w-32', from: 'medium', cell: ({ strategy }) => <StrategyName id={strategy} /> },
  { header: 'Fee', width: 'w-22', right: true, cell: ({ fee }) => dollars(fee, 4) },
]

function belongsTo(trade: TradeView, { t, strategy, outcome }: RunFillView): boolean {
  return strategy === trade.strategy && outcome === trade.outcome && t >= trade.openedAt && t <= trade.closedAt
}

function Why({ trade }: { trade: TradeView }): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] items-baseline gap-x-3 gap-y-1 border-t px-3.5 py-2.5 text-soft">
      <dt className="caption">Entry</dt>
      <dd>{trade.entryReason.text}</dd>
      <dt className="caption">Exit</dt>
      <dd>{trade.exitReason.text}</dd>
    </dl>
  )
}

function Contents({ chart: { market, prices, fills, trades } }: { chart: RunChartView }): ReactNode {
  const [opened, open] = useOpenChart()
  const trade = trades.find(({ id }) => id === opened.trade)
  const marked = fills
    .map((fill, index) => ({ ...fill, id: String(index) }))
    .filter((fill) => !trade || belongsTo(trade, fill))
  const [outcome = '', other] = market.outcomes
  return (
    <div className="@container -mx-3.5 space-y-3">
      <div>
        <p className="flex min-h-7 items-center justify-between gap-3 px-3.5">
          <span className="text-soft">
            <Pnl value={market.pnl} className="mr-1.5 text-base font-medium" />
            from {counted(market.trades, 'trade')} here
          </span>
          {trade && trades.length > 1 && (
            <Button size="small" onClick={() => open({ market: market.market, trade: null })}>
              Show all {trades.length}
            </Button>
          )}
        </p>
        <div className="h-72">
          {prices.length + marked.length === 0 ? (
            <Empty title="No prices">The tape has no quote of this market.</Empty>
          ) : (
            <PriceChart outcome={outcome} points={prices} fills={marked} overlay={null} />
          )}
        </div>
        <ChartKey outcome={outcome} other={other} fairValue={prices.some(({ fairValue }) => fairValue !== null)} />
      </div>
      {trades.length > 0 && (
        <div>
          <Table
            label="Trades in this market"
            opens="it alone on the chart"
            rows={trade ? [trade] : trades}
            columns={TRADE_COLUMNS}
            onOpen={trade ? undefined : ({ id }) => open({ market: market.market, trade: id })}
          />
          {trade && <Why trade={trade} />}
        </div>
      )}
      <Table label="Fills" rows={marked} columns={FILL_COLUMNS} />
    </div>
  )
}

/** One market of a run: its prices, with our fills on them. */
export function ChartDialog({ run, market }: { run: string; market: string }): ReactNode {
  const [, open] = useOpenChart()
  const { data: chart, error } = useQuery({
    queryKey: ['lab', 'chart', run, market],
    queryFn: () => read<RunChartView>(`${runPath(run)}/chart`, { market }),
  })
  const about = chart && [
    describePeriod({ from: chart.market.opensAt, to: chart.market.closesAt }),
    chart.market.winner ? `${chart.market.winner} won` : 'Not resolved on the tape',
    `Price of ${chart.market.outcomes[0]}`,
  ]
  return (
    <Dialog
      place="side"
      title={chart?.market.question ?? 'Market'}
      description={about?.join(' · ') ?? 'Its prices, and this run’s fills'}
      footer={<SideFooter />}
      onClose={() => open({ market: null, trade: null })}
    >
      {chart ? <Contents chart={chart} /> : <Pending error={error} />}
    </Dialog>
  )
}
