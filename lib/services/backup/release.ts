import { type Migration, readMigrations, upTo } from '@/db/backup/migrations'
import type { Database } from '@/db/connect'
import { requireKnownTables } from '@/db/migrate'
import { TowerError } from '@/lib/core/errors'
import manifest from '@/package.json'
import type { Manifest } from './format'

/** The version of Oddstower that is running. */
export interface Release {
  readonly version: string
  readonly migrations: readonly Migration[]
}

export function readRelease(migrationsFolder: string): Release {
  return { version: manifest.version, migrations: readMigrations(migrationsFolder) }
}

const lastOf = ({ migrations }: Release): number => migrations.at(-1)?.folderMillis ?? 0

function isLater(version: string, than: string): boolean {
  const numbers = (text: string): string => text.replace(/[-+].*/, '')
  return numbers(version).localeCompare(numbers(than), 'en', { numeric: true }) > 0
}

export function tooNew(path: string, sign: string): TowerError {
  const message = `${path} was made by a newer version of Oddstower (${sign}). Upgrade to restore it.`
  return new TowerError('conflict', 'BACKUP_TOO_NEW', message)
}

export function requireKnown(path: string, made: Pick<Manifest, 'version' | 'migration'>, release: Release): void {
  if (isLater(made.version, release.version)) throw tooNew(path, made.version)
  if (made.migration > lastOf(release)) throw tooNew(path, 'its database has a later migration')
  if (release.migrations.some(({ folderMillis }) => folderMillis === made.migration)) return
  const message = `${path} was made by a build of Oddstower with other migrations. Restore it with that build.`
  throw new TowerError('conflict', 'BACKUP_UNKNOWN_MIGRATION', message)
}

/** Those that the database has had. A newer version's tables could not be told from another program's. */
export async function appliedMigrations(db: Database, release: Release): Promise<Migration[]> {
  return upTo(release.migrations, await requireKnownTables(db, lastOf(release)))
}
