import { pipeline } from 'node:stream/promises'
import type { Pool } from '@/db/connect'
import type { Table } from './catalog'
import { quoted } from './session'

const listOf = (names: readonly string[]): string => names.map(quoted).join(', ')

/** Keeps the tables from being altered or dropped until the transaction ends. Their rows can still change. */
export async function holdTables({ $client: sql }: Pool, tables: readonly Table[]): Promise<void> {
  await sql.unsafe(`lock table ${listOf(tables.map(({ name }) => name))} in access share mode`)
  // A tower that starts meanwhile must not wait for the migration lock.
  await sql`select pg_advisory_unlock_all()`
}

/** A table's rows in COPY's text format, which every version of Postgres reads. */
export async function* copyOut({ $client: sql }: Pool, { name, columns }: Table): AsyncGenerator<Buffer> {
  yield* await sql.unsafe(`copy (select ${listOf(columns)} from ${quoted(name)}) to stdout`).readable()
}

export async function copyIn(
  { $client: sql }: Pool,
  { name, columns }: Table,
  rows: AsyncIterable<Buffer>,
): Promise<void> {
  await pipeline(rows, await sql.unsafe(`copy ${quoted(name)} (${listOf(columns)}) from stdin`).writable())
}

/**
 * Empties the tables, and takes off their triggers, foreign keys and plain indexes while `load` runs. Rows can then
 * come in any order, and the server checks each key once instead of queueing a check for every row.
 */
export async function whileLoading(tx: Pool, tables: readonly Table[], load: () => Promise<void>): Promise<void> {
  const { $client: sql } = tx
  const names = tables.map(({ name }) => name)
  const steps = await sql<{ off: string; on: string }[]>`
    with ours as (select oid from pg_class
      where relnamespace = 'public'::regnamespace and relname::text = any(${names}::text[]))
    select format('drop index %s', indexrelid::regclass) as off, pg_get_indexdef(indexrelid) as on
      from pg_index join pg_class on oid = indexrelid
      where indrelid in (table ours) and relkind = 'i' and not indisunique and not indisexclusion
    union all
    select format('alter table %s drop constraint %I', conrelid::regclass, conname),
        format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
      from pg_constraint where contype = 'f' and conrelid in (table ours)
    union all
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
        format('alter table %s enable trigger %I', tgrelid::regclass, tgname)
      from pg_trigger where not tgisinternal and tgenabled = 'O' and tgrelid in (table ours)`
  for (const { off } of steps) await sql.unsafe(off)
  // A migration may have put rows there, which the backup has too.
  await sql.unsafe(`truncate ${listOf(names)}`)
  await load()
  for (const { on } of steps) await sql.unsafe(on)
  await sql.unsafe(`analyze ${listOf(names)}`)
}
