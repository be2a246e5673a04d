import { and, desc, eq, gte, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { equityPoints } from '@/db/schema'
import type { EquityPoint } from '@/lib/engine/changes'
import { below, type Slice } from './filters'

/** Keeps the oldest point in when the arithmetic on floats falls just short of it. */
const ROUNDING_MS = sql.raw('0.01')

export function selectEquity(db: Database, desk: string, { limit, before }: Slice): Promise<EquityPoint[]> {
  return db
    .select()
    .from(equityPoints)
    .where(and(eq(equityPoints.desk, desk), below(equityPoints.t, before)))
    .orderBy(desc(equityPoints.t))
    .limit(limit)
}

/** Thinning must not make a history look calmer than it was. Each extreme takes the place of the inner point nearest to it. */
async function withExtremes(db: Database, desk: string, from: number, sample: EquityPoint[]): Promise<EquityPoint[]> {
  const points = [...sample]
  const movable = new Set(sample.slice(1, -1))
  for (const measure of ['drawdown', 'equity'] as const) {
    const all = db.select().from(equityPoints).where(eq(equityPoints.desk, desk))
    const [extreme] = await all.orderBy(desc(equityPoints[measure])).limit(1)
    if (!extreme || extreme.t < from) continue
    const shown = points.find((point) => point[measure] === extreme[measure])
    const [nearest] = [...movable].sort((a, b) => Math.abs(a.t - extreme.t) - Math.abs(b.t - extreme.t))
    if (!shown && nearest) points[points.indexOf(nearest)] = extreme
    movable.delete(shown ?? nearest ?? extreme)
  }
  return points.sort((a, b) => b.t - a.t)
}

/**
 * A desk's equity since `from`, newest first. More than `limit` points are thinned to the last one before each of
 * `limit` evenly spaced moments, which costs an index look-up each however long the history is. The desk's peak
 * and its deepest drawdown are among them, if they are in the range.
 */
export async function sampleEquity(db: Database, desk: string, from: number, limit: number): Promise<EquityPoint[]> {
  const ofDesk = eq(equityPoints.desk, desk)
  const [pastLimit] = await db
    .select({ t: equityPoints.t })
    .from(equityPoints)
    .where(and(ofDesk, gte(equityPoints.t, from)))
    .orderBy(desc(equityPoints.t))
    .offset(limit)
    .limit(1)
  if (!pastLimit || limit === 1) return (await selectEquity(db, desk, { limit })).filter(({ t }) => t >= from)

  const steps = limit - 1
  const picked = sql`array(
    select (select max(t) from ${equityPoints} where desk = ${desk} and t <= last - (last - first) * step / ${steps} + ${ROUNDING_MS})
    from (select min(t) as first, max(t) as last from ${equityPoints} where desk = ${desk} and t >= ${from}) span,
      generate_series(0, ${steps}) step)`
  const sample = await db
    .select()
    .from(equityPoints)
    .where(and(ofDesk, sql`${equityPoints.t} = any(${picked})`))
    .orderBy(desc(equityPoints.t))
  return withExtremes(db, desk, from, sample)
}
