import { type ReactNode, useId } from 'react'
import { Area, CartesianGrid, ComposedChart, Line, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts'
import { dollars } from '@/components/format/numbers'
import { AXIS, ChartTip, LINE, TOOLTIP, valueScale } from '@/components/ui/chart'
import { Pnl } from '@/components/ui/pnl'
import { type Curve, type CurveRow, lookOfRun, mergeCurves } from './curves'

const AXIS_WIDTH = 66

function Tip({ row, curves }: { row?: CurveRow; curves: readonly Curve[] }): ReactNode {
  if (!row) return null
  const rows = curves.flatMap(({ name }, index): [string, ReactNode][] => {
    const equity = row.equity[index] ?? null
    return equity === null ? [] : [[name, dollars(equity)]]
  })
  if (curves.length === 1) rows.push(['Below its peak', <Pnl key="drawdown" value={-row.drawdown} />])
  return <ChartTip t={row.t} rows={rows} />
}

/** Equity over time, with the time between tapes left out. One curve alone gets its drawdown under it. */
export function EquityChart({ curves }: { curves: readonly Curve[] }): ReactNode {
  const syncId = useId()
  const { rows, axis, joins } = mergeCurves(curves)
  const time = { ...AXIS, ...axis, dataKey: 'x', type: 'number' } as const
  const alone = curves.length === 1
  const starts = [...new Set(curves.map(({ cash }) => cash))]
  const scale = valueScale([...starts, ...rows.flatMap(({ equity }) => equity.filter((value) => value !== null))], 0.1)
  const digits = scale.ticks.every(Number.isInteger) ? 0 : 2
  const deepest = -Math.max(0.01, ...rows.map(({ drawdown }) => drawdown))
  const shared = { responsive: true, data: rows, syncId }
  return (
    <div className="flex h-full flex-col">
      <ComposedChart
        {...shared}
        title="Equity"
        className="z-1 min-h-0 w-full flex-1"
        margin={{ top: 18, right: 20, bottom: 8 }}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis {...time} hide={alone} height={24} />
        <YAxis {...AXIS} {...scale} interval={0} width={AXIS_WIDTH} tickFormatter={(value) => dollars(value, digits)} />
        <Tooltip {...TOOLTIP} content={({ payload }) => <Tip row={payload[0]?.payload} curves={curves} />} />
        {starts.map((cash) => (
          <ReferenceLine key={cash} y={cash} stroke="var(--color-faint)" strokeOpacity={0.6} />
        ))}
        {joins.map((x) => (
          <ReferenceLine key={x} x={x} stroke="var(--color-edge)" strokeDasharray="3 3" />
        ))}
        {curves.map(({ name }, index) => (
          <Line
            {...LINE}
            {...lookOfRun(index)}
            key={name}
            dataKey={(row: CurveRow) => row.equity[index]}
            strokeWidth={1.75}
          />
        ))}
      </ComposedChart>
      {alone && (
        <ComposedChart
          {...shared}
          accessibilityLayer={false}
          className="h-26 w-full shrink-0"
          margin={{ top: 16, right: 20 }}
        >
          <XAxis {...time} height={30} tickMargin={9} />
          <YAxis
            {...AXIS}
            domain={[deepest, 0]}
            ticks={[deepest, 0]}
            interval={0}
            width={AXIS_WIDTH}
            tickFormatter={(value) => (value === 0 ? 'Peak' : dollars(value, deepest < -100 ? 0 : 2))}
          />
          <Tooltip {...TOOLTIP} content={() => null} />
          <Area
            {...LINE}
            dataKey={(row: CurveRow) => -row.drawdown}
            baseValue={0}
            stroke="none"
            fill="var(--color-loss)"
            fillOpacity={0.22}
          />
        </ComposedChart>
      )}
    </div>
  )
}
