import { open, stat } from 'node:fs/promises'
import { TowerError } from '@/lib/core/errors'
import { type BackupFile, BackupReader } from './backup-reader'
import type { Progress } from './backup-writer'
import { causeOf } from './disk'
import type { Manifest, Totals } from './format'
import type { Release } from './release'

export interface CheckedBackup extends BackupFile {
  readonly manifest: Manifest
  readonly totals: Totals
}

async function check(file: BackupFile, release: Release, progress: Progress): Promise<CheckedBackup> {
  const reader = new BackupReader(file, progress)
  const manifest = await reader.manifest(release)
  for await (const { type } of reader.entries())
    if (type === 'file' && !manifest.hasFiles) throw reader.damaged('it has files, and says that it has none')
  return { ...file, manifest, totals: reader.totals }
}

/** Reads the whole file, and only then lends it, still open, to `work`. */
export async function withCheckedBackup<Result>(
  { path, release, ...progress }: Progress & { readonly path: string; readonly release: Release },
  work: (backup: CheckedBackup) => Promise<Result>,
): Promise<Result> {
  const refuse = (cause: string): TowerError =>
    new TowerError('invalid', 'CANNOT_READ', `Cannot read ${path}: ${cause}.`)
  function fail(error: unknown): never {
    if (error instanceof TowerError) throw error
    throw refuse(progress.signal.aborted ? 'it was stopped' : causeOf(error).replace(` (${path})`, ''))
  }
  const found = await stat(path).catch(fail)
  if (!found.isFile())
    throw refuse(found.isDirectory() ? 'it is a folder' : 'it is read twice, so it must be a plain file')
  const handle = await open(path).catch(fail)
  try {
    return await work(await check({ path, handle }, release, progress).catch(fail))
  } finally {
    await handle.close()
  }
}
