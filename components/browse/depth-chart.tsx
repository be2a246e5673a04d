import type { ReactNode } from 'react'
import { Chart } from '@/components/chart/chart'
import { valueScale } from '@/components/chart/scales'
import { cents, decimal, dollars } from '@/components/format/numbers'
import type { DepthRow } from './depth-rows'

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact' })
const LONE_WIDTH = 0.01
const MARGIN = { top: 14, right: 26, bottom: 24, left: 50 }
const FILL = { to: 0, opacity: 0.16 }

type Point = DepthRow & { bid?: number; ask?: number }

function DepthTip({ point }: { point: Point }): ReactNode {
  return (
    <p>
      <span className="block text-faint">
        {point.bid === undefined ? 'Asks up' : 'Bids down'} to {cents(point.price)}
      </span>
      {decimal(point.shares, 0)} shares for {dollars(point.dollars)}
    </p>
  )
}

/** A step needs two prices, so a side with one level would draw nothing. */
function widened(rows: readonly DepthRow[], by: number): readonly DepthRow[] {
  const [only] = rows
  return only && rows.length === 1 ? [only, { ...only, price: Math.min(1, Math.max(0, only.price + by)) }] : rows
}

export function DepthChart({ bids, asks }: { bids: readonly DepthRow[]; asks: readonly DepthRow[] }): ReactNode {
  const points: Point[] = [
    ...widened(bids, -LONE_WIDTH)
      .toReversed()
      .map((row) => ({ ...row, bid: row.shares })),
    ...widened(asks, LONE_WIDTH).map((row) => ({ ...row, ask: row.shares })),
  ]
  const prices = points.map(({ price }) => price)
  const deepest = Math.max(...points.map(({ shares }) => shares))
  return (
    <Chart
      title="Cumulative depth"
      points={points}
      xOf={({ price }) => price}
      x={{ ...valueScale(prices, 0.001), format: cents }}
      y={{ ...valueScale([0, deepest], Math.max(1, deepest / 3)), format: COMPACT.format }}
      margin={MARGIN}
      series={[
        {
          name: 'bids',
          value: ({ bid }) => bid ?? null,
          step: 'before',
          fill: FILL,
          look: { stroke: 'var(--color-accent)' },
        },
        {
          name: 'asks',
          value: ({ ask }) => ask ?? null,
          step: 'after',
          fill: FILL,
          look: { stroke: 'var(--color-faint)' },
        },
      ]}
      tip={(point) => <DepthTip point={point} />}
    />
  )
}
