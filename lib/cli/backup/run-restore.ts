import { claimFolder, hasCluster, startPostgres } from '@/db/embedded/start-postgres'
import { showProgress } from '@/lib/cli/flags'
import { oneLine } from '@/lib/cli/one-line'
import { reachDatabase } from '@/lib/cli/start/check-database'
import { readPath } from '@/lib/cli/start/read-setting'
import { type CheckedBackup, withCheckedBackup } from '@/lib/services/backup/check-backup'
import { codeOf } from '@/lib/services/backup/disk'
import { requireNoFiles, restore, towerRunning } from '@/lib/services/backup/restore'
import {
  describeDatabase,
  describeTotals,
  type OpenDatabase,
  readSurroundings,
  type Surroundings,
  showingProgress,
} from './surroundings'

export interface RestoreFlags {
  readonly data?: string
  readonly replace?: boolean
  readonly check?: boolean
}

/** Either way the data folder is locked until `stop`. */
async function openTarget({ outsideUrl, dataDir, signal }: Surroundings, mustBeEmpty: boolean): Promise<OpenDatabase> {
  if (outsideUrl) {
    await reachDatabase(outsideUrl)
    return { url: outsideUrl, stop: await claimFolder(dataDir) }
  }
  // A refusal must not leave a new database behind.
  if (mustBeEmpty && !hasCluster(dataDir)) await requireNoFiles(dataDir)
  return startPostgres({ dataDir, signal })
}

function describe({ manifest: { takenAt, version, postgres, hasFiles }, totals }: CheckedBackup): string {
  const time = new Date(takenAt).toISOString().replace(/\.\d+/, '')
  const scope = hasFiles ? '' : ' It is of the database only.'
  return `${describeTotals(totals)}, taken at ${time} by Oddstower ${version} on PostgreSQL ${postgres}.${scope}`
}

async function restoreTo(surroundings: Surroundings, backup: CheckedBackup, replace: boolean): Promise<string[]> {
  const database = await openTarget(surroundings, backup.manifest.hasFiles && !replace).catch((error) =>
    Promise.reject(codeOf(error) === 'DATA_IN_USE' ? towerRunning(`the data in ${surroundings.dataDir}`) : error),
  )
  try {
    const advance = showingProgress('Loading')
    const notes = await restore(backup, {
      ...surroundings,
      databaseUrl: database.url,
      now: Date.now(),
      replace,
      advance,
    })
    return [`Restored to ${describeDatabase(surroundings)}: ${describe(backup)}`, ...notes]
  } finally {
    await database.stop?.()
  }
}

export async function runRestore(
  file: string,
  { data, replace = false, check }: RestoreFlags,
  root: string,
): Promise<void> {
  const surroundings = readSurroundings(data, root)
  const path = readPath('The backup’s file', file)
  const lines = await withCheckedBackup(
    { ...surroundings, path, advance: showingProgress('Checking') },
    async (backup) => (check ? [`The backup is whole: ${describe(backup)}`] : restoreTo(surroundings, backup, replace)),
  ).finally(() => showProgress(''))
  for (const line of lines) console.log(oneLine(line))
}
