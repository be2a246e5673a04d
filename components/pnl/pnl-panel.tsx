'use client'

import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { clsx } from 'clsx'
import dynamic from 'next/dynamic'
import { parseAsStringLiteral, useQueryState } from 'nuqs'
import { type ReactNode, useMemo, useState } from 'react'
import { read } from '@/components/api/client'
import { useCatalog } from '@/components/config/use-catalog'
import { useDeskId } from '@/components/desk/desk-context'
import { useTower } from '@/components/desk/use-tower'
import { dollars } from '@/components/format/numbers'
import { StrategyName } from '@/components/strategy/strategy-name'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Pnl } from '@/components/ui/pnl'
import { Segmented } from '@/components/ui/segmented'
import { Stat } from '@/components/ui/stat'
import type { Page, PnlPoint } from '@/lib/views/tower'

const PnlChart = dynamic(() => import('./pnl-chart').then((module) => module.PnlChart), { loading: () => <Pending /> })

const RANGES = ['15m', '1h', '6h', '1d', '7d', 'all'] as const
const RANGE_OPTIONS = RANGES.map((value) => ({ value, label: value === 'all' ? 'All' : value }))
const MOST_POINTS = 300

const oldestFirst = ({ data }: Page<PnlPoint>): PnlPoint[] => data.toReversed()

function Totals({ drawdown = '0' }: { drawdown?: string }): ReactNode {
  const { pnl, fees } = useTower(({ desk }) => ({ pnl: desk.pnl, fees: desk.fees }))
  return (
    <div className="flex gap-x-6 px-3.5 pt-2.5">
      <Stat
        label="Total"
        hint="Since the desk began, after fees, with positions valued at the bid"
        className="min-w-18"
      >
        <Pnl value={pnl} />
      </Stat>
      <Stat label="Fees paid">{dollars(fees)}</Stat>
      <Stat label="Drawdown" hint="How far equity is below its peak, at the chart’s last point">
        {dollars(drawdown)}
      </Stat>
    </div>
  )
}

export function PnlPanel(): ReactNode {
  const desk = useDeskId()
  const catalog = useCatalog()
  const simulated = useTower((tower) => tower.desk.simulated)
  const [range, setRange] = useQueryState('range', parseAsStringLiteral(RANGES).withDefault('all'))
  const [hidden, setHidden] = useState<readonly string[]>([])
  const { data: points, error } = useQuery({
    queryKey: ['pnl', desk, range],
    queryFn: () => read<Page<PnlPoint>>('pnl/history', { desk, range, limit: MOST_POINTS }),
    select: oldestFirst,
    placeholderData: keepPreviousData,
  })
  const traded = useMemo(() => {
    const moved = points?.flatMap(({ strategies }) =>
      Object.keys(strategies).filter((id) => Number(strategies[id]) !== 0),
    )
    const ids = new Set(moved)
    return [...new Set([...catalog.strategies.map(({ id }) => id), ...ids])].filter((id) => ids.has(id))
  }, [points, catalog])
  const shown = useMemo(() => traded.filter((id) => !hidden.includes(id)), [traded, hidden])

  return (
    <Panel
      title="P&L"
      beside={
        <span className="text-xs text-faint max-sm:hidden">
          {simulated ? 'On simulated markets, after fees' : 'After fees'}
        </span>
      }
      actions={<Segmented label="Range" value={range} options={RANGE_OPTIONS} onChange={setRange} />}
    >
      <Totals drawdown={points?.at(-1)?.drawdown} />
      <div className="relative min-h-56 flex-1">
        <div className="absolute inset-0">
          {!points && <Pending error={error} />}
          {points && points.length < 2 && (
            <Empty title="Nothing to draw yet">
              The chart starts once the desk has run for a little while in this range.
            </Empty>
          )}
          {points && points.length >= 2 && <PnlChart points={points} strategies={shown} />}
        </div>
      </div>
      <div className="flex flex-wrap gap-x-3.5 gap-y-1 px-3.5 pt-1 pb-2.5 text-xs text-faint">
        <span>
          <span className="mr-1.5 inline-block h-0.5 w-3 bg-accent align-middle" />
          Total
        </span>
        {traded.map((id) => (
          <button
            key={id}
            type="button"
            title="Show or hide its line"
            aria-pressed={shown.includes(id)}
            onClick={() => setHidden(hidden.includes(id) ? hidden.filter((other) => other !== id) : [...hidden, id])}
            className={clsx('rounded-xs hover:text-ink', hidden.includes(id) && 'dimmed line-through')}
          >
            <StrategyName id={id} />
          </button>
        ))}
      </div>
    </Panel>
  )
}
