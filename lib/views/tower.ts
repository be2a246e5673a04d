import { z } from 'zod'
import { PRESETS } from '@/lib/core/config'
import { PROCESS_ROLES } from '@/lib/core/process-role'
import { accountView } from './account'
import { amount, time } from './amount'
import { configDifference, configView, configWarning, paramView } from './config'
import { deskStatus, feedView, liveView, strategyStatus } from './live'
import { decisionView, fillView, orderView } from './records'

export const deskView = deskStatus.extend({
  id: z.string(),
  name: z.string(),
  data: z.enum(['demo', 'live', 'tape']),
  execution: z.enum(['paper', 'real']),
  accounts: z
    .array(accountView.extend({ cashStart: amount }))
    .meta({ description: 'One for each venue of a real desk' }),
  simulated: z.boolean().meta({ description: 'Its market data is made up: the demo, or a tape of simulated origin' }),
  latencyMs: z.number(),
  createdAt: z.number(),
  /** An archived desk keeps its history and runs no feed. */
  archived: z.boolean(),
  recording: z.boolean().meta({ description: 'It keeps a tape of what it sees' }),
  recordingProblem: z.string().nullable(),
  fault: z.string().nullable().meta({ description: 'What stopped the desk. Resuming starts it again' }),
  unattended: z.string().nullable().meta({ description: 'Why no process runs it. It then trades nothing' }),
  /** What a live desk follows, such as BTC and 5m. */
  series: z
    .object({ coins: z.array(z.string()), windows: z.array(z.string()), venues: z.array(z.string()) })
    .nullable(),
  tape: z
    .object({
      title: z.string(),
      speed: z.number().meta({ description: '0 is as fast as it goes' }),
      progress: z.number(),
      finished: z.boolean(),
      error: z.string().nullable(),
      warnings: z.array(z.string()),
    })
    .nullable(),
})

export const strategyView = strategyStatus.extend({
  name: z.string(),
  description: z.string(),
  needs: z.array(z.string()),
  budgetRule: z.enum(['total', 'net', 'leg']),
  shelf: z.enum(['main', 'library', 'own']).meta({ description: 'Only the main ones are switched on by a preset' }),
  presets: z.array(
    z.object({ id: z.string(), name: z.string(), description: z.string(), params: configView.shape.risk }),
  ),
  params: configView.shape.risk,
  fields: z.array(paramView),
})

/** What can be set, apart from any desk. */
export const catalogView = z.object({
  strategies: z.array(
    strategyView.pick({
      id: true,
      name: true,
      description: true,
      needs: true,
      budgetRule: true,
      shelf: true,
      presets: true,
      fields: true,
    }),
  ),
  risk: z.array(paramView),
  presets: z.array(
    z.object({
      id: z.enum(PRESETS),
      name: z.string(),
      description: z.string(),
      config: configView.omit({ version: true }),
    }),
  ),
})

export const configChangeView = configView.extend({ warnings: z.array(configWarning) })

export const configHistoryEntry = z.object({
  version: z.number(),
  at: z.number().meta({ description: 'Wall-clock milliseconds' }),
  actor: z.string(),
  note: z.string().nullable().meta({ description: 'Such as the preset applied or the version restored' }),
  changes: z.array(configDifference),
})

export const decisionDetail = decisionView.extend({ sent: orderView.nullable(), fills: z.array(fillView) })

export const pnlPoint = z.object({
  t: time,
  equity: amount,
  pnl: amount,
  drawdown: amount.meta({ description: 'How far equity is below its highest point so far; never negative' }),
  strategies: z.record(z.string(), amount),
})

/** The `live` event of the stream. */
export const towerView = liveView.omit({ status: true }).extend({ desk: deskView, databaseUp: z.boolean() })

/** The `changed` event of the stream: rows of these kinds were committed. */
export const changedView = z.object({
  topics: z.array(
    z.enum([
      'desks',
      'catalog',
      'config',
      'orders',
      'fills',
      'trades',
      'decisions',
      'leverage',
      'pairs',
      'wind-downs',
      'pnl',
      'alerts',
    ]),
  ),
})

export const healthView = z.object({
  status: z.enum(['ok', 'degraded', 'down']).meta({ description: 'Degraded: a feed or a desk is in trouble' }),
  engine: z.enum(['up', 'down']),
  database: z.enum(['up', 'down']),
  feeds: z.array(feedView.extend({ desk: z.string() })).meta({ description: 'Of the desks that are running' }),
  faults: z.array(z.object({ desk: z.string(), detail: z.string() })),
  processes: z
    .array(
      z.object({
        name: z.string(),
        role: z.enum(PROCESS_ROLES),
        state: z.enum(['up', 'silent']),
        startedAt: z.number(),
        self: z.boolean().meta({ description: 'It gave this answer' }),
        background: z.boolean().meta({ description: 'It runs the alerts, the advisor and the other loops' }),
        desks: z.array(z.string()).meta({ description: 'Those that it runs' }),
      }),
    )
    .meta({ description: 'All that share the database, oldest first' }),
})

export const problemView = z.object({
  type: z.string(),
  title: z.string(),
  status: z.number(),
  code: z.string(),
  detail: z.string(),
  errors: z.array(z.object({ path: z.string(), message: z.string() })).optional(),
})

export interface Page<Row> {
  data: Row[]
  next: string | null
}

export type DeskView = z.infer<typeof deskView>
export type StrategyView = z.infer<typeof strategyView>
export type CatalogView = z.infer<typeof catalogView>
export type ConfigChangeView = z.infer<typeof configChangeView>
export type ConfigHistoryEntry = z.infer<typeof configHistoryEntry>
export type DecisionDetail = z.infer<typeof decisionDetail>
export type PnlPoint = z.infer<typeof pnlPoint>
export type TowerView = z.infer<typeof towerView>
export type ChangedView = z.infer<typeof changedView>
export type HealthView = z.infer<typeof healthView>
export type ProblemView = z.infer<typeof problemView>
