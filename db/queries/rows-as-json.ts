import { getTableColumns, getTableName } from 'drizzle-orm'
import { toSnakeCase } from 'drizzle-orm/casing'
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core'

/** Rows of one table as a single parameter, and the SQL that reads them back. All rows have the fields of the first. */
export interface JsonRows {
  readonly table: string
  /** Quoted. */
  readonly columns: readonly string[]
  readonly json: string
  /** A `select` of the rows from the parameter with this number. */
  select(parameter: number): string
}

interface Field {
  readonly name: string
  readonly column: PgColumn
  readonly quoted: string
  readonly type: string
}

/** Worked out once for each table, since a real order waits for its rows. */
const FIELDS = new Map<PgTable, readonly Field[]>()

function fieldsOf(table: PgTable): readonly Field[] {
  const fields =
    FIELDS.get(table) ??
    Object.entries<PgColumn>(getTableColumns(table)).map(([name, column]) => ({
      name,
      column,
      quoted: `"${toSnakeCase(name)}"`,
      type: column.getSQLType(),
    }))
  FIELDS.set(table, fields)
  return fields
}

export function rowsAsJson<Table extends PgTable>(
  table: Table,
  rows: readonly Partial<Table['$inferInsert']>[],
): JsonRows {
  const [first = {}] = rows
  const given = fieldsOf(table).filter(({ name }) => name in first)
  const cells = (row: Record<string, unknown>): unknown[] =>
    given.map(({ name, column }) =>
      row[name] === null || row[name] === undefined ? null : column.mapToDriverValue(row[name]),
    )
  const casts = given.map(({ type, quoted }, index) => `(cells->>${index})::${type} as ${quoted}`)
  return {
    table: `"${getTableName(table)}"`,
    columns: given.map(({ quoted }) => quoted),
    json: JSON.stringify(rows.map(cells)),
    select: (parameter) => `select ${casts.join(', ')} from jsonb_array_elements($${parameter}::text::jsonb) as cells`,
  }
}
