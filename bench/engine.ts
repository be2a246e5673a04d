import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { startPostgres } from '@/db/embedded/start-postgres'
import { migrateDatabase } from '@/db/migrate'
import { engineReady, startEngine, stopEngine } from '@/lib/services/engine'

/** Runs `work` on a new embedded Postgres that has the tower's tables. */
export async function withDatabase<Result>(
  root: string,
  folder: string,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const postgres = await startPostgres({ dataDir: mkdtempSync(join(folder, 'data-')) })
  try {
    await migrateDatabase(postgres.url, join(root, 'drizzle'))
    return await work(postgres.url)
  } finally {
    await postgres.stop()
  }
}

/** Runs `work` against the real engine thread on such a database. The demo desk trades meanwhile. */
export function withEngine<Result>(root: string, folder: string, work: () => Promise<Result>): Promise<Result> {
  return withDatabase(root, folder, async (url) => {
    Object.assign(process.env, { DATABASE_URL: url, TOWER_ROOT: root, TOWER_TAPE: '' })
    try {
      startEngine()
      await engineReady()
      return await work()
    } finally {
      await stopEngine()
    }
  })
}
