import { TowerError } from '@/lib/core/errors'
import { toDecimal } from '@/lib/core/money'
import { totalOf } from '@/lib/core/numbers'
import { confidenceIn, FEWEST_RESULTS, type Wording } from '@/lib/engine/lab/confidence'
import type { SweepPlanView, SweepReportView } from '@/lib/views/lab'
import { pointsOf } from './plan'
import type { Sample, SweepPart } from './run-part'

const MOST_STRETCHES = 2 * FEWEST_RESULTS
const MOST_WARNINGS = 20
const OF_STRETCHES: Wording = { subject: 'The walk-forward result', counted: 'Stretches of unseen data with a result' }

/** From 1 for the highest. Equal amounts share the mean of their places. */
function ranksOf(amounts: readonly number[]): number[] {
  return amounts.map(
    (amount) =>
      amounts.filter((other) => other > amount).length + (amounts.filter((other) => other === amount).length + 1) / 2,
  )
}

/** Spearman's. Null when either list is all of one amount. */
function rankCorrelation(first: readonly number[], second: readonly number[]): number | null {
  const [xs = [], ys = []] = [first, second].map((amounts) =>
    ranksOf(amounts).map((rank) => rank - (amounts.length + 1) / 2),
  )
  const dot = (a: readonly number[], b: readonly number[]): number =>
    totalOf(a.map((value, at) => value * (b[at] ?? 0)))
  const scale = Math.sqrt(dot(xs, xs) * dot(ys, ys))
  return scale > 0 ? Number((dot(xs, ys) / scale).toFixed(3)) : null
}

/** `count + 1` whole numbers from `from` to `to`, evenly apart. */
function edges(from: number, to: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, at) => from + Math.round(((to - from) * at) / count))
}

function joinSamples(parts: readonly SweepPart[]): Sample[] {
  if (new Set(parts.map(({ samples }) => String(samples.map(({ t }) => t)))).size > 1)
    throw new TowerError('conflict', 'TAPE_CHANGED', 'A tape changed while it was being swept. Sweep a copy of it.')
  return (parts[0]?.samples ?? []).map((sample, at) => ({
    ...sample,
    equity: parts.flatMap(({ samples }) => samples[at]?.equity ?? []),
    trades: parts.flatMap(({ samples }) => samples[at]?.trades ?? []),
  }))
}

function joinWarnings(parts: readonly SweepPart[], points: number): string[] {
  const counts = new Map<string, number>()
  for (const [text, count] of parts.flatMap(({ warnings }) => warnings))
    counts.set(text, (counts.get(text) ?? 0) + count)
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_WARNINGS)
    .map(([text, count]) => (count === points ? text : `At ${count} of ${points} points: ${text}`))
}

function adviceOn(points: SweepReportView['points'], correlation: number | null, stopped: number): string[] {
  const best = points[0]
  if (!best || points.every(({ trades }) => trades === 0))
    return ['No point made a trade, so there is nothing to rank.']
  const advice = [
    `The best of ${points.length} points is partly lucky, since it was picked by looking at the unseen data too. Expect the walk-forward result, not the top row’s.`,
  ]
  if (correlation !== null && correlation < 0.3)
    advice.push(
      `Doing well on the seen half said little about the unseen half (rank correlation ${Number(correlation.toFixed(2))}), so the ranking may be noise.`,
    )
  if (stopped > 0)
    advice.push(
      `The daily loss limit stopped ${stopped} of the points for a part of the data. Raise it to compare them throughout.`,
    )
  if (best.unseenTrades === 0)
    advice.push('The top point made no trade on the unseen data. It did best by staying out.')
  else if (Number(best.unseenPnl) <= 0) advice.push('No point made money on the unseen data.')
  return advice
}

/**
 * The first half of the data is seen. The second is cut into folds, and each fold is traded by the point that had done
 * best on all before it. `parts` are in the order of their points.
 */
export function walkForward(plan: SweepPlanView, parts: readonly SweepPart[]): SweepReportView {
  const samples = joinSamples(parts)
  const last = samples.length - 1
  const half = Math.floor(last / 2)
  if (half < plan.folds)
    throw new TowerError(
      'invalid',
      'TAPE_TOO_SHORT',
      `The data is too short for ${plan.folds} folds. Choose more of it, or fewer folds.`,
    )
  const at = (index: number): Sample => samples[index] as Sample
  const gains = (from: number, to: number): number[] =>
    at(to).equity.map((equity, point) => equity - (at(from).equity[point] ?? 0))

  const cuts = edges(half, last, plan.folds)
  const steps: number[] = []
  const folds = cuts.slice(1).map((to, fold) => {
    const from = cuts[fold] as number
    const before = gains(0, from)
    const point = before.indexOf(Math.max(...before))
    for (let step = from; step < to; step++) steps.push(gains(step, step + 1)[point] ?? 0)
    const [pnlBefore, pnl] = [before[point] ?? 0, gains(from, to)[point] ?? 0]
    return { from: at(from).t, to: at(to).t, point, pnlBefore: toDecimal(pnlBefore), pnl: toDecimal(pnl) }
  })
  // Moments of one market are no separate trials, so there are never more stretches than markets.
  const count = Math.max(1, Math.min(MOST_STRETCHES, steps.length, Math.ceil(at(last).markets / 2)))
  const ends = edges(0, steps.length, count)
  const stretches = ends.slice(1).map((end, stretch) => totalOf(steps.slice(ends[stretch], end)))

  const [seen, unseen] = [gains(0, half), gains(half, last)]
  const points = pointsOf(plan)
    .map((values, index) => ({ values, index, seen: seen[index] ?? 0, unseen: unseen[index] ?? 0 }))
    .sort((a, b) => b.unseen - a.unseen || b.seen - a.seen)
    .map(({ values, index, ...pnl }) => ({
      index,
      values,
      seenPnl: toDecimal(pnl.seen),
      unseenPnl: toDecimal(pnl.unseen),
      seenRank: 1 + seen.filter((other) => other > pnl.seen).length,
      trades: at(last).trades[index] ?? 0,
      unseenTrades: (at(last).trades[index] ?? 0) - (at(half).trades[index] ?? 0),
    }))
  const correlation = rankCorrelation(seen, unseen)
  return {
    from: at(0).t,
    to: at(last).t,
    unseenFrom: at(half).t,
    points,
    folds,
    walkForward: confidenceIn(stretches, count, OF_STRETCHES),
    rankCorrelation: correlation,
    advice: adviceOn(points, correlation, totalOf(parts.map(({ stopped }) => stopped))),
    warnings: joinWarnings(parts, plan.points),
  }
}
