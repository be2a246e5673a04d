import type { ReactNode } from 'react'
import { ResultBadge } from '@/components/decision/result-badge'
import { cents, decimal, dollars, times } from '@/components/format/numbers'
import { describeDecision, describeFill, describeOrder, describeTerms } from '@/components/format/orders'
import { age, clockTime, day } from '@/components/format/time'
import { StrategyName } from '@/components/strategy/strategy-name'
import { Pnl } from '@/components/ui/pnl'
import { type Column, TwoLines } from '@/components/ui/table'
import { capitalised } from '@/lib/core/words'
import type { DecisionView, FillView, OrderView, TradeView } from '@/lib/views/records'

interface Subject {
  strategy: string
  question: string
}

/** When, who and what: the columns that every list starts with. */
function leading<Row extends Subject>(
  header: string,
  time: (row: Row) => number,
  what: (row: Row) => ReactNode,
): Column<Row>[] {
  return [
    {
      header: 'Time',
      width: 'w-22',
      cell: (row) => <TwoLines below={day(time(row))}>{clockTime(time(row))}</TwoLines>,
    },
    { header: 'Strategy', width: 'w-32', from: 'medium', cell: (row) => <StrategyName id={row.strategy} /> },
    {
      header,
      cell: (row) => (
        <TwoLines below={row.question}>
          <span className="font-medium">{what(row)}</span>
          <span className="ml-2 text-soft @lg:hidden">
            <StrategyName id={row.strategy} />
          </span>
        </TwoLines>
      ),
    },
  ]
}

function why(text: string, below = ''): ReactNode {
  return (
    <TwoLines below={below}>
      <span title={text} className="text-soft">
        {text}
      </span>
    </TwoLines>
  )
}

function Traded({ trade: { shares, outcome, leverage, closedBy } }: { trade: TradeView }): ReactNode {
  return (
    <>
      {decimal(shares)} {outcome}
      {leverage && <span className="text-accent"> {times(leverage)}</span>}
      {closedBy === 'liquidation' && <span className="text-warn"> Liquidated</span>}
    </>
  )
}

export const TRADE_COLUMNS: Column<TradeView>[] = [
  ...leading<TradeView>(
    'Trade',
    (trade) => trade.closedAt,
    (trade) => <Traded trade={trade} />,
  ),
  {
    header: 'Why it ended',
    from: 'full',
    cell: (trade) => why(trade.exitReason.text, `Entry: ${trade.entryReason.text}`),
  },
  { header: 'Held', width: 'w-16', right: true, from: 'full', cell: (trade) => age(trade.closedAt - trade.openedAt) },
  {
    header: 'Entry → exit',
    width: 'w-36',
    right: true,
    from: 'wide',
    cell: (trade) => `${cents(trade.entryPrice, 1)} → ${cents(trade.exitPrice, 1)}`,
  },
  { header: 'Fees', width: 'w-20', right: true, from: 'wide', cell: (trade) => dollars(trade.fees) },
  { header: 'P&L', width: 'w-22', right: true, cell: (trade) => <Pnl value={trade.pnl} className="font-medium" /> },
]

export const FILL_COLUMNS: Column<FillView>[] = [
  ...leading<FillView>('Fill', (fill) => fill.t, describeFill),
  { header: 'Liquidity', width: 'w-24', from: 'wide', cell: (fill) => capitalised(fill.liquidity) },
  { header: 'Fee', width: 'w-24', right: true, from: 'medium', cell: (fill) => dollars(fill.fee, 4) },
  { header: 'Value', width: 'w-22', right: true, cell: (fill) => dollars(Number(fill.price) * Number(fill.shares)) },
]

export const ORDER_COLUMNS: Column<OrderView>[] = [
  ...leading<OrderView>('Order', (order) => order.createdAt, describeOrder),
  {
    header: 'Why',
    from: 'full',
    cell: (order) => why(order.reason.text, order.endReason?.text ?? describeTerms(order)),
  },
  { header: 'Filled', width: 'w-20', right: true, from: 'medium', cell: (order) => decimal(order.filled) },
  { header: 'Status', width: 'w-24', right: true, cell: (order) => capitalised(order.status) },
]

export const DECISION_COLUMNS: Column<DecisionView>[] = [
  ...leading<DecisionView>('Intent', (decision) => decision.t, describeDecision),
  { header: 'Why', from: 'wide', cell: (decision) => why(decision.reason.text, decision.refusal?.text) },
  { header: 'Result', width: 'w-24', right: true, cell: (decision) => <ResultBadge result={decision.result} /> },
]
