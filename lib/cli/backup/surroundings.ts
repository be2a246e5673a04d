import { join } from 'node:path'
import { showProgress } from '@/lib/cli/flags'
import { loadEnvFile } from '@/lib/cli/start/env-file'
import { readDatabaseUrl, readDataDir } from '@/lib/cli/start/settings'
import { counted } from '@/lib/core/words'
import type { Progress } from '@/lib/services/backup/backup-writer'
import type { Totals } from '@/lib/services/backup/format'
import { type Release, readRelease } from '@/lib/services/backup/release'

export interface Surroundings {
  readonly dataDir: string
  /** Of an outside database. */
  readonly outsideUrl: string | undefined
  readonly release: Release
  readonly signal: AbortSignal
}

export interface OpenDatabase {
  readonly url: string
  stop?(): unknown
}

/** Finds the tower as `start` does. A stop signal is heard from here on, so that nothing is left half done. */
export function readSurroundings(dataFlag: string | undefined, root: string): Surroundings {
  loadEnvFile('.env', process.env)
  const given = process.env.DATABASE_URL?.trim()
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  return {
    dataDir: readDataDir(dataFlag, process.env),
    outsideUrl: given ? readDatabaseUrl(given) : undefined,
    release: readRelease(join(root, 'drizzle')),
    signal: stop.signal,
  }
}

/** Without the user and the password. */
export function describeDatabase({ outsideUrl, dataDir }: Surroundings): string {
  if (!outsideUrl) return `the embedded database in ${dataDir}`
  const { host, pathname } = new URL(outsideUrl)
  return `the database at ${host}${pathname}`
}

export const inMegabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`

export function describeTotals({ rows, tables, jobs, files, fileBytes }: Totals): string {
  const queue = jobs > 0 ? `, ${counted(jobs, 'lab job')}` : ''
  return `${counted(rows, 'row')} in ${counted(tables, 'table')}${queue} and ${counted(files, 'file')} of ${inMegabytes(fileBytes)}`
}

export function showingProgress(verb: string): Progress['advance'] {
  return (totals) => showProgress(`${verb} ${describeTotals(totals)}`)
}
