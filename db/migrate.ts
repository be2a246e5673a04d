import { sql } from 'drizzle-orm'
import { readMigrationFiles } from 'drizzle-orm/migrator'
import { migrate } from 'drizzle-orm/postgres-js/migrator'
import { TowerError } from '@/lib/core/errors'
import { connect, type Database, describeFailure } from './connect'
import { takeTowerLock, waitForMigrationLock } from './tower-lock'

/** Named for us, since another Drizzle program may share an outside database. */
export const JOURNAL = { migrationsSchema: 'public', migrationsTable: 'oddstower_migrations' }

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
  await checkEncoding(db)
  await waitForMigrationLock(db)
  const known = Math.max(...readMigrationFiles({ migrationsFolder }).map((file) => file.folderMillis))
  const applied = await lastApplied(db)
  if (applied > known) {
    throw new TowerError(
      'conflict',
      'DATABASE_TOO_NEW',
      'This database was made by a newer version of Oddstower. Upgrade, or use another database; nothing was changed.',
    )
  }
  if (applied === known) return
  // Tables must not change under an older tower that is still running.
  await takeTowerLock(db)
  await migrate(db, { migrationsFolder, ...JOURNAL })
}

export async function lastApplied(db: Database): Promise<number> {
  const [journal] = await db.execute(sql`select to_regclass('public.oddstower_migrations') as name`)
  if (!journal?.name) return 0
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
