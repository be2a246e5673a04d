import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { delimiter, dirname, isAbsolute, join } from 'node:path'
import type { Account } from './account'
import { postgresFailure } from './failure'
import { packagedBinaries } from './packaged'

const OLDEST_MAJOR = 15
/** Debian and Ubuntu keep each version's programs here, and off the PATH. */
const DEBIAN_VERSIONS = '/usr/lib/postgresql'
const SUFFIX = process.platform === 'win32' ? '.exe' : ''

/** Where a system's or a conda environment's Postgres may be. */
export function installFolders(): string[] {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : []
  const onPath = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder))
  return [...onPath, ...versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin'))]
}

/** Zero when the folder holds no server that the account can run. */
function majorIn(folder: string, account: Account | undefined): number {
  if (!['postgres', 'initdb'].every((program) => existsSync(join(folder, program + SUFFIX)))) return 0
  const run = spawnSync(join(folder, 'postgres'), ['--version'], { ...account, cwd: '/', encoding: 'utf8' })
  return run.status === 0 ? Number(/\(PostgreSQL\) (\d+)/.exec(run.stdout)?.[1] ?? 0) : 0
}

function majorOf(cluster: string): number | undefined {
  try {
    return Number.parseInt(readFileSync(join(cluster, 'PG_VERSION'), 'utf8'), 10)
  } catch {
    return undefined
  }
}

/**
 * The folder of `initdb` and `postgres`. An installed Postgres comes first, because its distribution builds and patches
 * it; the npm package serves a machine that has none. Files that exist open only with the version that made them.
 */
export function findBinaries(account: Account | undefined, cluster: string, folders: readonly string[]): string {
  const needed = majorOf(cluster)
  const fits = (major: number): boolean => (needed === undefined ? major >= OLDEST_MAJOR : major === needed)
  const [installed] = folders
    .map((folder) => ({ folder, major: majorIn(folder, account) }))
    .filter(({ major }) => fits(major))
    .sort((a, b) => b.major - a.major)
  if (installed) return installed.folder

  const packaged = packagedBinaries(account, dirname(cluster))
  if (fits(majorIn(packaged, account))) return packaged
  throw postgresFailure(
    `PostgreSQL ${needed} made ${cluster}, and is not on this machine. Install it, or put it on the PATH.`,
  )
}
