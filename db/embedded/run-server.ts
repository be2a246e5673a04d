import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { postgresFailure } from './failure'
import { type Installation, lastLoggedError, type Supervised, supervise } from './supervise'

const POLL_MS = 25
const ORPHAN_PATIENCE_MS = 60_000

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return ''
  }
}

export function readPidFile(cluster: string): { pid: number; port: number; ready: boolean } {
  const lines = readOrEmpty(join(cluster, 'postmaster.pid')).split('\n')
  return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' }
}

function commandLineOf(pid: number): string {
  if (process.platform === 'linux') return readOrEmpty(`/proc/${pid}/cmdline`)
  return spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout ?? ''
}

/** Marks a server's command line with its very folder. A copy of the folder, pid file included, has another mark. */
function markOf(cluster: string): string {
  const { dev, ino } = statSync(cluster, { bigint: true })
  return `cluster_name=oddstower-${dev}-${ino}-db`
}

/** Stops a server that a killed tower left, and clears a pid file whose number may by now be another program's. */
async function clearLastRun(cluster: string, signal: AbortSignal | undefined): Promise<void> {
  // On Windows, Postgres judges the pid file itself.
  if (process.platform === 'win32') return
  const { pid } = readPidFile(cluster)
  const deadline = Date.now() + ORPHAN_PATIENCE_MS
  while (pid > 0 && commandLineOf(pid).includes(markOf(cluster))) {
    if (Date.now() > deadline) throw postgresFailure(`process ${pid}, from an earlier run, does not stop`)
    try {
      process.kill(pid, 'SIGINT')
    } catch {
      // It has just ended by itself.
    }
    await sleep(POLL_MS * 4, undefined, { signal })
  }
  rmSync(join(cluster, 'postmaster.pid'), { force: true })
}

/** Starts the server and waits until it takes connections. The caller holds the data folder's lock. */
export async function runServer(
  installation: Installation,
  cluster: string,
  port: number,
  signal: AbortSignal | undefined,
): Promise<Supervised> {
  await clearLastRun(cluster, signal)
  const stalePid = readPidFile(cluster).pid
  const settings = [
    markOf(cluster),
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'fsync=on',
    'synchronous_commit=on',
    'log_checkpoints=off',
    'log_min_error_statement=panic',
  ].flatMap((setting) => ['-c', setting])
  const server = supervise(installation, 'postgres', cluster, (folder) => ['-D', folder, ...settings])

  while (server.running && !signal?.aborted) {
    const { pid, ready } = readPidFile(cluster)
    if (ready && pid !== stalePid) return server
    await sleep(POLL_MS)
  }
  await server.stop()
  signal?.throwIfAborted()
  throw postgresFailure(lastLoggedError(installation))
}
