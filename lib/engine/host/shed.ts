import type { Change } from '@/lib/engine/changes'
import { turningPoints } from '@/lib/engine/turning-points'

/** How many stretches the chart of an outage is thinned to. */
const STRETCHES = 200
const NEWEST_DECISIONS = 1000

/** Of rows that replace an earlier one under the same key. */
function keyOf(change: Change): string | null {
  if (change.kind === 'model') return `model ${change.strategy}`
  if (change.kind === 'order') return `order ${change.order.id}`
  if (change.kind === 'market') return `market ${change.market.id}`
  return change.kind === 'checkpoint' || change.kind === 'pairs' ? change.kind : null
}

function marketsTradedIn(change: Change): string[] {
  if (change.kind === 'decision') return [change.decision.intent.market]
  if (change.kind === 'order') return [change.order.market]
  if (change.kind === 'entry') return [change.entry.market]
  if (change.kind === 'trade') return [change.trade.market]
  return change.kind === 'leveraged' ? [change.position.market] : []
}

function withoutReplaced(changes: readonly Change[]): Change[] {
  const newest = new Map(changes.map((change) => [keyOf(change), change]))
  return changes.filter((change) => keyOf(change) === null || newest.get(keyOf(change)) === change)
}

/**
 * What must still be stored of a backlog that has grown too long. With entries stopped, what keeps coming is refusals,
 * points of the chart, and markets that came and went untraded. Those are thinned, and all else stays.
 * `storedMarkets` have a row already, which must learn how they ended.
 */
export function shed(changes: readonly Change[], storedMarkets: ReadonlySet<string>): Change[] {
  const points = changes.flatMap((change) => (change.kind === 'equity' ? change.point : []))
  const span = (points.at(-1)?.t ?? 0) - (points[0]?.t ?? 0)
  const keptPoints = new Set(turningPoints(points, Math.max(1, span / STRETCHES)))
  const unsent = changes.filter((change) => change.kind === 'decision' && change.decision.result !== 'sent')
  const oldDecisions = new Set(unsent.slice(0, -NEWEST_DECISIONS))
  const kept = withoutReplaced(changes).filter((change) =>
    change.kind === 'equity' ? keptPoints.has(change.point) : !oldDecisions.has(change),
  )

  const needed = new Set([...storedMarkets, ...kept.flatMap(marketsTradedIn)])
  const passed = new Set(
    kept.flatMap((change) => (change.kind === 'resolution' && !needed.has(change.market) ? change.market : [])),
  )
  return kept.filter((change) =>
    change.kind === 'market'
      ? !passed.has(change.market.id)
      : change.kind !== 'resolution' || !passed.has(change.market),
  )
}
