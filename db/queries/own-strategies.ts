import { and, desc, eq, lt } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { type OwnStrategyRow, ownStrategies } from '@/db/own-strategies-schema'

const { id, version, text, deleted, at, actor } = ownStrategies

export function selectLatestStrategies(db: Database): Promise<OwnStrategyRow[]> {
  return db.selectDistinctOn([id]).from(ownStrategies).orderBy(id, desc(version))
}

/** Newest first. */
export function selectStrategyVersions(
  db: Database,
  strategy: string,
  { before, limit }: { readonly before?: number; readonly limit: number },
): Promise<Omit<OwnStrategyRow, 'id' | 'source'>[]> {
  return db
    .select({ version, text, deleted, at, actor })
    .from(ownStrategies)
    .where(and(eq(id, strategy), before === undefined ? undefined : lt(version, before)))
    .orderBy(desc(version))
    .limit(limit)
}

/** False when that version exists. */
export async function insertStrategyVersion(db: Database, row: OwnStrategyRow): Promise<boolean> {
  return (await db.insert(ownStrategies).values(row).onConflictDoNothing().returning({ id })).length > 0
}
