import { memo, type ReactNode } from 'react'
import { Area, CartesianGrid, ComposedChart, Line, ReferenceDot, Tooltip, XAxis, YAxis } from 'recharts'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { cents } from '@/components/format/numbers'
import { describeOrder } from '@/components/format/orders'
import type { Overlay } from '@/components/leverage/levels'
import { OverlayFrame, type Plot } from '@/components/leverage/overlay-frame'
import { AXIS, ChartTip, LINE, TOOLTIP, timeScale } from '@/components/ui/chart'
import type { PricePoint } from '@/lib/views/live'
import type { FillView } from '@/lib/views/records'
import { seenFrom } from './seen-from'

type ChartFill = Pick<FillView, 'id' | 't' | 'strategy' | 'outcome' | 'side' | 'price' | 'shares'>

interface PriceChartProps {
  outcome: string
  /** Oldest first, in this outcome's terms. */
  points: readonly PricePoint[]
  fills: readonly ChartFill[]
}

const LEAST_SPAN_MS = 60_000
const SERIES = [
  ['Ask', 'ask'],
  ['Bid', 'bid'],
  ['Fair value', 'fairValue'],
] as const

function band({ bid, ask }: PricePoint): [number, number] | null {
  return bid === null || ask === null ? null : [bid, ask]
}

function PriceTip({ point }: { point?: PricePoint }): ReactNode {
  if (!point) return null
  return (
    <ChartTip
      t={point.t}
      rows={SERIES.map(([label, key]) => [label, point[key] === null ? '–' : cents(point[key], 1)])}
    />
  )
}

function FillMark({ fill, up, x, y }: { fill: ChartFill; up: boolean; x: number; y: number }): ReactNode {
  const { name, colour } = lookOf(useCatalog(), fill.strategy)
  const [tip, base] = up ? [y - 6, y + 4] : [y + 6, y - 4]
  return (
    <polygon points={`${x},${tip} ${x + 6},${base} ${x - 6},${base}`} fill={colour} className="stroke-panel">
      <title>{`${name}: ${describeOrder(fill)}`}</title>
    </polygon>
  )
}

const Chart = memo(function Chart({ outcome, points, fills, plot }: PriceChartProps & { plot: Plot }): ReactNode {
  const marks = fills.map((fill) => ({ fill, ...seenFrom(outcome, fill) }))
  const times = [...points, ...fills].map(({ t }) => t)
  const from = Math.min(...times)
  return (
    <ComposedChart responsive data={points} title={`Price of ${outcome}`} className="size-full" margin={plot.margin}>
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis
        {...AXIS}
        {...timeScale(from, Math.max(...times, from + LEAST_SPAN_MS))}
        dataKey="t"
        type="number"
        height={plot.timeAxisHeight}
      />
      <YAxis {...AXIS} {...plot.priceAxis} tickFormatter={(price) => cents(price)} />
      <Tooltip {...TOOLTIP} content={({ payload }) => <PriceTip point={payload[0]?.payload} />} />
      <Line {...LINE} dataKey="fairValue" stroke="var(--color-faint)" strokeDasharray="3 3" />
      <Area
        {...LINE}
        dataKey={band}
        type="stepAfter"
        stroke="var(--color-accent)"
        fill="var(--color-accent)"
        fillOpacity={0.25}
      />
      {marks.map(({ fill, side, price }) => (
        <ReferenceDot
          key={fill.id}
          x={fill.t}
          y={price}
          shape={({ cx = 0, cy = 0 }) => <FillMark fill={fill} up={side === 'buy'} x={cx} y={cy} />}
        />
      ))}
    </ComposedChart>
  )
})

export function PriceChart({ overlay, ...chart }: PriceChartProps & { overlay: Overlay | null }): ReactNode {
  const prices = [
    ...chart.points.flatMap(({ bid, ask, fairValue }) => [bid, ask, fairValue]),
    ...chart.fills.map((fill) => seenFrom(chart.outcome, fill).price),
  ].filter((price) => price !== null)
  return (
    <OverlayFrame overlay={overlay} prices={prices} leastStep={0.01}>
      {(plot) => <Chart {...chart} plot={plot} />}
    </OverlayFrame>
  )
}
