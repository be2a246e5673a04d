import { sql } from 'drizzle-orm'
import { readMigrationFiles } from 'drizzle-orm/migrator'
import { migrate } from 'drizzle-orm/postgres-js/migrator'
import journal from '@/drizzle/meta/_journal.json'
import { TowerError } from '@/lib/core/errors'
import { connect, type Database, describeFailure } from './connect'
import { takeTowerLock, waitForMigrationLock } from './tower-lock'

/** Named for us, since another Drizzle program may share an outside database. */
export const JOURNAL = { migrationsSchema: 'public', migrationsTable: 'oddstower_migrations' }

const KNOWN = Math.max(...journal.entries.map(({ when }) => when))
const OLDER_PROCESS =
  'An older version of Oddstower is running on this database, and this one must change its tables. Stop all of its processes first.'

/** Brings the database up to this version, in one transaction. Every failure is a `TowerError`. */
export async function migrateDatabase(url: string, migrationsFolder: string): Promise<void> {
  try {
    const { db, close } = connect(url, { name: 'oddstower migration', size: 1, timeoutSeconds: 0 })
    await migrateWith(db, migrationsFolder).finally(close)
  } catch (error) {
    if (error instanceof TowerError) throw error
    throw new TowerError(
      'unavailable',
      'DATABASE_UNAVAILABLE',
      `Cannot prepare the database: ${describeFailure(error)}`,
    )
  }
}

async function migrateWith(db: Database, migrationsFolder: string): Promise<void> {
  const known = Math.max(...readMigrationFiles({ migrationsFolder }).map((file) => file.folderMillis))
  if (!(await clearForMigration(db, known))) return
  await migrate(db, { migrationsFolder, ...JOURNAL })
  await finishMigration(db)
}

export async function finishMigration(db: Database): Promise<void> {
  // Drizzle's schema cannot say this. Calls then stay out of the write-ahead log, and none outlives a crash.
  await db.execute(sql`alter table if exists engine_calls set unlogged`)
}

/** False when there is nothing to migrate. Otherwise `db`, a single connection, now has the database to itself. */
export async function clearForMigration(db: Database, known: number = KNOWN): Promise<boolean> {
  await checkEncoding(db)
  await waitForMigrationLock(db)
  if ((await requireKnownTables(db, known)) === known) return false
  await takeTowerLock(db, OLDER_PROCESS)
  return true
}

/** Gives the database's version, unless it is newer than this one. */
export async function requireKnownTables(db: Database, known: number = KNOWN): Promise<number> {
  const applied = await lastApplied(db)
  if (applied <= known) return applied
  throw new TowerError(
    'conflict',
    'DATABASE_TOO_NEW',
    'This database was made by a newer version of Oddstower. Upgrade, or use another database; nothing was changed.',
  )
}

async function lastApplied(db: Database): Promise<number> {
  const [table] = await db.execute(sql`select to_regclass('public.oddstower_migrations') as name`)
  if (!table?.name) return 0
  const [last] = await db.execute(sql`select max(created_at) as at from public.oddstower_migrations`)
  return Number(last?.at ?? 0)
}

export async function checkEncoding(db: Database): Promise<void> {
  const [row] = await db.execute(sql`select current_setting('server_encoding') as name`)
  if (row?.name === 'UTF8' || row?.name === 'SQL_ASCII') return
  throw new TowerError(
    'invalid',
    'DATABASE_ENCODING',
    `The database's encoding is ${row?.name}, which cannot hold every market title. Create one with ENCODING 'UTF8'.`,
  )
}
