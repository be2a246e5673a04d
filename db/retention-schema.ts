import { bigint, integer, pgTable, primaryKey, text } from 'drizzle-orm/pg-core'
import type { Decision } from '@/lib/core/intent'
import { desks } from './schema'

/** What is left of decisions that were pruned: how many there were. Those that still have a row are not counted here. */
export const decisionCounts = pgTable(
  'decision_counts',
  {
    desk: text()
      .notNull()
      .references(() => desks.id),
    /** Days since 1970, in UTC. */
    day: integer().notNull(),
    strategy: text().notNull(),
    result: text().$type<Decision['result']>().notNull(),
    /** Empty unless they were refused. */
    refusal: text().notNull(),
    count: bigint({ mode: 'number' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.desk, t.day, t.strategy, t.result, t.refusal] })],
)
