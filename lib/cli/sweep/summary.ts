import { table } from '@/lib/cli/table'
import { toCash } from '@/lib/core/money'
import { utcTime } from '@/lib/core/time'
import { inSignedDollars } from '@/lib/core/words'
import type { SweepPlanView, SweepReportView } from '@/lib/views/lab'

const SHOWN_POINTS = 10
const WIDEST_MAP = 20

const dollars = (amount: string): string => inSignedDollars(toCash(amount))
const stamp = (t: number): string => utcTime(t).slice(0, 16)

/** Over the first two axes. Where there are more, a cell is the mean of its points. */
function heatMap({ axes: [across, down] }: SweepPlanView, { points }: SweepReportView): string[] {
  if (!across || !down || across.values.length > WIDEST_MAP || down.values.length > WIDEST_MAP) return []
  const meanAt = (x: unknown, y: unknown): number | null => {
    const inside = points.filter(({ values }) => values[0] === x && values[1] === y)
    return inside.length === 0
      ? null
      : inside.reduce((total, { unseenPnl }) => total + Number(unseenPnl), 0) / inside.length
  }
  const cell = (mean: number | null): string => (mean === null ? '' : mean.toFixed(Math.abs(mean) < 10 ? 1 : 0))
  const rows = down.values.map((y) => [String(y), ...across.values.map((x) => cell(meanAt(x, y)))])
  return [
    '',
    `Unseen P&L in dollars: ${across.path} across, ${down.path} down`,
    ...table([['', ...across.values.map(String)], ...rows]),
  ]
}

/** A sweep's result, for people. */
export function summariseSweep(plan: SweepPlanView, report: SweepReportView): string {
  const { points, folds, advice, warnings } = report
  const paths = plan.axes.map(({ path }) => path)
  const valuesOf = (index: number): string[] => points.find((point) => point.index === index)?.values.map(String) ?? []
  return [
    `Paper fills at ${plan.points} points, from ${stamp(report.from)} to ${stamp(report.to)} UTC. Unseen from ${stamp(report.unseenFrom)}.`,
    '',
    ...table([
      ['Rank', ...paths, 'Unseen P&L', 'Seen P&L', 'Seen rank', 'Trades'],
      ...points
        .slice(0, SHOWN_POINTS)
        .map((point, at) =>
          [at + 1, ...point.values, dollars(point.unseenPnl), dollars(point.seenPnl), point.seenRank, point.trades].map(
            String,
          ),
        ),
    ]),
    ...heatMap(plan, report),
    '',
    ...table([
      ['Fold from', ...paths, 'P&L before it', 'P&L in it'],
      ...folds.map(({ from, point, pnlBefore, pnl }) => [
        stamp(from),
        ...valuesOf(point),
        dollars(pnlBefore),
        dollars(pnl),
      ]),
    ]),
    '',
    report.walkForward.text,
    ...advice,
    ...(warnings.length > 0 ? ['', 'Warnings', ...warnings.map((warning) => `  ${warning}`)] : []),
  ].join('\n')
}
