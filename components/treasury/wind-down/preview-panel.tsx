import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { DollarsIfRead } from '@/components/treasury/dollars-if-read'
import { Badge } from '@/components/ui/badge'
import { Caution } from '@/components/ui/caution'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Scroller } from '@/components/ui/scroller'
import { Stat } from '@/components/ui/stat'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import type { WindDownPreview } from '@/lib/views/wind-down'
import { HoldingCell } from './holding-cell'
import { LiquidityList } from './liquidity-list'

type Planned = WindDownPreview['holdings'][number]

function describePlan({ sold, merged, kept }: Planned): string {
  const parts = Object.entries({ Sell: sold, Merge: merged, Keep: kept }).filter(([, shares]) => Number(shares) > 0)
  return parts.map(([verb, shares]) => `${verb} ${decimal(shares)}`).join(' · ')
}

const COLUMNS: Column<Planned>[] = [
  {
    header: 'Holding',
    cell: (row) => <HoldingCell holding={row} what={`${decimal(row.shares)} ${row.outcome}`} remark={row.note?.text} />,
  },
  {
    header: 'At the present bids',
    width: 'w-44',
    from: 'wide',
    cell: (row) => <span className="text-xs whitespace-normal text-soft">{!row.unavailable && describePlan(row)}</span>,
  },
  {
    header: 'Bid',
    width: 'w-28',
    right: true,
    from: 'medium',
    cell: ({ bid, floor }) => (
      <TwoLines below={floor === null ? '' : `floor ${cents(floor)}`}>
        {bid === null ? <span className="text-faint">–</span> : cents(bid)}
      </TwoLines>
    ),
  },
  {
    header: 'Brings back',
    width: 'w-30',
    right: true,
    cell: ({ expected, cost, unavailable }) => (
      <TwoLines below={`cost ${dollars(cost)}`}>
        {expected === null && !unavailable ? (
          <span className="text-soft">Kept</span>
        ) : (
          <DollarsIfRead value={expected} />
        )}
      </TwoLines>
    ),
  },
]

export function PreviewFigures({ preview }: { preview: WindDownPreview }): ReactNode {
  const { expected, bestCase, fees, unavailable, orders, holdings } = preview
  return (
    <div className="flex flex-wrap gap-x-8 gap-y-2">
      <Stat label="Should bring back" hint="If all were sold into the present bids, down to the floor, after fees">
        {expected === null && unavailable === 0 ? 'Nothing now' : <DollarsIfRead value={expected} />}
        {expected !== null && unavailable > 0 && <Badge tone="warn">Partial: {unavailable} unavailable</Badge>}
      </Stat>
      {bestCase !== null && (
        <Stat label="At best" hint="If every limit order filled at the best ask">
          {dollars(bestCase)}
        </Stat>
      )}
      {fees !== null && <Stat label="Fees">{dollars(fees)}</Stat>}
      <Stat label="Holdings">{holdings.length}</Stat>
      <Stat label="Orders to cancel">
        {orders.count}
        {Number(orders.reserved) > 0 && (
          <span className="text-xs font-normal text-faint">frees {dollars(orders.reserved)}</span>
        )}
      </Stat>
    </div>
  )
}

function Plan({ preview }: { preview: WindDownPreview }): ReactNode {
  const { holdings, orders, liquidity, warnings } = preview
  if (holdings.length + orders.count + liquidity.length === 0)
    return (
      <Empty title="Nothing to close">
        It holds no position and has no open order. A wind-down would only stop its entries.
      </Empty>
    )
  return (
    <>
      <div className="space-y-2.5 px-3.5 py-3">
        <PreviewFigures preview={preview} />
        {warnings.map((warning) => (
          <Caution key={warning}>{warning}</Caution>
        ))}
      </div>
      {holdings.length > 0 && (
        <Scroller className="max-h-112 border-t">
          <Table
            label="What will close"
            rows={holdings.map((row) => ({ ...row, id: `${row.kind} ${row.id}` }))}
            columns={COLUMNS}
          />
        </Scroller>
      )}
      <LiquidityList positions={liquidity} />
    </>
  )
}

interface PreviewPanelProps {
  preview: WindDownPreview | undefined
  error: Error | null
  /** It is of terms that have since been changed. */
  isOutdated: boolean
}

export function PreviewPanel({ preview, error, isOutdated }: PreviewPanelProps): ReactNode {
  return (
    <Panel title="Preview" beside={<span className="text-xs text-faint">From the venues’ books. Nothing is sent</span>}>
      {preview && !error ? (
        <div aria-busy={isOutdated} className={clsx('flex flex-1 flex-col', isOutdated && 'dimmed')}>
          <Plan preview={preview} />
        </div>
      ) : (
        <Pending error={error} />
      )}
    </Panel>
  )
}
