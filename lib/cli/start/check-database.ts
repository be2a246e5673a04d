import { sql } from 'drizzle-orm'
import { connect, type Database, describeFailure } from '@/db/connect'
import { clearForMigration } from '@/db/migrate'
import { TowerError } from '@/lib/core/errors'

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, 'nothing is listening there'],
  [/ENOTFOUND|EAI_AGAIN/, 'its name cannot be looked up'],
  [/TIMEOUT|ETIMEDOUT/, 'it does not answer'],
  [/password authentication failed/, 'the user or password is wrong'],
]

async function tryOut(url: string, work: (db: Database) => Promise<unknown>): Promise<void> {
  try {
    const { db, close } = connect(url, { name: 'oddstower check', size: 1, timeoutSeconds: 60 })
    await work(db).finally(close)
  } catch (error) {
    if (error instanceof TowerError) throw error
    const failure = describeFailure(error)
    const cause = CAUSES.find(([pattern]) => pattern.test(failure))?.[1] ?? failure
    const { host, password } = new URL(url)
    const safeCause = password ? cause.replaceAll(password, '***') : cause
    throw new TowerError('unavailable', 'DATABASE_UNREACHABLE', `Cannot use DATABASE_URL (${host}): ${safeCause}.`)
  }
}

/** Fails, without showing the password, unless an outside Postgres lets us in. */
export function reachDatabase(url: string): Promise<void> {
  return tryOut(url, (db) => db.execute(sql`select 1`))
}

/** The same, and no process of another version may be in the way. */
export function checkDatabase(url: string): Promise<void> {
  return tryOut(url, (db) => clearForMigration(db))
}
