import { and, desc, inArray, sql } from 'drizzle-orm'
import { alerts } from '@/db/alerts-schema'
import type { Database } from '@/db/connect'
import type { Alert, AlertKind, NewAlert } from '@/lib/core/alert'
import { notifyEveryone } from './engine-calls'
import { below, matches, type Slice } from './filters'

/**
 * Call it in the transaction that stores what the alerts tell of, so that neither is kept without the other. Every
 * process hears of them when that commits.
 */
export async function insertAlerts(db: Database, raised: readonly NewAlert[]): Promise<void> {
  if (raised.length === 0) return
  const added = await db
    .insert(alerts)
    .values([...raised])
    .onConflictDoNothing()
    .returning({ id: alerts.id })
  if (added.length > 0) await notifyEveryone(db, { kind: 'committed', commits: [{ desk: '', topics: ['alerts'] }] })
}

interface AlertFilter extends Slice {
  readonly desk?: string
  readonly kinds?: readonly AlertKind[]
}

export function selectAlerts(db: Database, { desk, kinds, before, limit }: AlertFilter): Promise<Alert[]> {
  const where = and(matches(alerts.desk, desk), kinds && inArray(alerts.kind, [...kinds]), below(alerts.id, before))
  return db.select().from(alerts).where(where).orderBy(desc(alerts.id)).limit(limit)
}

/** Each kind at each stakes is counted apart, so that a tape's fills push out nothing about real money. */
export async function pruneAlerts(db: Database, kept: number): Promise<void> {
  await db.execute(sql`delete from ${alerts} where routed and id in (
    select id from (select id, row_number() over (partition by kind, stakes order by id desc) as place from ${alerts}) ranked
    where place > ${kept})`)
}
