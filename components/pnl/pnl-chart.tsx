import { memo, type ReactNode, useId } from 'react'
import { Area, CartesianGrid, ComposedChart, Line, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { signedDollars } from '@/components/format/numbers'
import { AXIS, ChartTip, LINE, TOOLTIP, timeScale, valueScale } from '@/components/ui/chart'
import { Pnl } from '@/components/ui/pnl'
import type { PnlPoint } from '@/lib/views/tower'

interface PnlChartProps {
  /** Oldest first; two at least. */
  points: readonly PnlPoint[]
  /** The strategies that get a line. */
  strategies: readonly string[]
}

const AXIS_WIDTH = 58

const total = (point: PnlPoint): number => Number(point.pnl)
const belowPeak = (point: PnlPoint): number => -Number(point.drawdown)
const shareOf = (point: PnlPoint, strategy: string): number => Number(point.strategies[strategy] ?? 0)

function axisDollars(value: number): string {
  return signedDollars(value, Number.isInteger(value) || Math.abs(value) >= 100 ? 0 : 2)
}

function PnlTip({ point, strategies }: { point?: PnlPoint; strategies: readonly string[] }): ReactNode {
  const catalog = useCatalog()
  if (!point) return null
  const figures: [string, number][] = [
    ['Total', total(point)],
    ...strategies.map((id): [string, number] => [lookOf(catalog, id).name, shareOf(point, id)]),
    ['Drawdown', belowPeak(point)],
  ]
  return <ChartTip t={point.t} rows={figures.map(([label, value]) => [label, <Pnl key={label} value={value} />])} />
}

export const PnlChart = memo(function PnlChart({ points, strategies }: PnlChartProps): ReactNode {
  const catalog = useCatalog()
  const syncId = useId()
  const time = {
    ...AXIS,
    ...timeScale(points[0]?.t ?? 0, points.at(-1)?.t ?? 0),
    dataKey: 't',
    type: 'number',
  } as const
  const values = points.flatMap((point) => [total(point), ...strategies.map((id) => shareOf(point, id))])
  const deepest = Math.min(-0.01, ...points.map(belowPeak))
  return (
    <div className="relative flex h-full flex-col">
      <ComposedChart
        responsive
        data={points}
        syncId={syncId}
        title="Profit and loss"
        className="z-1 min-h-0 w-full flex-1"
        margin={{ top: 18, right: 14, bottom: 8 }}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis {...time} hide />
        <YAxis
          {...AXIS}
          {...valueScale([0, ...values], 0.1)}
          interval={0}
          width={AXIS_WIDTH}
          tickFormatter={axisDollars}
        />
        <Tooltip
          {...TOOLTIP}
          content={({ payload }) => <PnlTip point={payload[0]?.payload} strategies={strategies} />}
        />
        <ReferenceLine y={0} stroke="var(--color-edge)" />
        {strategies.map((id) => (
          <Line
            {...LINE}
            key={id}
            dataKey={(point: PnlPoint) => shareOf(point, id)}
            stroke={lookOf(catalog, id).colour}
            strokeOpacity={0.8}
          />
        ))}
        <Area
          {...LINE}
          dataKey={total}
          baseValue={0}
          stroke="var(--color-accent)"
          strokeWidth={2}
          fill="var(--color-accent)"
          fillOpacity={0.08}
        />
      </ComposedChart>
      <ComposedChart
        responsive
        data={points}
        syncId={syncId}
        accessibilityLayer={false}
        className="h-15 w-full shrink-0"
        margin={{ top: 4, right: 14 }}
      >
        <XAxis {...time} height={24} />
        <YAxis {...AXIS} tick={false} domain={[deepest, 0]} width={AXIS_WIDTH} />
        <Tooltip {...TOOLTIP} content={() => null} />
        <Area
          {...LINE}
          dataKey={belowPeak}
          baseValue={0}
          stroke="var(--color-faint)"
          strokeOpacity={0.6}
          fill="var(--color-faint)"
          fillOpacity={0.2}
        />
      </ComposedChart>
      <p aria-hidden className="absolute bottom-7 left-0 w-12.5 text-right text-2xs leading-3 text-faint">
        Below peak
      </p>
    </div>
  )
})
