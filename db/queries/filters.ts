import { eq, lt, type SQL, sql } from 'drizzle-orm'
import type { PgColumn } from 'drizzle-orm/pg-core'

/** A stretch of a list that runs from the highest id down. */
export interface Slice {
  readonly limit: number
  readonly before?: number
}

export function marketKeyOf(table: { market: PgColumn }, id: string): SQL {
  return sql`md5(${sql.param(id, table.market)}::text)::uuid`
}

export function isMarket(table: { market: PgColumn; marketKey: PgColumn }, id: string): SQL {
  return eq(table.marketKey, marketKeyOf(table, id))
}

/** No condition when the filter was not given. */
export function matches(column: PgColumn, value: string | undefined): SQL | undefined {
  return value === undefined ? undefined : eq(column, value)
}

export function below(column: PgColumn, before: number | undefined): SQL | undefined {
  return before === undefined ? undefined : lt(column, before)
}
