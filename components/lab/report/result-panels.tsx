import { type ReactNode, useState } from 'react'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { decimal, dollars, percent } from '@/components/format/numbers'
import { TRADE_COLUMNS } from '@/components/log/log-columns'
import { StrategyName } from '@/components/strategy/strategy-name'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Pnl } from '@/components/ui/pnl'
import { Segmented } from '@/components/ui/segmented'
import { Select } from '@/components/ui/select'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import type { ReportView, RunMarketView } from '@/lib/views/lab'
import type { TradeView } from '@/lib/views/records'
import { Note } from '../note'
import { usePaged } from '../use-paged'
import { runPath } from '../use-runs'
import { describePeriod } from '../words'
import { useOpenChart } from './use-open-chart'

type Results = Pick<ReportView, 'pnl' | 'fees' | 'trades' | 'wins'>

const RESULT_COLUMNS: Column<Results>[] = [
  { header: 'Trades', width: 'w-17', right: true, cell: ({ trades }) => decimal(trades) },
  {
    header: 'Won',
    width: 'w-14',
    right: true,
    from: 'medium',
    cell: ({ trades, wins }) => (trades ? percent(wins / trades) : '–'),
  },
  { header: 'Fees', width: 'w-20', right: true, from: 'medium', cell: ({ fees }) => dollars(fees) },
  { header: 'P&L', width: 'w-24', right: true, cell: ({ pnl }) => <Pnl value={pnl} className="font-medium" /> },
]

const STRATEGY_COLUMNS: Column<Results & { id: string }>[] = [
  { header: 'Strategy', cell: ({ id }) => <StrategyName id={id} /> },
  ...RESULT_COLUMNS,
]

const MARKET_COLUMNS: Column<RunMarketView>[] = [
  {
    header: 'Market',
    cell: ({ question, opensAt, closesAt, winner }) => (
      <TwoLines
        below={`${describePeriod({ from: opensAt, to: closesAt })} · ${winner ? `${winner} won` : 'Not resolved'}`}
      >
        {question}
      </TwoLines>
    ),
  },
  ...RESULT_COLUMNS,
]

const SORTS = [
  { value: 'worst', label: 'Worst' },
  { value: 'best', label: 'Best' },
  { value: 'time', label: 'By time' },
]

const SCROLLED = 'relative max-h-[30rem] overflow-y-auto'

export function StrategiesPanel({ report }: { report: ReportView }): ReactNode {
  const rows = report.strategies.map((row) => ({ ...row, id: row.strategy }))
  return (
    <Panel title="By strategy">
      <Table label="Results by strategy" rows={rows} columns={STRATEGY_COLUMNS} />
      <Note>After fees, with open positions at their last bid.</Note>
    </Panel>
  )
}

export function MarketsPanel({ run }: { run: string }): ReactNode {
  const [sort, setSort] = useState('worst')
  const { rows, error, more } = usePaged<RunMarketView>(`${runPath(run)}/markets`, { sort })
  const [, open] = useOpenChart()
  return (
    <Panel title="By market" actions={<Segmented label="Order" value={sort} options={SORTS} onChange={setSort} />}>
      {!rows && <Pending error={error} />}
      {rows?.length === 0 && <Empty title="No market was traded">Loosen a parameter, or take a longer tape.</Empty>}
      {rows && rows.length > 0 && (
        <div className={SCROLLED}>
          <Table
            label="Results by market"
            opens="its chart"
            rows={rows.map((row) => ({ ...row, id: row.market }))}
            columns={MARKET_COLUMNS}
            onOpen={({ market }) => open({ market, trade: null })}
          />
          {more}
        </div>
      )}
      <Note>A row opens the market’s chart.</Note>
    </Panel>
  )
}

export function TradesPanel({ run, report }: { run: string; report: ReportView }): ReactNode {
  const catalog = useCatalog()
  const [strategy, setStrategy] = useState('')
  const { rows, error, more } = usePaged<TradeView>(`${runPath(run)}/trades`, { strategy })
  const [, open] = useOpenChart()
  const choices = report.strategies.map((row) => ({ value: row.strategy, label: lookOf(catalog, row.strategy).name }))
  const filter = choices.length > 1 && (
    <Select
      compact
      aria-label="Strategy"
      choices={[{ value: '', label: 'All strategies' }, ...choices]}
      value={strategy}
      onChange={setStrategy}
    />
  )
  return (
    <Panel title="Trades" actions={filter}>
      {!rows && <Pending error={error} />}
      {rows?.length === 0 && <Empty title="No trades">A trade is a position that was sold, merged or settled.</Empty>}
      {rows && rows.length > 0 && (
        <div className={SCROLLED}>
          <Table
            label="Trades"
            opens="its chart"
            rows={rows}
            columns={TRADE_COLUMNS}
            onOpen={({ market, id }) => open({ market, trade: id })}
          />
          {more}
        </div>
      )}
      <Note>A row opens the trade on its market’s chart.</Note>
    </Panel>
  )
}
