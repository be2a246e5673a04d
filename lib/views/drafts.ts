import { z } from 'zod'
import { DRAFT_STATES } from '@/lib/core/drafts'
import { codeProblem } from './own-strategies'

const state = z.enum(DRAFT_STATES)

const versionView = z.object({
  version: z.number(),
  from: z.number().nullable().meta({ description: 'The version that it changes. Null when it starts afresh' }),
  request: z.string().meta({ description: 'What the person typed' }),
  actor: z.string(),
  at: z.number(),
  state,
  attempts: z.number().meta({ description: 'How often the model has been asked for it' }),
  failure: z.string().nullable(),
  model: z.string().nullable(),
  name: z.string().nullable(),
  text: z.string().nullable().meta({ description: 'The model’s TypeScript' }),
  explanation: z.string().nullable().meta({ description: 'The model’s words, unchecked' }),
  leftOut: z.array(z.string()).meta({ description: 'What the model says that it could not do' }),
  problem: codeProblem.nullable().meta({ description: 'What the sandbox found wrong with the text' }),
  run: z.string().nullable().meta({ description: 'The id of its backtest in the lab' }),
  untested: z.string().nullable().meta({ description: 'Why no backtest was started' }),
})
export type DraftVersionView = z.infer<typeof versionView>

export const draftView = z
  .object({ id: z.string(), versions: z.array(versionView).meta({ description: 'Oldest first' }) })
  .meta({ id: 'Draft' })
export type DraftView = z.infer<typeof draftView>

export const draftSummaryView = z.object({
  id: z.string(),
  title: z.string().meta({ description: 'The name in its code, or else the start of its description' }),
  versions: z.number(),
  state: state.meta({ description: 'Of its last version' }),
  at: z.number(),
})
export type DraftSummaryView = z.infer<typeof draftSummaryView>
