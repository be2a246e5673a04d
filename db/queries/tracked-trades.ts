import { and, desc, eq, getTableColumns, gte, inArray, lt, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { trackedTrades } from '@/db/tracking-schema'
import type { Address } from '@/lib/core/access'
import { inBatches } from '@/lib/core/batches'
import type { TrackedTrade } from '@/lib/core/tracking'
import { matches } from './filters'
import { ROWS_A_STATEMENT } from './followed-wallets'

const { seq, ...TRADE } = getTableColumns(trackedTrades)

export interface TradeFilter {
  readonly list: 'followed' | 'large'
  readonly wallet?: Address
  readonly before?: readonly [at: number, seq: number]
  readonly limit: number
}

/** Newest first. */
export function selectTrades(
  db: Database,
  { list, wallet, before, limit }: TradeFilter,
): Promise<(TrackedTrade & { seq: number })[]> {
  const earlier = before && sql`(${TRADE.at}, ${seq}) < (${before[0]}::float8, ${before[1]}::bigint)`
  return db
    .select()
    .from(trackedTrades)
    .where(and(eq(TRADE[list], true), matches(TRADE.wallet, wallet), earlier))
    .orderBy(desc(TRADE.at), desc(seq))
    .limit(limit)
}

export function selectTradesIn(db: Database, transactions: readonly string[]): Promise<TrackedTrade[]> {
  return db
    .select(TRADE)
    .from(trackedTrades)
    .where(inArray(TRADE.tx, [...transactions]))
}

export function selectPendingTrades(db: Database, before: number): Promise<TrackedTrade[]> {
  return db
    .select(TRADE)
    .from(trackedTrades)
    .where(and(sql`status = 'pending'`, lt(TRADE.at, before)))
}

/** Oldest first. */
export function selectDueTrades(db: Database, limit: number): Promise<TrackedTrade[]> {
  return db.select(TRADE).from(trackedTrades).where(sql`due`).orderBy(TRADE.at, seq).limit(limit)
}

/** It stays due if it has changed since it was read. */
export async function markHanded(db: Database, { id, status, shares, cash }: TrackedTrade): Promise<void> {
  const unchanged = and(eq(TRADE.id, id), eq(TRADE.status, status), eq(TRADE.shares, shares), eq(TRADE.cash, cash))
  await db.update(trackedTrades).set({ due: false }).where(unchanged)
}

export async function markSalesDue(db: Database, wallet: Address, since: number): Promise<void> {
  const handedBefore = sql`side = 'sell' and followed and not history`
  await db
    .update(trackedTrades)
    .set({ due: true })
    .where(and(eq(TRADE.wallet, wallet), gte(TRADE.at, since), handedBefore))
}

const CHANGING = ['shares', 'cash', 'status', 'parts', 'followed', 'large', 'history', 'alerted', 'due'] as const

/** New ones are numbered in the order given. */
export async function saveTrades(db: Database, trades: readonly TrackedTrade[]): Promise<void> {
  const set = Object.fromEntries(CHANGING.map((column) => [column, sql`excluded.${sql.identifier(column)}`]))
  for (const batch of inBatches(trades, ROWS_A_STATEMENT))
    await db.insert(trackedTrades).values(batch).onConflictDoUpdate({ target: TRADE.id, set })
}

/** Its large trades stay on that list, unless they are pending. */
export async function deleteTradesOf(db: Database, wallet: Address): Promise<void> {
  await db.delete(trackedTrades).where(and(eq(TRADE.wallet, wallet), sql`(not large or status = 'pending')`))
  await db.update(trackedTrades).set({ followed: false, history: false, due: false }).where(eq(TRADE.wallet, wallet))
}

/** Under another threshold Polymarket might never list them, and they would be called dropped. */
export async function deletePendingLarge(db: Database): Promise<void> {
  await db.delete(trackedTrades).where(sql`status = 'pending' and not followed`)
}

/** Keeps the newest of each wallet and of the large trades, and any from `since` on, which a source may yet repeat. */
export async function pruneTrades(db: Database, kept: number, since: number): Promise<void> {
  await db.execute(sql`
    delete from tracked_trades where at < ${since} and not due and id in (
      select id from (
        select id, followed, large,
          row_number() over (partition by wallet, followed order by at desc, seq desc) as of_wallet,
          row_number() over (partition by large order by at desc, seq desc) as of_large
        from tracked_trades
      ) ranked
      where not (followed and of_wallet <= ${kept}) and not (large and of_large <= ${kept})
    )`)
}
