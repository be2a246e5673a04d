import { bigint, doublePrecision, index, integer, pgTable, primaryKey, text } from 'drizzle-orm/pg-core'
import type { DraftState } from '@/lib/core/drafts'
import type { CodeProblem, StrategySource } from '@/lib/engine/own/source'
import { anyJson, anyText } from './columns'
import { labRuns } from './lab-schema'

/** A strategy that the language model writes. No desk reads these tables. */
export const drafts = pgTable('drafts', {
  id: bigint({ mode: 'number' }).primaryKey().generatedAlwaysAsIdentity(),
})

export const draftVersions = pgTable(
  'draft_versions',
  {
    draft: bigint({ mode: 'number' })
      .notNull()
      .references(() => drafts.id, { onDelete: 'cascade' }),
    version: integer().notNull(),
    from: integer(),
    request: anyText().notNull(),
    /** Whose recording it is tested on. */
    desk: text().notNull(),
    actor: anyText().notNull(),
    at: doublePrecision().notNull(),
    state: text().$type<DraftState>().notNull().default('queued'),
    attempts: integer().notNull().default(0),
    /** When the process that is writing it last said so. */
    heardAt: doublePrecision(),
    failure: anyText(),
    model: anyText(),
    name: anyText(),
    text: anyText(),
    explanation: anyText(),
    leftOut: anyJson().$type<string[]>(),
    problem: anyJson().$type<CodeProblem>(),
    /** Null unless the text loads. */
    source: anyJson().$type<StrategySource>(),
    run: bigint({ mode: 'number' }).references(() => labRuns.id, { onDelete: 'set null' }),
    untested: anyText(),
  },
  (t) => [primaryKey({ columns: [t.draft, t.version] }), index('draft_versions_state').on(t.state)],
)
