import type { Pool } from '@/db/connect'
import { JOURNAL_TABLE, type OwnObjects } from './migrations'
import { quoted } from './session'

export interface Table {
  readonly name: string
  /** Without those that the server computes. */
  readonly columns: readonly string[]
}

export interface Sequence {
  readonly name: string
  /** The last that it gave out, or with `isUsed` false the first that it will. */
  readonly value: string
  readonly isUsed: boolean
}

/** By name. `foreign` are other programs' tables in the same schema. */
export async function listTables(
  { $client: sql }: Pool,
  own: OwnObjects,
): Promise<{ ours: Table[]; foreign: string[] }> {
  const tables = await sql<Table[]>`select relname as name, array(select attname::text from pg_attribute
      where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns
    from pg_class c where relnamespace = 'public'::regnamespace and relkind in ('r', 'p') and not relispartition
      and relname <> ${JOURNAL_TABLE} order by relname`
  return {
    ours: tables.filter(({ name }) => own.table.has(name)),
    foreign: tables.map(({ name }) => name).filter((name) => !own.table.has(name)),
  }
}

export async function listSequences({ $client: sql }: Pool, own: OwnObjects): Promise<Sequence[]> {
  const found = await sql<{ name: string; owner: string | null }[]>`select s.relname as name, t.relname as owner
    from pg_class s
    left join pg_depend d on d.classid = 'pg_class'::regclass and d.objid = s.oid and d.deptype in ('a', 'i')
    left join pg_class t on t.oid = d.refobjid
    where s.relnamespace = 'public'::regnamespace and s.relkind = 'S' order by s.relname`
  const sequences: Sequence[] = []
  for (const { name, owner } of found) {
    if (!own.sequence.has(name) && !own.table.has(owner ?? '')) continue
    const [state] = await sql.unsafe(`select last_value::text, is_called from ${quoted(name)}`)
    sequences.push({ name, value: state?.last_value, isUsed: state?.is_called })
  }
  return sequences
}

export async function setSequence({ $client: sql }: Pool, { name, value, isUsed }: Sequence): Promise<void> {
  await sql`select setval(${quoted(name)}::text::regclass, ${value}::text::bigint, ${isUsed})`
}

export async function firstWithRows({ $client: sql }: Pool, tables: readonly string[]): Promise<string | undefined> {
  for (const name of tables) if ((await sql.unsafe(`select 1 from ${quoted(name)} limit 1`)).length > 0) return name
  return undefined
}

/** A lab's worker, or a sweep on the command line, holds no lock. Gives the name of one that is connected. */
export async function findLabProcess({ $client: sql }: Pool): Promise<string | undefined> {
  const [session] = await sql`select application_name from pg_stat_activity
    where datname = current_database() and application_name in ('oddstower worker', 'oddstower lab') limit 1`
  return session?.application_name
}
