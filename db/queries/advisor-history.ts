import { and, between, count, desc, eq, gte, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { decisions, trades } from '@/db/schema'
import type { Trade } from '@/lib/core/position'
import { findFirstDecision } from './first-decision'
import { type RefusalCount, withPruned } from './retention/decisions'

const MOST_REFUSALS = 20_000

export type ReviewedTrade = Pick<Trade, 'id' | 'strategy' | 'market' | 'openedAt' | 'closedAt' | 'pnl' | 'fees'> & {
  readonly exitReason: string
}

/** Newest first. */
export function selectLastTrades(db: Database, desk: string, limit: number): Promise<ReviewedTrade[]> {
  const { id, strategy, market, openedAt, closedAt, pnl, fees, exitReason } = trades
  return db
    .select({ id, strategy, market, openedAt, closedAt, pnl, fees, exitReason })
    .from(trades)
    .where(eq(trades.desk, desk))
    .orderBy(desc(id))
    .limit(limit)
}

/** Most frequent first. Of those that still have a row, only the newest are counted. */
export async function countRefusals(db: Database, desk: string, since: number): Promise<RefusalCount[]> {
  const first = (await findFirstDecision(db, desk, gte(decisions.t, since))) ?? Number.MAX_SAFE_INTEGER
  // A range, as in `isNewest`, so that the result's index is used.
  const newest = db
    .select({ strategy: decisions.strategy, refusal: decisions.refusal })
    .from(decisions)
    .where(and(eq(decisions.desk, desk), between(decisions.result, 'refused', 'refused'), gte(decisions.id, first)))
    .orderBy(desc(decisions.result), desc(decisions.id))
    .limit(MOST_REFUSALS)
    .as('newest')
  const counts = await db
    .select({ strategy: newest.strategy, code: sql<string>`${newest.refusal}`, count: count() })
    .from(newest)
    .groupBy(newest.strategy, newest.refusal)
  return withPruned(db, { desk, from: since }, counts)
}
