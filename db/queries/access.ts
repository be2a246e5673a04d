import { asc, eq, inArray, lte } from 'drizzle-orm'
import { z } from 'zod'
import {
  type ApiKey,
  accessPolicy,
  apiKeys,
  type ListedWallet,
  listedWallets,
  type Session,
  sessions,
} from '@/db/access-schema'
import type { Database } from '@/db/connect'
import { marks } from '@/db/marks-schema'
import { spentNonces } from '@/db/processes-schema'
import type { Address } from '@/lib/core/access'
import { readMark } from './marks'

const NONCE_KEY = 'access.nonceKey'

interface StoredAccess {
  readonly anyWalletMayTrade: boolean
  readonly wallets: readonly ListedWallet[]
  readonly keys: readonly ApiKey[]
  /** Oldest first. */
  readonly sessions: readonly Session[]
}

export async function loadAccess(db: Database, now: number): Promise<StoredAccess> {
  await db.delete(sessions).where(lte(sessions.expiresAt, now))
  const [policy] = await db.select().from(accessPolicy)
  return {
    anyWalletMayTrade: policy?.anyWalletMayTrade ?? false,
    wallets: await db.select().from(listedWallets).orderBy(asc(listedWallets.createdAt)),
    keys: await db.select().from(apiKeys),
    sessions: await db.select().from(sessions).orderBy(asc(sessions.expiresAt)),
  }
}

export async function selectKey(db: Database, hash: string): Promise<ApiKey | undefined> {
  return (await db.select().from(apiKeys).where(eq(apiKeys.hash, hash)))[0]
}

export function selectSessions(db: Database, hashes: readonly string[]): Promise<Session[]> {
  return db
    .select()
    .from(sessions)
    .where(inArray(sessions.hash, [...hashes]))
}

/** Gives the key that seals sign-in messages. The first process's offer stands. */
export async function shareNonceKey(db: Database, offered: string): Promise<string> {
  await db
    .insert(marks)
    .values({ name: NONCE_KEY, value: { key: offered } })
    .onConflictDoNothing()
  return (await readMark(db, NONCE_KEY, z.object({ key: z.string() }))).key
}

/** False when it had been spent already. Each is kept an hour past its end, for machines whose clocks are behind. */
export async function spendNonce(db: Database, spent: typeof spentNonces.$inferInsert, now: number): Promise<boolean> {
  await db.delete(spentNonces).where(lte(spentNonces.expiresAt, now - 3_600_000))
  return (await db.insert(spentNonces).values(spent).onConflictDoNothing().returning()).length > 0
}

export async function storePolicy(db: Database, anyWalletMayTrade: boolean): Promise<void> {
  const set = { anyWalletMayTrade }
  await db.insert(accessPolicy).values(set).onConflictDoUpdate({ target: accessPolicy.id, set })
}

export async function storeWallet(db: Database, wallet: ListedWallet): Promise<void> {
  await db.insert(listedWallets).values(wallet).onConflictDoUpdate({ target: listedWallets.address, set: wallet })
}

export async function deleteWallet(db: Database, address: Address): Promise<void> {
  await db.delete(listedWallets).where(eq(listedWallets.address, address))
}

export async function insertKey(db: Database, key: Omit<ApiKey, 'id'>): Promise<ApiKey> {
  const [stored] = await db.insert(apiKeys).values(key).returning()
  if (!stored) throw new Error('The insert gave no row')
  return stored
}

export async function updateKey(
  db: Database,
  id: number,
  change: Partial<Pick<ApiKey, 'revokedAt' | 'lastUsedAt'>>,
): Promise<void> {
  await db.update(apiKeys).set(change).where(eq(apiKeys.id, id))
}

export async function storeSessions(db: Database, begun: Session[], ended: string[]): Promise<void> {
  if (begun.length > 0) await db.insert(sessions).values(begun).onConflictDoNothing()
  if (ended.length > 0) await db.delete(sessions).where(inArray(sessions.hash, ended))
}
