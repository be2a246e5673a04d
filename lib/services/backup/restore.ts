import { isDeepStrictEqual } from 'node:util'
import { findLabProcess, firstWithRows, listSequences, listTables, setSequence } from '@/db/backup/catalog'
import { copyIn, whileLoading } from '@/db/backup/copy'
import { LEFT_OUT } from '@/db/backup/left-out'
import { applyMigrations, dropObjects, type OwnObjects, objectsOf, upTo } from '@/db/backup/migrations'
import { addJob, clearJobs } from '@/db/backup/queue'
import { inOneTransaction } from '@/db/backup/session'
import type { Pool } from '@/db/connect'
import { checkEncoding, finishMigration } from '@/db/migrate'
import { takeTowerLock } from '@/db/tower-lock'
import { quote, TowerError } from '@/lib/core/errors'
import { counted } from '@/lib/core/words'
import { filesIn } from './add-files'
import { BackupReader } from './backup-reader'
import type { Progress } from './backup-writer'
import type { CheckedBackup } from './check-backup'
import { causeOf } from './disk'
import { FOLDERS } from './format'
import { appliedMigrations, type Release } from './release'
import { settleIn } from './settle-in'
import { StagedFiles } from './staged-files'

export interface RestoreOptions extends Progress {
  readonly databaseUrl: string
  /** The caller holds its lock. */
  readonly dataDir: string
  readonly release: Release
  readonly now: number
  /** What the database and the data folder hold. */
  readonly replace?: boolean
}

function holdsData(what: string): TowerError {
  return new TowerError(
    'conflict',
    'TARGET_HOLDS_DATA',
    `${what}. Restore to an empty one, or add --replace to replace it.`,
  )
}

export function towerRunning(where: string): TowerError {
  return new TowerError('conflict', 'TOWER_RUNNING', `A tower is running on ${where}. Stop it before you restore.`)
}

export async function requireNoFiles(dataDir: string): Promise<void> {
  for (const folder of FOLDERS) {
    for await (const path of filesIn(dataDir, folder, () => {}))
      throw holdsData(`The data folder ${dataDir} already holds files, such as ${path}`)
  }
}

/** Keeps towers out from here on. Gives what Oddstower has in the database. */
async function claimTarget(tx: Pool, { manifest }: CheckedBackup, options: RestoreOptions): Promise<OwnObjects> {
  await checkEncoding(tx)
  await takeTowerLock(tx).catch((error) =>
    Promise.reject(error instanceof TowerError ? towerRunning('the database') : error),
  )
  if (await findLabProcess(tx))
    throw new TowerError(
      'conflict',
      'TOWER_RUNNING',
      'A lab worker or a sweep is running on the database. Stop it before you restore.',
    )
  const own = objectsOf(await appliedMigrations(tx, options.release))
  if (options.replace) return own
  const kept = (await listTables(tx, own)).ours.map(({ name }) => name).filter((name) => !LEFT_OUT.has(name))
  const used = await firstWithRows(tx, kept.includes('desks') ? ['desks', ...kept] : kept)
  if (used) throw holdsData(`The database already holds a tower’s data, such as ${used}`)
  if (manifest.hasFiles) await requireNoFiles(options.dataDir)
  return own
}

/** Makes the tables as the backup's version had them, and fills them. No SQL comes from the file. */
async function load(tx: Pool, backup: CheckedBackup, files: StagedFiles, options: RestoreOptions): Promise<void> {
  const reader = new BackupReader(backup, options)
  const manifest = await reader.manifest(options.release)
  const migrations = upTo(options.release.migrations, manifest.migration)
  await applyMigrations(tx, migrations)
  const own = objectsOf(migrations)
  const { ours } = await listTables(tx, own)
  const sequences = (await listSequences(tx, own)).map(({ name }) => name)
  const awaited = new Map(ours.flatMap((table) => (manifest.leftOut.includes(table.name) ? [] : [[table.name, table]])))
  const misfit = (name: string): TowerError =>
    new TowerError(
      'invalid',
      'BACKUP_MISFIT',
      `${backup.path} does not fit the tables of the version that made it, at ${quote(name)}.`,
    )

  await whileLoading(tx, ours, async () => {
    for await (const entry of reader.entries()) {
      if (entry.type === 'file') await files.add(entry, reader.content())
      else if (entry.type === 'job') await addJob(tx, entry)
      else if (entry.type === 'sequence') {
        if (!sequences.includes(entry.name)) throw misfit(entry.name)
        await setSequence(tx, entry)
      } else {
        if (!isDeepStrictEqual(new Set(awaited.get(entry.name)?.columns), new Set(entry.columns)))
          throw misfit(entry.name)
        awaited.delete(entry.name)
        await copyIn(tx, entry, reader.content())
      }
    }
    for (const name of awaited.keys()) throw misfit(name)
  })
}

/**
 * Changes the database in one transaction, and the data folder by a few renames just before its commit, which a
 * failure undoes. Gives what the operator should know, a sentence each.
 */
export async function restore(backup: CheckedBackup, options: RestoreOptions): Promise<string[]> {
  const { databaseUrl: url, dataDir, release, now, signal } = options
  const { manifest, totals } = backup
  const notes: string[] = []
  const state: { files?: StagedFiles; isCommitting?: boolean } = {}
  try {
    await inOneTransaction({ url, purpose: 'restore', signal }, async (tx) => {
      const present = await claimTarget(tx, backup, options)
      // The library makes its own tables, on a connection of its own. Empty, they change nothing.
      if (totals.jobs > 0) await (await import('@/lib/engine/lab/queue/graphile')).migrateQueue(url)
      state.files = await StagedFiles.open(dataDir)
      await dropObjects(tx, present)
      await clearJobs(tx)
      await load(tx, backup, state.files, options)
      const later = release.migrations.filter(({ folderMillis }) => folderMillis > manifest.migration)
      await applyMigrations(tx, later)
      await finishMigration(tx)
      if (later.length > 0) notes.push(`Brought it up to this version with ${counted(later.length, 'migration')}.`)
      if (manifest.hasFiles) await state.files.moveIn(now)
      notes.push(...(await settleIn(tx, { from: manifest.dataDir, to: dataDir }, now)))
      signal.throwIfAborted()
      state.isCommitting = true
    })
  } catch (error) {
    await state.files?.moveBack()
    await state.files?.close()
    if (error instanceof TowerError) throw error
    const cause = signal.aborted ? 'it was stopped' : causeOf(error)
    const message = state.isCommitting
      ? `The restore failed at its commit, so the database holds either its old rows or the backup’s: ${cause}. Restore again, with --replace.`
      : `Nothing was restored or changed: ${cause}.`
    throw new TowerError('unavailable', 'RESTORE_FAILED', message)
  }
  const replaced = await state.files?.close()
  return replaced ? [`The files that were replaced are in ${replaced}. Delete it when you are sure.`, ...notes] : notes
}
