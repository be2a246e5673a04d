import { and, eq, inArray, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { followedWallets, walletHoldings } from '@/db/tracking-schema'
import type { Address } from '@/lib/core/access'
import { inBatches } from '@/lib/core/batches'
import type { FollowedWallet, Holding } from '@/lib/core/tracking'

/** A statement takes 65,535 values at most. */
export const ROWS_A_STATEMENT = 1000

/** A transaction that no other writer of tracking overlaps, in any process. */
export function lockTracking<Value>(db: Database, work: (tx: Database) => Promise<Value>): Promise<Value> {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('tracking'))`)
    return work(tx)
  })
}

/** Oldest first. */
export function selectFollowed(db: Database): Promise<FollowedWallet[]> {
  return db.select().from(followedWallets).orderBy(followedWallets.followedAt, followedWallets.address)
}

export async function insertFollowed(
  db: Database,
  wallet: Pick<FollowedWallet, 'address' | 'label' | 'alerts' | 'followedAt'>,
): Promise<FollowedWallet | undefined> {
  const [row] = await db.insert(followedWallets).values(wallet).onConflictDoNothing().returning()
  return row
}

export async function updateFollowed(
  db: Database,
  address: Address,
  change: Partial<FollowedWallet>,
): Promise<FollowedWallet | undefined> {
  const [row] = await db
    .update(followedWallets)
    .set({ address, ...change })
    .where(eq(followedWallets.address, address))
    .returning()
  return row
}

export async function deleteFollowed(db: Database, address: Address): Promise<boolean> {
  return (await db.delete(followedWallets).where(eq(followedWallets.address, address)).returning()).length > 0
}

const HOLDING = {
  market: walletHoldings.market,
  shares: walletHoldings.shares,
  readAt: walletHoldings.readAt,
  movedAt: walletHoldings.movedAt,
}

/** Of all markets, unless some are named. */
export function selectHoldings(db: Database, wallet: Address, markets?: readonly string[]): Promise<Holding[]> {
  const named = markets && inArray(walletHoldings.market, [...markets])
  return db
    .select(HOLDING)
    .from(walletHoldings)
    .where(and(eq(walletHoldings.wallet, wallet), named))
}

/** The markets whose holding is unknown and has not moved since `quietSince`, latest first. */
export async function selectUnknownMarkets(
  db: Database,
  wallet: Address,
  quietSince: number,
  limit: number,
): Promise<string[]> {
  const { market, shares, movedAt } = walletHoldings
  const rows = await db
    .select({ market })
    .from(walletHoldings)
    .where(and(eq(walletHoldings.wallet, wallet), sql`${shares} is null and ${movedAt} < ${quietSince}`))
    .orderBy(sql`${movedAt} desc`)
    .limit(limit)
  return rows.map((row) => row.market)
}

export async function saveHoldings(db: Database, wallet: Address, holdings: readonly Holding[]): Promise<void> {
  for (const batch of inBatches(holdings, ROWS_A_STATEMENT)) {
    await db
      .insert(walletHoldings)
      .values(batch.map((holding) => ({ wallet, ...holding })))
      .onConflictDoUpdate({
        target: [walletHoldings.wallet, walletHoldings.market],
        set: { shares: sql`excluded.shares`, readAt: sql`excluded.read_at`, movedAt: sql`excluded.moved_at` },
      })
  }
}

export async function deleteHoldings(db: Database, wallet: Address, movedBefore: number): Promise<void> {
  await db
    .delete(walletHoldings)
    .where(and(eq(walletHoldings.wallet, wallet), sql`${walletHoldings.movedAt} < ${movedBefore}`))
}

export async function forgetHoldings(db: Database, wallet: Address): Promise<void> {
  await db.update(walletHoldings).set({ shares: null }).where(eq(walletHoldings.wallet, wallet))
}
