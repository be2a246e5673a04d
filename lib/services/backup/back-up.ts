import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { type FileHandle, link, open, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { listSequences, listTables } from '@/db/backup/catalog'
import { copyOut, holdTables } from '@/db/backup/copy'
import { LEFT_OUT } from '@/db/backup/left-out'
import { objectsOf } from '@/db/backup/migrations'
import { selectJobs } from '@/db/backup/queue'
import { inOneTransaction } from '@/db/backup/session'
import type { Pool } from '@/db/connect'
import { TowerError } from '@/lib/core/errors'
import { addFiles } from './add-files'
import { BackupWriter, type Progress } from './backup-writer'
import { causeOf, flushFolder, isWithin } from './disk'
import { FOLDERS, type Totals } from './format'
import { appliedMigrations, type Release } from './release'

export interface BackupOptions extends Progress {
  readonly path: string
  readonly databaseUrl: string
  readonly dataDir: string
  readonly release: Release
  readonly now: number
  readonly databaseOnly?: boolean
  /** A file that is at `path` already. */
  readonly replace?: boolean
}

export interface Backup extends Totals {
  readonly bytes: number
  /** What was left out, a sentence each. */
  readonly notes: readonly string[]
}

function taken(path: string): TowerError {
  return new TowerError('conflict', 'FILE_EXISTS', `${path} exists already. Choose another name, or add --replace.`)
}

function checkDestination({ path, dataDir, replace }: BackupOptions): void {
  const folder = [...FOLDERS, 'postgres'].find((name) => isWithin(join(dataDir, name), path))
  if (folder)
    throw new TowerError('invalid', 'INVALID_PATH', `A backup cannot go into the tower’s own ${folder} folder.`)
  if (!existsSync(dirname(path)))
    throw new TowerError('invalid', 'INVALID_PATH', `There is no folder ${dirname(path)}.`)
  if (!replace && existsSync(path)) throw taken(path)
}

async function addSnapshot(tx: Pool, writer: BackupWriter, options: BackupOptions, notes: string[]): Promise<void> {
  const { dataDir, release, databaseOnly, now } = options
  const applied = await appliedMigrations(tx, release)
  const migration = applied.at(-1)?.folderMillis
  if (!migration)
    throw new TowerError('not-found', 'NO_TOWER', 'No tower has used this database, so there is nothing to back up.')
  const own = objectsOf(applied)
  const { ours, foreign } = await listTables(tx, own)
  const lost = [...own.table].find((name) => !ours.some((table) => table.name === name))
  if (lost) throw new TowerError('conflict', 'DATABASE_DAMAGED', `The database lacks its table ${lost}.`)
  await holdTables(tx, ours)

  const leftOut = ours.map(({ name }) => name).filter((name) => LEFT_OUT.has(name))
  notes.push(`Left out, since they serve only running processes: ${leftOut.join(', ')}.`)
  if (foreign.length > 0) notes.push(`Left out, since they are not Oddstower’s: ${foreign.join(', ')}.`)
  const [server] = await tx.$client`select current_setting('server_version_num')::integer / 10000 as major`
  const made = { version: release.version, migration, takenAt: now, postgres: String(server?.major) }
  await writer.add({ type: 'manifest', ...made, dataDir, hasFiles: !databaseOnly, leftOut })
  // At once, since the tapes of a run go when it ends, and the strategies must be those that the rows tell of.
  if (!databaseOnly) await addFiles(writer, dataDir, ['lab', 'strategies'], (note) => notes.push(note))
  for (const { name, columns } of ours) {
    if (!leftOut.includes(name))
      await writer.add({ type: 'table', name, columns: [...columns] }, copyOut(tx, { name, columns }))
  }
  for (const sequence of await listSequences(tx, own)) await writer.add({ type: 'sequence', ...sequence })
  for await (const job of selectJobs(tx)) await writer.add({ type: 'job', ...job })
}

async function write(file: FileHandle, options: BackupOptions): Promise<Backup> {
  const { databaseUrl: url, dataDir, databaseOnly, signal } = options
  const writer = new BackupWriter(file, options)
  const notes: string[] = []
  await inOneTransaction({ url, purpose: 'backup', signal }, (tx) => addSnapshot(tx, writer, options, notes))
  if (!databaseOnly) {
    if (!existsSync(dataDir))
      notes.push(`There is no data folder ${dataDir}. If the tower has another, give it with --data.`)
    // These can be large, and an open snapshot keeps the server from clearing dead rows.
    await addFiles(writer, dataDir, ['tapes', 'recordings'], (note) => notes.push(note))
  }
  const totals = await writer.end()
  await file.sync()
  return { ...totals, bytes: (await file.stat()).size, notes }
}

/** Unlike a rename, a link replaces nothing. Some disks have no links. */
async function place(draft: string, { path, replace }: BackupOptions): Promise<void> {
  if (replace) return rename(draft, path)
  await link(draft, path).catch(() => (existsSync(path) ? Promise.reject(taken(path)) : rename(draft, path)))
}

/** The file appears whole or not at all, and only its owner can read it. A tower may be running meanwhile. */
export async function backUp(options: BackupOptions): Promise<Backup> {
  const { path, signal } = options
  checkDestination(options)
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(4).toString('hex')}.partial`)
  try {
    const file = await open(draft, 'wx', 0o600)
    const backup = await write(file, options).finally(() => file.close())
    await place(draft, options)
    return backup
  } catch (error) {
    if (error instanceof TowerError) throw error
    const cause = signal.aborted ? 'it was stopped' : causeOf(error).replace(draft, dirname(path))
    throw new TowerError('unavailable', 'BACKUP_FAILED', `No backup was made: ${cause}.`)
  } finally {
    await rm(draft, { force: true }).catch(() => {})
    await flushFolder(dirname(path))
  }
}
