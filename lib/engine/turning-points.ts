import type { EquityPoint } from './changes'

type Point = Pick<EquityPoint, 't' | 'equity' | 'drawdown'>

/** Of each stretch of `stretchMs`: its last point, its highest, its lowest and its deepest drawdown. Oldest first. */
export function turningPoints<Kept extends Point>(points: readonly Kept[], stretchMs: number): Kept[] {
  const stretches = new Map<number, Record<'last' | 'high' | 'low' | 'deepest', Kept>>()
  for (const point of points) {
    const stretch = Math.floor(point.t / stretchMs)
    const { high = point, low = point, deepest = point } = stretches.get(stretch) ?? {}
    stretches.set(stretch, {
      last: point,
      high: point.equity > high.equity ? point : high,
      low: point.equity < low.equity ? point : low,
      deepest: point.drawdown > deepest.drawdown ? point : deepest,
    })
  }
  const kept = new Set([...stretches.values()].flatMap((stretch) => Object.values(stretch)))
  return points.filter((point) => kept.has(point))
}
