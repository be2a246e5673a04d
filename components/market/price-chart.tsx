import { memo, type ReactNode } from 'react'
import { Chart } from '@/components/chart/chart'
import type { Series } from '@/components/chart/pane'
import { timeAxis } from '@/components/chart/scales'
import { TimeTip } from '@/components/chart/time-tip'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { cents } from '@/components/format/numbers'
import { describeOrder } from '@/components/format/orders'
import type { Overlay } from '@/components/leverage/levels'
import { OverlayFrame, type Plot } from '@/components/leverage/overlay-frame'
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
const TIP_ROWS = [
  ['Ask', 'ask'],
  ['Bid', 'bid'],
  ['Fair value', 'fairValue'],
] as const

const LINES: Series<PricePoint>[] = [
  {
    name: 'fair value',
    value: ({ fairValue }) => fairValue,
    look: { stroke: 'var(--color-faint)', strokeDasharray: '3 3' },
  },
  {
    name: 'bid to ask',
    value: ({ ask }) => ask,
    fill: { to: ({ bid }) => bid, opacity: 0.25 },
    step: 'after',
    look: { stroke: 'var(--color-accent)' },
  },
]

function PriceTip({ point }: { point: PricePoint }): ReactNode {
  return (
    <TimeTip
      t={point.t}
      rows={TIP_ROWS.map(([label, key]) => [label, point[key] === null ? '–' : cents(point[key], 1)])}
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

const Prices = memo(function Prices({ outcome, points, fills, plot }: PriceChartProps & { plot: Plot }): ReactNode {
  const marks = fills.map((fill) => ({ fill, ...seenFrom(outcome, fill) }))
  const times = [...points, ...fills].map(({ t }) => t)
  const from = Math.min(...times)
  return (
    <Chart
      {...plot}
      grid
      title={`Price of ${outcome}`}
      points={points}
      xOf={({ t }) => t}
      x={timeAxis(from, Math.max(...times, from + LEAST_SPAN_MS))}
      series={LINES}
      tip={(point) => <PriceTip point={point} />}
      marks={(place) =>
        marks.map(({ fill, side, price }) => (
          <FillMark key={fill.id} fill={fill} up={side === 'buy'} {...place(fill.t, price)} />
        ))
      }
    />
  )
})

export function PriceChart({ overlay, ...chart }: PriceChartProps & { overlay: Overlay | null }): ReactNode {
  const prices = [
    ...chart.points.flatMap(({ bid, ask, fairValue }) => [bid, ask, fairValue]),
    ...chart.fills.map((fill) => seenFrom(chart.outcome, fill).price),
  ].filter((price) => price !== null)
  return (
    <OverlayFrame overlay={overlay} prices={prices} leastStep={0.01}>
      {(plot) => <Prices {...chart} plot={plot} />}
    </OverlayFrame>
  )
}
