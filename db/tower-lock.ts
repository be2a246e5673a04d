import { setTimeout as sleep } from 'node:timers/promises'
import { type SQL, sql } from 'drizzle-orm'
import { TowerError } from '@/lib/core/errors'
import type { Database } from './connect'

// Every release must use these numbers, or a new one could change the tables under an old one.
const LOCK_SPACE = 0x6f646473
const TOWER = 1
const MIGRATION = 2

/** Postgres takes a moment to notice that a killed tower is gone. */
const ATTEMPTS = 15
const PAUSE_MS = 100

async function acquire(db: Database, attempt: SQL, refusal: string): Promise<void> {
  // Frees the lock within half a minute if our machine vanishes without closing the connection.
  await db.execute(sql`select set_config('tcp_keepalives_idle', '15', false),
    set_config('tcp_keepalives_interval', '5', false), set_config('tcp_keepalives_count', '3', false)`)
  for (let count = 0; count < ATTEMPTS; count++) {
    const [row] = await db.execute(sql`select ${attempt}(${LOCK_SPACE}, ${TOWER}) as taken`)
    if (row?.taken) return
    await sleep(PAUSE_MS)
  }
  throw new TowerError('conflict', 'DATABASE_IN_USE', refusal)
}

/** Has the database to itself: refused while any process of a tower is on it. `db` must be a single connection. */
export function takeTowerLock(
  db: Database,
  refusal = 'A tower is running on this database. Stop all of its processes first.',
): Promise<void> {
  return acquire(db, sql`pg_try_advisory_lock`, refusal)
}

/** Every process of a tower holds this, which keeps migrations and restores out. `db` must be a single connection. */
export function shareTowerLock(db: Database): Promise<void> {
  const refusal = 'This database is being migrated or restored, or an older tower has it to itself. Wait, or stop that.'
  return acquire(db, sql`pg_try_advisory_lock_shared`, refusal)
}

export async function holdsTowerLock(db: Database): Promise<boolean> {
  const rows = await db.execute(sql`select 1 from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()
    and classid = ${LOCK_SPACE} and objid = ${TOWER} and granted`)
  return rows.length > 0
}

/**
 * Ends this engine's earlier sessions, known by the names that only it uses. After a network fault the server may
 * still hold them open, with the tower lock and half a transaction.
 */
export async function endLostSessions(db: Database): Promise<void> {
  await db.execute(sql`select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database()
    and application_name in (select current_setting('application_name') || unnest(array['', ' orders', ' calls']))
    and pid <> pg_backend_pid()`)
}

export async function waitForMigrationLock(db: Database): Promise<void> {
  await db.execute(sql`select pg_advisory_lock(${LOCK_SPACE}, ${MIGRATION})`)
}
