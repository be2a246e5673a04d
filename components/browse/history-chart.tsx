import { memo, type ReactNode } from 'react'
import { Chart } from '@/components/chart/chart'
import { timeAxis } from '@/components/chart/scales'
import { TimeTip } from '@/components/chart/time-tip'
import type { Overlay } from '@/components/leverage/levels'
import { OverlayFrame, type Plot } from '@/components/leverage/overlay-frame'
import type { HistoryView } from '@/lib/views/browse'
import { priceText } from './describe'

const LEAST_SPAN_MS = 60_000

interface HistoryChartProps {
  outcome: string
  points: HistoryView['data']
}

const Prices = memo(function Prices({ outcome, points, plot }: HistoryChartProps & { plot: Plot }): ReactNode {
  const from = points[0]?.t ?? 0
  const to = Math.max(points.at(-1)?.t ?? 0, from + LEAST_SPAN_MS)
  return (
    <Chart
      {...plot}
      grid
      title={`Price of ${outcome}`}
      points={points}
      xOf={({ t }) => t}
      x={timeAxis(from, to)}
      series={[
        {
          name: 'price',
          value: ({ price }) => price,
          fill: { to: plot.y.domain[0], opacity: 0.08 },
          dots: points.length === 1,
          look: { stroke: 'var(--color-accent)', strokeWidth: 1.5 },
        },
      ]}
      tip={({ t, price }) => <TimeTip t={t} rows={[[outcome, priceText(price)]]} />}
    />
  )
})

export function HistoryChart({ overlay, ...chart }: HistoryChartProps & { overlay: Overlay | null }): ReactNode {
  return (
    <OverlayFrame overlay={overlay} prices={chart.points.map(({ price }) => price)} leastStep={0.001}>
      {(plot) => <Prices {...chart} plot={plot} />}
    </OverlayFrame>
  )
}
