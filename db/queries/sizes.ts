import { sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'

export type TableSize = { name: string; bytes: number; rows: number }

/** From the catalogue, so it reads no table. `bytes` takes in indexes, and `rows` is Postgres's estimate. */
export async function selectSizes(db: Database): Promise<{ bytes: number; tables: TableSize[] }> {
  const [whole] = await db.execute<{ bytes: number }>(sql`select pg_database_size(current_database())::float8 as bytes`)
  const tables = await db.execute<TableSize>(sql`
    select relname as name, coalesce(pg_total_relation_size(oid), 0)::float8 as bytes,
      coalesce(nullif(pg_stat_get_live_tuples(oid), 0), greatest(reltuples, 0))::float8 as rows
    from pg_class where relkind = 'r' and relnamespace = (select relnamespace from pg_class where oid = 'desks'::regclass)`)
  return { bytes: whole?.bytes ?? 0, tables: [...tables] }
}
