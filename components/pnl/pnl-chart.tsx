import { memo, type ReactNode } from 'react'
import { Chart } from '@/components/chart/chart'
import { timeAxis, valueScale } from '@/components/chart/scales'
import { TimeTip } from '@/components/chart/time-tip'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { signedDollars } from '@/components/format/numbers'
import { Pnl } from '@/components/ui/pnl'
import type { PnlPoint } from '@/lib/views/tower'

interface PnlChartProps {
  /** Oldest first; two at least. */
  points: readonly PnlPoint[]
  /** The strategies that get a line. */
  strategies: readonly string[]
}

const MARGIN = { top: 18, right: 14, bottom: 24, left: 58 }

const total = (point: PnlPoint): number => Number(point.pnl)
const belowPeak = (point: PnlPoint): number => -Number(point.drawdown)
const shareOf = (point: PnlPoint, strategy: string): number => Number(point.strategies[strategy] ?? 0)

function axisDollars(value: number): string {
  return signedDollars(value, Number.isInteger(value) || Math.abs(value) >= 100 ? 0 : 2)
}

function PnlTip({ point, strategies }: { point: PnlPoint; strategies: readonly string[] }): ReactNode {
  const catalog = useCatalog()
  const figures: [string, number][] = [
    ['Total', total(point)],
    ...strategies.map((id): [string, number] => [lookOf(catalog, id).name, shareOf(point, id)]),
    ['Drawdown', belowPeak(point)],
  ]
  return <TimeTip t={point.t} rows={figures.map(([label, value]) => [label, <Pnl key={label} value={value} />])} />
}

export const PnlChart = memo(function PnlChart({ points, strategies }: PnlChartProps): ReactNode {
  const catalog = useCatalog()
  const values = points.flatMap((point) => [total(point), ...strategies.map((id) => shareOf(point, id))])
  const deepest = Math.min(-0.01, ...points.map(belowPeak))
  return (
    <div className="relative h-full">
      <Chart
        grid
        title="Profit and loss"
        points={points}
        xOf={({ t }) => t}
        x={timeAxis(points[0]?.t ?? 0, points.at(-1)?.t ?? 0)}
        y={{ ...valueScale([0, ...values], 0.1), format: axisDollars }}
        margin={MARGIN}
        levels={[0]}
        series={[
          ...strategies.map((id) => ({
            name: `strategy ${id}`,
            value: (point: PnlPoint) => shareOf(point, id),
            look: { stroke: lookOf(catalog, id).colour, strokeOpacity: 0.8 },
          })),
          {
            name: 'total',
            value: total,
            fill: { to: 0, opacity: 0.08 },
            look: { stroke: 'var(--color-accent)', strokeWidth: 2 },
          },
        ]}
        strip={{
          height: 32,
          gap: 12,
          y: { domain: [deepest, 0], ticks: [], format: axisDollars },
          series: [
            {
              name: 'drawdown',
              value: belowPeak,
              fill: { to: 0, opacity: 0.2 },
              look: { stroke: 'var(--color-faint)', strokeOpacity: 0.6 },
            },
          ],
        }}
        tip={(point) => <PnlTip point={point} strategies={strategies} />}
      />
      <p aria-hidden className="absolute bottom-7 left-0 w-12.5 text-right text-2xs leading-3 text-faint">
        Below peak
      </p>
    </div>
  )
})
