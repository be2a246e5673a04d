import { eq, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { ownStrategies } from '@/db/own-strategies-schema'
import { leases, processes } from '@/db/processes-schema'
import { desks } from '@/db/schema'
import type { ProcessRole } from '@/lib/core/process-role'
import { BACKGROUND_LEASE, DESK_LEASE, fromNow, hasSession, isFreeFor, type Reach } from './leases'

export interface ProcessIdentity {
  readonly id: string
  readonly name: string
  readonly role: ProcessRole
}

export interface SeenProcess extends ProcessIdentity {
  readonly startedAt: Date
  /** It moves with each sign of life. */
  readonly expiresAt: Date
  readonly hasExpired: boolean
  readonly isConnected: boolean
  readonly leads: boolean
}

interface SeenDesk {
  readonly id: string
  readonly holder: string | null
  readonly runs: boolean | null
  readonly isFree: boolean
}

/** Who is there, and who has what. The oldest come first. */
export interface Survey {
  readonly processes: readonly SeenProcess[]
  readonly desks: readonly SeenDesk[]
  /** It rises whenever a user's strategy changes. */
  readonly strategyVersions: number
}

/** True when the others did not know of the process. */
export async function showPresence(db: Database, process: ProcessIdentity, forMs: number): Promise<boolean> {
  const expiresAt = fromNow(forMs)
  const [row] = await db
    .insert(processes)
    .values({ ...process, startedAt: sql`now()`, expiresAt })
    .onConflictDoUpdate({ target: processes.id, set: { expiresAt } })
    .returning({ isNew: sql<boolean>`${processes.startedAt} = now()` })
  return row?.isNew === true
}

export async function forgetProcess(db: Database, id: string): Promise<void> {
  await db.delete(processes).where(eq(processes.id, id))
}

/** Ends the sessions of processes that have fallen silent, and so any lock or transaction that a frozen one holds. */
export async function evictSilent(db: Database): Promise<void> {
  await db.execute(sql`with gone as (delete from processes where id in
      (select id from processes where expires_at < now() for update skip locked) returning id)
    select pg_terminate_backend(pid) from pg_stat_activity, gone
    where datname = current_database() and usename = current_user and starts_with(application_name, gone.id)`)
}

export async function surveyTower(db: Database, viewer: string, reach: Reach): Promise<Survey> {
  const [seen, placed, strategyVersions] = await Promise.all([
    db
      .select({
        id: processes.id,
        name: processes.name,
        role: processes.role,
        startedAt: processes.startedAt,
        expiresAt: processes.expiresAt,
        hasExpired: sql<boolean>`${processes.expiresAt} < now()`,
        isConnected: hasSession(processes.id),
        leads: sql<boolean>`${leases.name} is not null`,
      })
      .from(processes)
      .leftJoin(leases, sql`${leases.name} = ${BACKGROUND_LEASE} and ${leases.holder} = ${processes.id}`)
      .orderBy(processes.startedAt, processes.id),
    db
      .select({ id: desks.id, holder: leases.holder, runs: leases.runs, isFree: isFreeFor(viewer, reach) })
      .from(desks)
      .leftJoin(leases, sql`${leases.name} = ${DESK_LEASE} || ${desks.id}`)
      .orderBy(desks.createdAt, desks.id),
    db.$count(ownStrategies),
  ])
  return { processes: seen, desks: placed, strategyVersions }
}
