import { and, count, desc, eq, gte, lt, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { decisions, trades } from '@/db/schema'
import type { Cash } from '@/lib/core/money'
import { selectEquity } from './equity'
import { findFirstDecision } from './first-decision'
import { withPruned } from './retention/decisions'

export interface DayResults {
  /** Of the round trips that ended in the span, best first. */
  readonly strategies: readonly { strategy: string; trades: number; wins: number; pnl: Cash; fees: Cash }[]
  readonly refusals: readonly { code: string | null; count: number }[]
  /** The last that was stored before each end of the span. */
  readonly equityBefore: Cash | undefined
  readonly equityAfter: Cash | undefined
}

export async function selectDayResults(db: Database, desk: string, from: number, to: number): Promise<DayResults> {
  const pnl = sql`sum(${trades.pnl})`.mapWith(trades.pnl)
  const strategies = await db
    .select({
      strategy: trades.strategy,
      trades: count(),
      wins: count(sql`case when ${trades.pnl} > 0 then 1 end`),
      pnl,
      fees: sql`sum(${trades.fees})`.mapWith(trades.fees),
    })
    .from(trades)
    .where(and(eq(trades.desk, desk), gte(trades.closedAt, from), lt(trades.closedAt, to)))
    .groupBy(trades.strategy)
    .orderBy(desc(pnl))
  const firstSince = async (t: number): Promise<number> =>
    (await findFirstDecision(db, desk, gte(decisions.t, t))) ?? Number.MAX_SAFE_INTEGER
  const inSpan = and(gte(decisions.id, await firstSince(from)), lt(decisions.id, await firstSince(to)))
  const stored = await db
    .select({ strategy: decisions.strategy, code: sql<string>`${decisions.refusal}`, count: count() })
    .from(decisions)
    .where(and(eq(decisions.desk, desk), eq(decisions.result, 'refused'), inSpan))
    .groupBy(decisions.strategy, decisions.refusal)
  const byCode = new Map<string, number>()
  for (const { code, count } of await withPruned(db, { desk, from, to }, stored))
    byCode.set(code, (byCode.get(code) ?? 0) + count)
  const refusals = [...byCode]
    .map(([code, count]) => ({ code, count }))
    .sort((a, b) => b.count - a.count || a.code.localeCompare(b.code))
  const equityAt = async (before: number) => (await selectEquity(db, desk, { limit: 1, before }))[0]?.equity
  return { strategies, refusals, equityBefore: await equityAt(from), equityAfter: await equityAt(to) }
}
