import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Command } from 'commander'
import { invalidSetting } from '@/lib/core/settings'
import { readSlots } from '@/lib/engine/lab/machine'
import { lowerPriority } from '@/lib/engine/priority'
import type { Launcher } from './launcher'
import { loadEnvFile } from './start/env-file'

/** With the database away, a worker cannot hand its jobs back. The others take them up once it is silent. */
const STOP_PATIENCE_MS = 5000

async function worker({ jobs }: { jobs?: string }, { root }: Launcher): Promise<void> {
  loadEnvFile('.env', process.env)
  const slots = readSlots({ '--jobs': jobs }, '--jobs', 1, availableParallelism())
  const given = process.env.DATABASE_URL?.trim()
  if (!given) throw invalidSetting('A worker needs DATABASE_URL: the outside Postgres that the tower or the sweep uses')
  const [{ readDatabaseUrl }, { reachDatabase }, { migrateDatabase }, { runWorker }, { openLog }, { Store }] =
    await Promise.all([
      import('./start/settings'),
      import('./start/check-database'),
      import('@/db/migrate'),
      import('@/lib/engine/lab/queue/run-worker'),
      import('@/lib/log/open-log'),
      import('@/lib/engine/host/store'),
    ])
  const report = openLog('lab')
  const databaseUrl = readDatabaseUrl(given)
  await reachDatabase(databaseUrl)
  await migrateDatabase(databaseUrl, join(root, 'drizzle'))
  // Its share of the tower lock keeps a newer version from migrating under it.
  const presence = new Store(databaseUrl, `oddstower worker ${crypto.randomUUID()}`)
  await presence.open()
  lowerPriority()
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  stop.signal.addEventListener('abort', () => setTimeout(() => process.exit(), STOP_PATIENCE_MS).unref())
  await runWorker({ databaseUrl, root, slots, signal: stop.signal, report }).finally(() => presence.close())
}

export function workerCommand(launcher: Launcher): Command {
  return new Command('worker')
    .description('Take the lab’s backtests and sweeps from the queue in DATABASE_URL')
    .option('--jobs <number>', 'jobs at a time (default: one for each core)')
    .action((flags: { jobs?: string }) => worker(flags, launcher))
}
