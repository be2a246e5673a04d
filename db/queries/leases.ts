import { and, eq, inArray, ne, type SQL, type SQLWrapper, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { leases } from '@/db/processes-schema'

export const BACKGROUND_LEASE = 'background'
export const DESK_LEASE = 'desk:'

export interface LeaseTerms {
  readonly holder: string
  /** How long after a renewal the holder may still send, and how long nobody else may take the lease. */
  readonly sendMs: number
  readonly leaseMs: number
}

/**
 * Which of others' leases a process takes. `released`: none. `lapsed`: those that have expired, and those whose holder
 * has no session and may no longer send. `orphaned`: also any whose holder has no session.
 */
export type Reach = 'released' | 'lapsed' | 'orphaned'

export const fromNow = (ms: number): SQL => sql`now() + ${ms}::float8 * interval '1 millisecond'`

export const hasSession = (process: SQLWrapper): SQL<boolean> =>
  sql`exists (select from pg_stat_activity where datname = current_database() and application_name = ${process})`

/** Also true where a join has found no lease. */
export function isFreeFor(holder: string, reach: Reach): SQL<boolean> {
  const released = sql<boolean>`(${leases.holder} is null or ${leases.holder} = ${holder})`
  if (reach === 'released') return released
  const isQuiet = reach === 'orphaned' ? sql`true` : sql`${leases.quietAt} < now()`
  return sql`(${released} or ${leases.expiresAt} < now() or (${isQuiet} and not ${hasSession(leases.holder)}))`
}

function timesOf({ sendMs, leaseMs }: LeaseTerms): { quietAt: SQL; expiresAt: SQL } {
  return { quietAt: fromNow(sendMs), expiresAt: fromNow(leaseMs) }
}

/** Gives the new token, or null while another holds the lease. It waits for a commit under the old token to end. */
export async function takeLease(
  db: Database,
  terms: LeaseTerms,
  { name, reach, runs = true }: { name: string; reach: Reach; runs?: boolean },
): Promise<number | null> {
  const held = { holder: terms.holder, runs, ...timesOf(terms) }
  const isFree = isFreeFor(terms.holder, reach)
  const [taken] = await db
    .insert(leases)
    .values({ name, token: 1, ...held })
    .onConflictDoUpdate({
      target: leases.name,
      set: { ...held, token: sql`${leases.token} + 1` },
      setWhere: runs ? sql`${isFree} or not ${leases.runs}` : isFree,
    })
    .returning({ token: leases.token })
  return taken?.token ?? null
}

/** Gives those that are still the holder's. One that has expired is too, unless another has taken it. */
export async function renewLeases(db: Database, terms: LeaseTerms, names: readonly string[]): Promise<string[]> {
  if (names.length === 0) return []
  const renewed = await db
    .update(leases)
    .set(timesOf(terms))
    .where(and(eq(leases.holder, terms.holder), inArray(leases.name, [...names])))
    .returning({ name: leases.name })
  return renewed.map(({ name }) => name)
}

/** With no name, all but that of the background loops, which end in their own time. */
export async function releaseLeases(db: Database, holder: string, name?: string): Promise<void> {
  const which = name === undefined ? ne(leases.name, BACKGROUND_LEASE) : eq(leases.name, name)
  await db
    .update(leases)
    .set({ holder: null })
    .where(and(eq(leases.holder, holder), which))
}
