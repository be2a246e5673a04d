import { and, count, desc, eq, gte, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { decisions, trades } from '@/db/schema'
import type { Trade } from '@/lib/core/position'
import { findFirstDecision } from './first-decision'
import { isNewest } from './newest'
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
  const ofDesk = eq(decisions.desk, desk)
  const first = (await findFirstDecision(db, desk, gte(decisions.t, since))) ?? Number.MAX_SAFE_INTEGER
  const refused = { column: decisions.result, values: ['refused'] }
  const counts = await db
    .select({ strategy: decisions.strategy, code: sql<string>`${decisions.refusal}`, count: count() })
    .from(decisions)
    .where(and(ofDesk, isNewest(decisions, refused, and(ofDesk, gte(decisions.id, first)), MOST_REFUSALS)))
    .groupBy(decisions.strategy, decisions.refusal)
  return withPruned(db, { desk, from: since }, counts)
}
