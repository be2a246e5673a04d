import type { Database } from '@/db/connect'
import { desks } from '@/db/schema'

export type AgingDesk = Pick<typeof desks.$inferSelect, 'id' | 'execution' | 'now'>

export interface Batch {
  readonly desk: AgingDesk
  /** Only what is older than this, on the desk's clock, may go. */
  readonly before: number
  /** How many rows are looked at. */
  readonly size: number
}

export interface Pruned {
  readonly rows: number
  readonly hasMore: boolean
}

/** The rows before the first young one. A cursor must not pass that, even if older ones follow it. */
export function leadingOld<Row extends { t: number }>(rows: Row[], before: number): Row[] {
  const firstYoung = rows.findIndex(({ t }) => t >= before)
  return firstYoung < 0 ? rows : rows.slice(0, firstYoung)
}

export function selectAgingDesks(db: Database): Promise<AgingDesk[]> {
  return db.select({ id: desks.id, execution: desks.execution, now: desks.now }).from(desks)
}
