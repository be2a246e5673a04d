import { sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/postgres-js'
import type postgres from 'postgres'
import { connect, type Pool } from '@/db/connect'
import { waitForMigrationLock } from '@/db/tower-lock'

/** Rows travel as text, which these make exact and the same on every server. The work may take hours. */
const SETTINGS = {
  client_encoding: 'UTF8',
  DateStyle: 'ISO',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  bytea_output: 'hex',
  extra_float_digits: '3',
  search_path: 'public',
  // A policy then causes an error, where it would have hidden rows.
  row_security: 'off',
  statement_timeout: '0',
  idle_in_transaction_session_timeout: '0',
  transaction_timeout: '0',
  lock_timeout: '30s',
}

const MODES = { backup: 'isolation level repeatable read read only', restore: 'isolation level read committed' }

/** Runs `work` in one transaction, which begins with the migration lock held. The signal cuts the connection. */
export async function inOneTransaction<Result>(
  { url, purpose, signal }: { url: string; purpose: keyof typeof MODES; signal: AbortSignal },
  work: (tx: Pool) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted()
  const { db, close } = connect(url, { name: `oddstower ${purpose}`, size: 1, timeoutSeconds: 0 })
  signal.addEventListener('abort', close)
  try {
    await db.execute(sql`select set_config(key, value, false) from json_each_text(${JSON.stringify(SETTINGS)}::text::json)
      where current_setting(key, true) is not null`)
    await waitForMigrationLock(db)
    const { result } = await db.$client.begin(MODES[purpose], async (tx) => {
      // Drizzle's own transactions hide the driver, which COPY needs.
      const client = Object.assign(tx, { options: db.$client.options }) as unknown as postgres.Sql
      return { result: await work(drizzle(client, { casing: 'snake_case' })) }
    })
    return result
  } finally {
    signal.removeEventListener('abort', close)
    await close()
  }
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`
