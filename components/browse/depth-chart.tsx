import type { ReactNode } from 'react'
import { Area, AreaChart, Tooltip, XAxis, YAxis } from 'recharts'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { AXIS, LINE, TOOLTIP, valueScale } from '@/components/ui/chart'
import type { DepthRow } from './depth-rows'

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact' })
const LONE_WIDTH = 0.01

type Point = DepthRow & { bid?: number; ask?: number }

function DepthTip({ point }: { point?: Point }): ReactNode {
  if (!point) return null
  return (
    <p className="rounded-md border border-edge bg-panel px-2.5 py-2 text-xs shadow-float">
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
  return (
    <AreaChart responsive data={points} title="Cumulative depth" className="size-full" margin={{ top: 14, right: 26 }}>
      <XAxis
        {...AXIS}
        {...valueScale(prices, 0.001)}
        dataKey="price"
        type="number"
        height={24}
        tickFormatter={(price) => cents(price)}
      />
      <YAxis {...AXIS} width={50} tickCount={3} tickFormatter={(shares) => COMPACT.format(shares)} />
      <Tooltip {...TOOLTIP} content={({ payload }) => <DepthTip point={payload[0]?.payload} />} />
      <Area
        {...LINE}
        dataKey="bid"
        type="stepBefore"
        stroke="var(--color-accent)"
        fill="var(--color-accent)"
        fillOpacity={0.16}
      />
      <Area
        {...LINE}
        dataKey="ask"
        type="stepAfter"
        stroke="var(--color-faint)"
        fill="var(--color-faint)"
        fillOpacity={0.16}
      />
    </AreaChart>
  )
}
