import { and, between, eq, gt, isNull, lt, notExists, notInArray, sql } from 'drizzle-orm'
import { z } from 'zod'
import type { Database } from '@/db/connect'
import { readMark, writeMark } from '@/db/queries/marks'
import { decisions, fills, orders } from '@/db/schema'
import { NO_SHARES } from '@/lib/core/money'
import { OPEN_STATUSES } from '@/lib/core/order'
import { type Batch, leadingOld, type Pruned } from './batch'

const cursorMark = z.object({ id: z.number() }).default({ id: 0 })
const markOf = (desk: string): string => `retention: orders of ${desk}`

/** The last order that was looked at. Ids are counted without a gap, so one up to this that has no row was pruned. */
export async function findLastPrunableOrder(db: Database, desk: string): Promise<number> {
  return (await readMark(db, markOf(desk), cursorMark)).id
}

/**
 * Removes a paper desk's oldest orders that ended with no fill, once their decisions have become counts. One that a
 * person named stays, since a repeat of its request is answered with it.
 */
export async function pruneOrders(db: Database, { desk, before, size }: Batch): Promise<Pruned> {
  if (desk.execution === 'real') return { rows: 0, hasMore: false }
  const ofDesk = eq(orders.desk, desk.id)
  const cursor = await findLastPrunableOrder(db, desk.id)
  const next = await db
    .select({ id: orders.id, t: orders.createdAt })
    .from(orders)
    .where(and(ofDesk, gt(orders.id, cursor)))
    .orderBy(orders.id)
    .limit(size)
  const old = leadingOld(next, before)
  const last = old.at(-1)
  if (!last) return { rows: 0, hasMore: false }

  const isSpent = and(
    notInArray(orders.status, [...OPEN_STATUSES]),
    lt(orders.updatedAt, before),
    eq(orders.filled, NO_SHARES),
    isNull(orders.clientId),
    // `offset 0` keeps each a look-up by key. As a join it could read the whole table.
    notExists(sql`(select from ${fills} where ${fills.desk} = ${desk.id} and ${fills.order} = ${orders.id} offset 0)`),
    notExists(
      sql`(select from ${decisions} where ${decisions.desk} = ${desk.id} and ${decisions.id} = ${orders.decision} offset 0)`,
    ),
  )
  return db.transaction(async (tx) => {
    await writeMark(tx, markOf(desk.id), { id: last.id })
    const gone = await tx
      .delete(orders)
      .where(and(ofDesk, between(orders.id, cursor + 1, last.id), isSpent))
      .returning({ id: orders.id })
    return { rows: gone.length, hasMore: old.length === size }
  })
}
