import { and, eq, gt, inArray, lt, notExists, sql } from 'drizzle-orm'
import { z } from 'zod'
import type { Database } from '@/db/connect'
import { readMark, writeMark } from '@/db/queries/marks'
import { decisions, fills, leveragedPositions, markets, orders, positions, trades } from '@/db/schema'
import { watchlist } from '@/db/watchlist-schema'
import type { Batch, Pruned } from './batch'

/** Keys are hashes, in no order of time, so a pass goes through all of them and then starts again. */
const cursorMark = z.object({ after: z.string().nullable() }).default({ after: null })

/** Removes long-resolved markets that nothing names. A series lists one every five minutes, traded or not. */
export async function pruneMarkets(db: Database, { desk, before, size }: Batch): Promise<Pruned> {
  const mark = `retention: markets of ${desk.id}`
  const { after } = await readMark(db, mark, cursorMark)
  const ofDesk = eq(markets.desk, desk.id)
  const next = await db
    .select({ key: markets.marketKey })
    .from(markets)
    .where(and(ofDesk, after === null ? undefined : gt(markets.marketKey, after)))
    .orderBy(markets.marketKey)
    .limit(size)
  const keys = next.map(({ key }) => key)
  const unnamed = [decisions, orders, fills, trades, positions, leveragedPositions].map((table) =>
    notExists(
      sql`(select from ${table} where ${table.desk} = ${desk.id} and ${table.marketKey} = ${markets.marketKey})`,
    ),
  )
  const unstarred = notExists(sql`(select from ${watchlist} where ${watchlist.marketKey} = ${markets.marketKey})`)
  const gone = await db
    .delete(markets)
    .where(and(ofDesk, inArray(markets.marketKey, keys), lt(markets.resolvedAt, before), unstarred, ...unnamed))
    .returning({ key: markets.marketKey })
  const hasMore = keys.length === size
  if (hasMore || after !== null) await writeMark(db, mark, { after: hasMore ? keys.at(-1) : null })
  return { rows: gone.length, hasMore }
}
