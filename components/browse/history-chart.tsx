import { memo, type ReactNode } from 'react'
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts'
import { cents } from '@/components/format/numbers'
import type { Overlay } from '@/components/leverage/levels'
import { OverlayFrame, type Plot } from '@/components/leverage/overlay-frame'
import { AXIS, ChartTip, LINE, TOOLTIP, timeScale } from '@/components/ui/chart'
import type { HistoryView } from '@/lib/views/browse'
import { priceText } from './describe'

const LEAST_SPAN_MS = 60_000

interface HistoryChartProps {
  outcome: string
  points: HistoryView['data']
}

const Chart = memo(function Chart({ outcome, points, plot }: HistoryChartProps & { plot: Plot }): ReactNode {
  const from = points[0]?.t ?? 0
  const to = Math.max(points.at(-1)?.t ?? 0, from + LEAST_SPAN_MS)
  return (
    <AreaChart responsive data={points} title={`Price of ${outcome}`} className="size-full" margin={plot.margin}>
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis {...AXIS} {...timeScale(from, to)} dataKey="t" type="number" height={plot.timeAxisHeight} />
      <YAxis {...AXIS} {...plot.priceAxis} tickFormatter={(price) => cents(price)} />
      <Tooltip
        {...TOOLTIP}
        content={({ payload: [point] }) =>
          point && <ChartTip t={point.payload.t} rows={[[outcome, priceText(point.payload.price)]]} />
        }
      />
      <Area
        {...LINE}
        dot={points.length === 1}
        dataKey="price"
        baseValue="dataMin"
        stroke="var(--color-accent)"
        strokeWidth={1.5}
        fill="var(--color-accent)"
        fillOpacity={0.08}
      />
    </AreaChart>
  )
})

export function HistoryChart({ overlay, ...chart }: HistoryChartProps & { overlay: Overlay | null }): ReactNode {
  return (
    <OverlayFrame overlay={overlay} prices={chart.points.map(({ price }) => price)} leastStep={0.001}>
      {(plot) => <Chart {...chart} plot={plot} />}
    </OverlayFrame>
  )
}
