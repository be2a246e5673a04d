import { type SQL, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'

/**
 * The id of a desk's first stored decision that meets a condition which all later ones meet too, such as one on its
 * time or config version. It halves the range of ids, since an index on either would slow the commit of each order.
 */
export async function findFirstDecision(db: Database, desk: string, condition: SQL): Promise<number | null> {
  const [first] = await db.execute<{ id: number }>(sql`
    with recursive span(low, high) as (
      select 0::bigint, max(id) + 1 from decisions where desk = ${desk}
      union all
      select case when is_met then low else middle end, case when is_met then middle else high end
      from span,
        lateral (select (low + high) / 2 as middle) half,
        lateral (select (select ${condition} from decisions where desk = ${desk} and id <= middle order by id desc limit 1) as is_met offset 0) probe
      where high - low > 1)
    select id::float8 from decisions where desk = ${desk} and id = (select min(high) from span)`)
  return first?.id ?? null
}
