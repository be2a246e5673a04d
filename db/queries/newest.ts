import { and, between, desc, type SQL, sql } from 'drizzle-orm'
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core'

/** Stretches of one index: those where `column`, its last before the id, has one of `values`. */
export interface Lanes {
  readonly column: PgColumn
  readonly values: readonly (string | boolean)[] | SQL
}

/**
 * True of the rows with the `limit` highest ids in these lanes that meet `where`. It reads `limit` entries of each lane.
 *
 * A lane is asked for as a range, and its order names its column, so that only its own index can give that order.
 * Told `column = value`, Postgres takes a common value to be common everywhere. It then walks back through all
 * history for a strategy that was switched off long ago.
 */
export function isNewest(
  table: PgTable & { id: PgColumn },
  { column, values }: Lanes,
  where: SQL | undefined,
  limit: number,
): SQL {
  const newestOf = (lane: SQL): SQL => sql`
    select ${table.id} from ${table} where ${and(where, between(column, lane, lane))}
    order by ${desc(column)}, ${desc(table.id)} limit ${limit}`
  const lanes = 'length' in values ? values.map((value) => sql`${value}`) : [values]
  const all = sql.join(
    lanes.map((lane) => sql`(${newestOf(lane)})`),
    sql` union all `,
  )
  return sql`${table.id} = any(array(select id from (${all}) lanes order by id desc limit ${limit}))`
}
