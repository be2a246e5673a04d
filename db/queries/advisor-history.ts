import { and, count, desc, eq, gte, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { decisions, trades } from '@/db/schema'
import type { Trade } from '@/lib/core/position'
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

/** Most frequent first. Only the newest are read, since no index has their time. */
export async function countRefusals(db: Database, desk: string, since: number): Promise<RefusalCount[]> {
  const newest = db
    .select({ strategy: decisions.strategy, refusal: decisions.refusal, t: decisions.t })
    .from(decisions)
    .where(and(eq(decisions.desk, desk), eq(decisions.result, 'refused')))
    .orderBy(desc(decisions.id))
    .limit(MOST_REFUSALS)
    .as('newest')
  const counts = await db
    .select({ strategy: newest.strategy, code: sql<string>`${newest.refusal}`, count: count() })
    .from(newest)
    .where(gte(newest.t, since))
    .groupBy(newest.strategy, newest.refusal)
  return withPruned(db, { desk, from: since }, counts)
}
