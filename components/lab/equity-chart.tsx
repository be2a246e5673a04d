import type { ReactNode } from 'react'
import { Chart } from '@/components/chart/chart'
import type { Series } from '@/components/chart/pane'
import { type Axis, valueScale } from '@/components/chart/scales'
import { TimeTip } from '@/components/chart/time-tip'
import { dollars } from '@/components/format/numbers'
import { Pnl } from '@/components/ui/pnl'
import { type Curve, type CurveRow, lookOfRun, mergeCurves } from './curves'

const MARGIN = { top: 18, right: 20, bottom: 28, left: 66 }

function Tip({ row, curves }: { row: CurveRow; curves: readonly Curve[] }): ReactNode {
  const rows = curves.flatMap(({ name }, index): [string, ReactNode][] => {
    const equity = row.equity[index] ?? null
    return equity === null ? [] : [[name, dollars(equity)]]
  })
  if (curves.length === 1) rows.push(['Below its peak', <Pnl key="drawdown" value={-row.drawdown} />])
  return <TimeTip t={row.t} rows={rows} />
}

/** Equity over time, with the time between tapes left out. One curve alone gets its drawdown under it. */
export function EquityChart({ curves }: { curves: readonly Curve[] }): ReactNode {
  const { rows, axis, joins } = mergeCurves(curves)
  const starts = [...new Set(curves.map(({ cash }) => cash))]
  const scale = valueScale([...starts, ...rows.flatMap(({ equity }) => equity.filter((value) => value !== null))], 0.1)
  const digits = scale.ticks.every(Number.isInteger) ? 0 : 2
  const deepest = -Math.max(0.01, ...rows.map(({ drawdown }) => drawdown))
  const drawdown: Series<CurveRow> = {
    name: 'drawdown',
    value: (row) => -row.drawdown,
    fill: { to: 0, opacity: 0.22 },
    look: { stroke: 'var(--color-loss)', strokeWidth: 0 },
  }
  const belowPeak: Axis = {
    domain: [deepest, 0],
    ticks: [deepest, 0],
    format: (value) => (value === 0 ? 'Peak' : dollars(value, deepest < -100 ? 0 : 2)),
  }
  return (
    <Chart
      grid
      title="Equity"
      points={rows}
      xOf={({ x }) => x}
      x={axis}
      y={{ ...scale, format: (value) => dollars(value, digits) }}
      margin={MARGIN}
      levels={starts}
      joins={joins}
      series={curves.map((_, index) => ({
        name: `equity ${index}`,
        value: ({ equity }: CurveRow) => equity[index] ?? null,
        look: { ...lookOfRun(index), strokeWidth: 1.75 },
      }))}
      strip={curves.length === 1 ? { height: 58, gap: 24, y: belowPeak, series: [drawdown] } : undefined}
      tip={(row) => <Tip row={row} curves={curves} />}
    />
  )
}
