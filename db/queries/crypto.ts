import { and, desc, eq, isNotNull, lt, or, type SQL, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { cryptoPoints, cryptoTargets } from '@/db/crypto-schema'
import type { CoinRef } from '@/lib/core/crypto-target'
import { DAY_MS } from '@/lib/core/time'
import type { Slice } from './filters'

export type TargetRow = typeof cryptoTargets.$inferSelect
export type PointRow = typeof cryptoPoints.$inferSelect
type Choices = Pick<TargetRow, 'added' | 'hidden' | 'correction'>

const SLOT_MS = 900_000
const HISTORY_MS = 30 * DAY_MS
/** Older history keeps one point an hour. */
const FINE_HISTORY_MS = 3 * DAY_MS
const UNFOLLOWED_MS = 7 * DAY_MS
/** So that a hidden market which leaves the search and comes back is still hidden. */
const CHOSEN_MS = 400 * DAY_MS

function excluded(column: string): SQL {
  return sql.raw(`excluded.${column}`)
}

/** A transaction that no other of the monitor's runs beside, in any process. */
export function lockCrypto<Value>(db: Database, work: (tx: Database) => Promise<Value>): Promise<Value> {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('oddstower crypto'))`)
    return work(tx)
  })
}

export function readTargets(db: Database): Promise<TargetRow[]> {
  return db.select().from(cryptoTargets).orderBy(cryptoTargets.id)
}

export async function readCorrectedCoins(db: Database): Promise<CoinRef[]> {
  const { correction, followed } = cryptoTargets
  const rows = await db
    .select({ correction })
    .from(cryptoTargets)
    .where(and(isNotNull(correction), followed))
  return rows.flatMap((row) => row.correction?.coin ?? [])
}

/** Call it under `lockCrypto`, with rows that were read there. */
export async function writeTargets(db: Database, rows: readonly TargetRow[]): Promise<void> {
  if (rows.length === 0) return
  const set = {
    listing: excluded('listing'),
    seenAt: excluded('seen_at'),
    followed: excluded('followed'),
    measured: excluded('measured'),
    watch: excluded('watch'),
    added: excluded('added'),
    hidden: excluded('hidden'),
  }
  await db
    .insert(cryptoTargets)
    .values([...rows])
    .onConflictDoUpdate({ target: cryptoTargets.id, set })
}

export async function changeTarget(
  db: Database,
  id: string,
  change: Partial<Choices & Pick<TargetRow, 'followed'>>,
): Promise<TargetRow | undefined> {
  const [row] = await db
    .update(cryptoTargets)
    .set({ id, ...change })
    .where(eq(cryptoTargets.id, id))
    .returning()
  return row
}

export async function writePoints(db: Database, points: readonly Omit<PointRow, 'id' | 'slot'>[]): Promise<void> {
  if (points.length === 0) return
  const set = Object.fromEntries(
    ['t', 'odds', 'price', 'chance', 'score', 'flag'].map((name) => [name, excluded(name)]),
  )
  await db
    .insert(cryptoPoints)
    .values(points.map((point) => ({ ...point, slot: Math.floor(point.t / SLOT_MS) })))
    .onConflictDoUpdate({ target: [cryptoPoints.market, cryptoPoints.slot], set })
}

export function readPoints(db: Database, market: string | undefined, { limit, before }: Slice): Promise<PointRow[]> {
  const { id } = cryptoPoints
  const wanted = and(
    market ? eq(cryptoPoints.market, market) : undefined,
    before === undefined ? undefined : lt(id, before),
  )
  return db.select().from(cryptoPoints).where(wanted).orderBy(desc(id)).limit(limit)
}

export async function pruneCrypto(db: Database, now: number): Promise<void> {
  const { seenAt, followed, added, hidden, correction, listing } = cryptoTargets
  const isDone = sql`not ${followed} and (${listing}->>'status' = 'resolved' or not (${added} or ${hidden} or ${correction} is not null))`
  await db.delete(cryptoTargets).where(or(and(lt(seenAt, now - UNFOLLOWED_MS), isDone), lt(seenAt, now - CHOSEN_MS)))
  const olderThan = (ms: number): SQL => lt(cryptoPoints.slot, Math.floor((now - ms) / SLOT_MS))
  await db
    .delete(cryptoPoints)
    .where(or(olderThan(HISTORY_MS), and(olderThan(FINE_HISTORY_MS), sql`${cryptoPoints.slot} % 4 <> 0`)))
}
