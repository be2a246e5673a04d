import { and, eq, gte, lt, sql } from 'drizzle-orm'
import { z } from 'zod'
import type { Database } from '@/db/connect'
import { readMark, writeMark } from '@/db/queries/marks'
import { equityPoints } from '@/db/schema'
import { HOUR_MS } from '@/lib/core/time'
import { turningPoints } from '@/lib/engine/turning-points'
import type { Batch, Pruned } from './batch'

/** Every hour before `from` has been rolled up. */
const cursorMark = z.object({ from: z.number() }).default({ from: 0 })

const hourOf = (t: number): number => Math.floor(t / HOUR_MS) * HOUR_MS

/** Thins the oldest whole hours to their turning points. What stays is points as they were, never averages. */
export async function rollUpEquity(db: Database, { desk, before, size }: Batch): Promise<Pruned> {
  const mark = `retention: equity of ${desk.id}`
  const { from } = await readMark(db, mark, cursorMark)
  const { t, equity, drawdown } = equityPoints
  const until = (to: number) => and(eq(equityPoints.desk, desk.id), gte(t, from), lt(t, to))
  const [edge] = await db
    .select({ t })
    .from(equityPoints)
    .where(until(hourOf(before)))
    .orderBy(t)
    .offset(size)
    .limit(1)
  // A batch ends with a whole hour, so it may be up to 720 points over its size.
  const to = edge ? hourOf(edge.t) + HOUR_MS : hourOf(before)
  const points = await db.select({ t, equity, drawdown }).from(equityPoints).where(until(to)).orderBy(t)
  if (points.length === 0) return { rows: 0, hasMore: false }

  // The desk's first point is where its chart starts.
  const kept = new Set([...(from === 0 ? points.slice(0, 1) : []), ...turningPoints(points, HOUR_MS)])
  const gone = points.filter((point) => !kept.has(point)).map((point) => point.t)
  await db.delete(equityPoints).where(and(until(to), sql`${t} = any(${`{${gone}}`}::float8[])`))
  await writeMark(db, mark, { from: to })
  return { rows: gone.length, hasMore: edge !== undefined }
}
