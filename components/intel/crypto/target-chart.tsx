import type { ReactNode } from 'react'
import { CartesianGrid, Line, LineChart, Tooltip, XAxis, YAxis } from 'recharts'
import { cents, decimal } from '@/components/format/numbers'
import { AXIS, ChartTip, LINE, TOOLTIP, timeScale, valueScale } from '@/components/ui/chart'
import { Empty, Pending } from '@/components/ui/empty'
import { FLAG_NAMES } from '@/lib/core/crypto-target'
import type { CryptoPointView } from '@/lib/views/crypto'
import { chanceText, Figure, level } from './figures'
import { useTargetHistory } from './use-crypto'

const LEAST_SPAN_MS = 3_600_000
/** Longer than the step of the thinned history. */
const GAP_MS = 2.5 * 3_600_000
const FEW_POINTS = 12

const LINES = [
  { key: 'odds', name: 'Odds', colour: 'var(--color-accent)', dashes: undefined },
  { key: 'chance', name: 'Chance from volatility', colour: 'var(--color-ink)', dashes: undefined },
  { key: 'score', name: 'Heuristic score', colour: 'var(--color-faint)', dashes: '3 3' },
] as const

/** No line is drawn through a time when nothing was read. */
function withGaps(points: readonly CryptoPointView[]): CryptoPointView[] {
  return points.flatMap((point, index) => {
    const before = points[index - 1]
    if (!before || point.t - before.t < GAP_MS) return [point]
    return [
      { ...point, t: (before.t + point.t) / 2, odds: null, price: null, chance: null, score: null, flag: 'no-data' },
      point,
    ]
  })
}

function Tip({ point: { t, odds, chance, score, flag, price } }: { point: CryptoPointView }): ReactNode {
  const rows: [string, ReactNode][] = [
    ['Odds', <Figure key="odds" value={odds} format={cents} />],
    ['Chance', <Figure key="chance" value={chance} format={chanceText} />],
    ['Score', <Figure key="score" value={score} format={(share) => `${decimal(share * 100)}%`} />],
    ['Flag', FLAG_NAMES[flag]],
    ['Price', <Figure key="price" value={price} format={level} />],
  ]
  return <ChartTip t={t} rows={rows} />
}

export function TargetChart({ market, oddsAt }: { market: string; oddsAt: number | null }): ReactNode {
  const { data: points, error } = useTargetHistory(market, oddsAt)
  if (!points) return <Pending error={error} />
  const values = points.flatMap((point) => LINES.flatMap(({ key }) => point[key] ?? []))
  if (values.length === 0) return <Empty title="No history yet">A point is kept for each quarter of an hour.</Empty>
  const to = points.at(-1)?.t ?? 0
  const from = Math.min(points[0]?.t ?? 0, to - LEAST_SPAN_MS)
  const lines = LINES.filter(({ key }) => points.some((point) => point[key] !== null))
  return (
    <>
      <LineChart
        responsive
        data={withGaps(points)}
        title="Odds, chance and score"
        className="h-56 w-full"
        margin={{ top: 8, right: 12 }}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis {...AXIS} {...timeScale(from, to)} dataKey="t" type="number" />
        <YAxis
          {...AXIS}
          {...valueScale([0, ...values], 0.01)}
          width={40}
          tickFormatter={(share) => `${decimal(share * 100)}%`}
        />
        <Tooltip
          {...TOOLTIP}
          filterNull={false}
          content={({ payload: [entry] }) => entry && <Tip point={entry.payload} />}
        />
        {lines.map(({ key, colour, dashes }) => (
          <Line
            {...LINE}
            key={key}
            dataKey={key}
            dot={points.length < FEW_POINTS && { fill: colour, r: 2, strokeWidth: 0 }}
            stroke={colour}
            strokeDasharray={dashes}
            strokeWidth={1.5}
          />
        ))}
      </LineChart>
      <ul className="flex flex-wrap justify-center gap-x-4 text-xs text-soft">
        {lines.map(({ key, name, colour, dashes }) => (
          <li key={key} className="flex items-center gap-1.5">
            <span className="w-4 border-t-2" style={{ borderColor: colour, borderStyle: dashes && 'dotted' }} />
            {name}
          </li>
        ))}
      </ul>
    </>
  )
}
