import { once } from 'node:events'
import { accessSync, chmodSync, constants, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf, TowerError } from '@/lib/core/errors'
import type { Report } from '@/lib/log/report'
import { handOver, unprivilegedAccount } from './account'
import { findBinaries, installFolders } from './binaries'
import { createCluster, DATABASE_USER, PASSWORD_FILE } from './create-cluster'
import { postgresFailure } from './failure'
import { lockFolder } from './lock-folder'
import { readPidFile, runServer } from './run-server'
import type { Installation, Supervised } from './supervise'

export interface PostgresOptions {
  readonly dataDir: string
  /** Gives up a start that is under way, and leaves nothing running. */
  readonly signal?: AbortSignal
  readonly report?: Report
  /** Where to look for an installed Postgres. */
  readonly folders?: readonly string[]
}

export interface EmbeddedPostgres {
  readonly url: string
  stop(): Promise<void>
}

const START_ATTEMPTS = 4
const RETRY_MS = 500

const FOLDER_PROBLEMS: Readonly<Record<string, string>> = {
  EEXIST: 'it is a file',
  ENOTDIR: 'a part of that path is a file',
  EACCES: 'this user may not write there',
  EROFS: 'that disk is read-only',
  ENOSPC: 'that disk is full',
}

/** Makes the data folder if need be, and locks it. Gives the function that unlocks it. */
export async function claimFolder(dataDir: string): Promise<() => void> {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 })
    accessSync(dataDir, constants.W_OK | constants.X_OK)
    return await lockFolder(dataDir)
  } catch (error) {
    if (error instanceof TowerError) throw error
    const cause = FOLDER_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)
    const advice = 'Choose another with --data or TOWER_DATA_DIR.'
    throw new TowerError('invalid', 'INVALID_DATA_DIR', `Cannot use ${dataDir} as the data folder: ${cause}. ${advice}`)
  }
}

async function freePort(): Promise<number> {
  const probe = createServer()
  await once(probe.listen(0, '127.0.0.1'), 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}

/** A start can fail in passing: the port is taken in between, or a killed server's sessions are still ending. */
async function firstRun(
  installation: Installation,
  cluster: string,
  signal?: AbortSignal,
): Promise<{ port: number; server: Supervised }> {
  for (let attempt = 1; ; attempt++) {
    const port = await freePort()
    try {
      return { port, server: await runServer(installation, cluster, port, signal) }
    } catch (error) {
      if (attempt === START_ATTEMPTS) throw error
      await sleep(RETRY_MS, undefined, { signal })
    }
  }
}

/** Starts the server again whenever it ends, until `signal` stops it. */
async function keepRunning(
  first: Supervised,
  restart: () => Promise<Supervised>,
  signal: AbortSignal,
  report: PostgresOptions['report'],
): Promise<void> {
  let server = first
  let lastProblem = ''
  signal.addEventListener('abort', () => server.stop())
  while (!signal.aborted) {
    await server.ended
    try {
      await sleep(RETRY_MS, undefined, { signal })
      server = await restart()
      lastProblem = ''
      report?.('The embedded Postgres stopped, and was started again.', { level: 'warn' })
    } catch (error) {
      if (!signal.aborted && messageOf(error) !== lastProblem) report?.(messageOf(error), { level: 'error' })
      lastProblem = messageOf(error)
    }
  }
  await server.stop()
}

/** Runs a private Postgres on the files in `dataDir`, and creates them the first time. */
export async function startPostgres(options: PostgresOptions): Promise<EmbeddedPostgres> {
  const { dataDir, signal, report, folders = installFolders() } = options
  const folder = resolve(dataDir)
  const cluster = join(folder, 'postgres')
  const unlock = await claimFolder(folder)
  try {
    const account = unprivilegedAccount(cluster)
    const binaries = findBinaries(account, cluster, folders)
    const installation = { account, binaries, logFile: join(folder, 'postgres.log') }
    if (existsSync(installation.logFile)) renameSync(installation.logFile, `${installation.logFile}.1`)
    if (!existsSync(cluster)) {
      report?.(`Creating the database in ${folder}`)
      await createCluster(installation, cluster, signal)
    }
    const password = readPassword(cluster)
    // A restored backup may have come with another owner or mode.
    handOver(cluster, account)
    chmodSync(cluster, 0o700)

    const { port, server } = await firstRun(installation, cluster, signal)
    const stopping = new AbortController()
    const restart = (): Promise<Supervised> => runServer(installation, cluster, port, stopping.signal)
    const stopped = keepRunning(server, restart, stopping.signal, report).finally(unlock)
    return {
      url: urlOf(password, port),
      stop() {
        stopping.abort()
        return stopped
      },
    }
  } catch (error) {
    unlock()
    throw error
  }
}

export function hasCluster(dataDir: string): boolean {
  return existsSync(join(dataDir, 'postgres'))
}

/** The URL of the server that the folder's holder runs, once that takes connections. */
export function runningPostgresUrl(dataDir: string): string | undefined {
  const cluster = join(dataDir, 'postgres')
  const { port, ready } = readPidFile(cluster)
  return ready ? urlOf(readPassword(cluster), port) : undefined
}

function urlOf(password: string, port: number): string {
  return `postgres://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres`
}

function readPassword(cluster: string): string {
  try {
    return readFileSync(join(cluster, PASSWORD_FILE), 'utf8').trim()
  } catch (error) {
    throw postgresFailure(`${cluster} is not this user's Oddstower database (${messageOf(error)})`)
  }
}
