import { and, between, desc, eq, gte, like, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { configVersions, decisions, trades } from '@/db/schema'
import { findFirstDecision } from './first-decision'

interface Wanted {
  readonly desk: string
  readonly strategy: string
  /** Only trades that were entered under this version of the config, or a later one. */
  readonly fromVersion: number
  /** How many of its last trades are read. */
  readonly limit: number
}

/** A strategy's closed trades, summed for each market, in dollars. */
export async function selectMarketResults(db: Database, wanted: Wanted): Promise<number[]> {
  const { desk, strategy, fromVersion, limit } = wanted
  // The entry's own decision may be pruned. The first under each version never is.
  const first = fromVersion === 0 ? 1 : await findFirstDecision(db, desk, gte(decisions.configVersion, fromVersion))
  if (first === null) return []
  // A range, as in `isNewest`, so that the strategy's index is used.
  const last = db
    .select({ market: trades.marketKey, pnl: trades.pnl, entry: trades.entryDecision })
    .from(trades)
    .where(and(eq(trades.desk, desk), between(trades.strategy, strategy, strategy)))
    .orderBy(desc(trades.strategy), desc(trades.id))
    .limit(limit)
    .as('last')
  const rows = await db
    .select({ pnl: sql`sum(${last.pnl})`.mapWith(Number) })
    .from(last)
    .where(gte(last.entry, first))
    .groupBy(last.market)
    .orderBy(last.market)
  return rows.map(({ pnl }) => pnl)
}

/** The newest versions of a desk's config whose note begins so. */
export async function selectNotedVersions(db: Database, desk: string, note: string, limit: number): Promise<number[]> {
  const rows = await db
    .select({ version: configVersions.version })
    .from(configVersions)
    .where(and(eq(configVersions.desk, desk), like(configVersions.note, `${note}%`)))
    .orderBy(desc(configVersions.version))
    .limit(limit)
  return rows.map(({ version }) => version)
}
