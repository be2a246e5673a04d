import { day } from '@/components/format/time'
import { timeScale } from '@/components/ui/chart'
import type { ReportView, RunView } from '@/lib/views/lab'
import { minute } from './words'

interface Span {
  from: number
  to: number
}

export interface Curve {
  readonly name: string
  readonly cash: number
  readonly tapes: readonly Span[]
  /** Oldest first. */
  readonly points: ReportView['equity']
}

export interface CurveRow {
  /** Where it is drawn: its time, less the gaps before it. */
  readonly x: number
  readonly t: number
  /** One for each curve; null outside that curve's own time. */
  readonly equity: (number | null)[]
  /** The first curve's. */
  readonly drawdown: number
}

interface Merged {
  readonly rows: CurveRow[]
  readonly axis: ReturnType<typeof timeScale>
  /** Where one tape gives way to the next. */
  readonly joins: number[]
}

const RUN_LOOKS = [
  { stroke: 'var(--color-accent)' },
  { stroke: 'var(--series-2)', strokeDasharray: '6 3' },
  { stroke: 'var(--series-3)', strokeDasharray: '2 3' },
  { stroke: 'var(--series-1)', strokeDasharray: '9 3 2 3' },
]

/** Compared runs differ in their dashes as well as their colour. */
export function lookOfRun(index: number): { stroke?: string; strokeDasharray?: string } {
  return RUN_LOOKS[index] ?? {}
}

export function curveOf(name: string, { settings }: RunView, { equity }: ReportView): Curve {
  return { name, cash: Number(settings.cash), tapes: settings.tapes, points: equity }
}

/** The stretches between `from` and `to` that no tape covers. */
function gapsIn(tapes: readonly Span[], from: number, to: number): Span[] {
  const gaps: Span[] = []
  let covered = from
  for (const tape of tapes.toSorted((a, b) => a.from - b.from)) {
    if (covered > from && tape.from > covered && tape.from < to) gaps.push({ from: covered, to: tape.from })
    covered = Math.max(covered, tape.to)
  }
  return gaps
}

/** Lays curves on one axis. Tapes may be months apart, so the time between them takes no room. */
export function mergeCurves(curves: readonly Curve[]): Merged {
  const times = [...new Set(curves.flatMap(({ points }) => points.map(({ t }) => t)))].sort((a, b) => a - b)
  const [from = 0, to = 0] = [times[0], times.at(-1)]
  const gaps = gapsIn(
    curves.flatMap(({ tapes }) => tapes),
    from,
    to,
  )
  const xOf = (t: number): number => gaps.reduce((x, gap) => x - Math.max(0, Math.min(t, gap.to) - gap.from), t)
  const reached = curves.map(() => -1)
  const rows = times.map((t) => {
    const held = curves.map(({ points }, index) => {
      let at = reached[index] ?? -1
      while ((points[at + 1]?.t ?? Number.POSITIVE_INFINITY) <= t) at++
      reached[index] = at
      return t > (points.at(-1)?.t ?? 0) ? undefined : points[at]
    })
    const equity = held.map((point) => (point ? Number(point.equity) : null))
    return { x: xOf(t), t, equity, drawdown: Number(held[0]?.drawdown ?? 0) }
  })
  if (gaps.length === 0) return { rows, axis: timeScale(from, to), joins: [] }
  const starts = new Map([from, ...gaps.map((gap) => gap.to)].map((t) => [xOf(t), `${day(t)}, ${minute(t)}`]))
  const ticks = [...starts.keys()]
  const tickFormatter = (x: number): string => starts.get(x) ?? ''
  return { rows, axis: { domain: [from, xOf(to)], ticks, minTickGap: 16, tickFormatter }, joins: ticks.slice(1) }
}
