import { statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { hasCluster, runningPostgresUrl, startPostgres } from '@/db/embedded/start-postgres'
import { badFlag, showProgress } from '@/lib/cli/flags'
import { oneLine } from '@/lib/cli/one-line'
import { reachDatabase } from '@/lib/cli/start/check-database'
import { readPath } from '@/lib/cli/start/read-setting'
import { TowerError } from '@/lib/core/errors'
import { backUp } from '@/lib/services/backup/back-up'
import { codeOf } from '@/lib/services/backup/disk'
import {
  describeDatabase,
  describeTotals,
  inMegabytes,
  type OpenDatabase,
  readSurroundings,
  type Surroundings,
  showingProgress,
} from './surroundings'

export interface BackupFlags {
  readonly data?: string
  readonly databaseOnly?: boolean
  readonly replace?: boolean
}

/** For a tower that is just starting or stopping. */
const ATTEMPTS = 20
const PAUSE_MS = 250

function destinationOf(given: string, now: number): string {
  if (given === '-') throw badFlag('A backup goes to a file, so that it appears whole or not at all. Give its path.')
  const path = readPath('The backup’s file', given)
  const found = statSync(path, { throwIfNoEntry: false })
  if (found && !found.isFile() && !found.isDirectory()) throw badFlag(`${path} is neither a file nor a folder.`)
  const time = new Date(now).toISOString().replace(/:|\.\d+/g, '')
  return found?.isDirectory() || /[/\\]$/.test(given) ? join(path, `oddstower-${time}.backup`) : path
}

/** An embedded database is reached through the tower's own server, or else started for as long as this takes. */
async function openSource({ outsideUrl, dataDir, signal }: Surroundings): Promise<OpenDatabase> {
  if (outsideUrl) return reachDatabase(outsideUrl).then(() => ({ url: outsideUrl }))
  if (!hasCluster(dataDir)) {
    const message = `There is no database in ${dataDir}. Give the tower’s folder with --data, or set DATABASE_URL.`
    throw new TowerError('not-found', 'NO_TOWER', message)
  }
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    try {
      return await startPostgres({ dataDir, signal })
    } catch (error) {
      if (codeOf(error) !== 'DATA_IN_USE') throw error
    }
    const url = runningPostgresUrl(dataDir)
    if (url) return { url }
    await sleep(PAUSE_MS, null, { signal })
  }
  throw new TowerError(
    'unavailable',
    'DATABASE_UNAVAILABLE',
    `${dataDir} is in use, but its database is not running. Try again.`,
  )
}

/** Only the file's path goes to stdout, for scripts. */
export async function runBackup(file: string, { data, ...flags }: BackupFlags, root: string): Promise<void> {
  const surroundings = readSurroundings(data, root)
  const path = destinationOf(file, Date.now())
  const database = await openSource(surroundings)
  try {
    const advance = showingProgress('Writing')
    const options = { ...surroundings, ...flags, path, databaseUrl: database.url, now: Date.now(), advance }
    const { notes, bytes, ...totals } = await backUp(options).finally(() => showProgress(''))
    const summary = `Backed up ${describeDatabase(surroundings)}: ${describeTotals(totals)}, packed into ${inMegabytes(bytes)}.`
    for (const line of [summary, ...notes]) console.error(oneLine(line))
    console.log(path)
  } finally {
    await database.stop?.()
  }
}
