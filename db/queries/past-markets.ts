import { and, eq, or, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { markets } from '@/db/schema'
import type { Market } from '@/lib/core/market'
import { isMarket } from './filters'

export interface PastMarket {
  readonly definition: Market
  readonly resolvedAt: number | null
  readonly winner: string | null
}

/** Markets that a desk follows or once did, by their ids. */
export async function selectMarkets(db: Database, desk: string, ids: readonly string[]): Promise<PastMarket[]> {
  if (ids.length === 0) return []
  return db
    .select()
    .from(markets)
    .where(and(eq(markets.desk, desk), or(...ids.map((id) => isMarket(markets, id)))))
}

/** Takes an id or a slug. */
export async function findPastMarket(db: Database, desk: string, name: string): Promise<PastMarket | undefined> {
  const [byId] = await selectMarkets(db, desk, [name])
  if (byId) return byId
  const hasSlug = sql`md5(${markets.definition} ->> 'slug') = md5(${sql.param(name, markets.market)}::text)`
  const [bySlug] = await db
    .select()
    .from(markets)
    .where(and(eq(markets.desk, desk), hasSlug))
  return bySlug
}
