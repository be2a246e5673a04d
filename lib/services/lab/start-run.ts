import { selectLabStatus } from '@/db/queries/lab-queue'
import { quote, TowerError } from '@/lib/core/errors'
import { type Cash, type Price, toCash, toDecimal } from '@/lib/core/money'
import { HOUR_MS } from '@/lib/core/time'
import type { InterestRates } from '@/lib/engine/interest'
import { clipName, defaultName } from '@/lib/engine/lab/names'
import { type AskedChoices, choicesOf, codeOf, configOf } from '@/lib/engine/lab/settings'
import { type AskedSweep, readPlan } from '@/lib/engine/lab/sweep/plan'
import { knownWith } from '@/lib/engine/own/shape'
import type { StrategySource } from '@/lib/engine/own/source'
import { getConfig } from '@/lib/services/config'
import { getDesk } from '@/lib/services/desks'
import { type Caller, readDatabase } from '@/lib/services/engine'
import { listStrategySources } from '@/lib/services/own-strategies'
import { chooseTape, listTapes } from '@/lib/services/tapes/library'
import { DEFAULT_LATENCY_MS } from '@/lib/venues/paper/paper-venue'
import type { RunView } from '@/lib/views/lab'
import type { TapeChoice } from '@/lib/views/tapes'
import type { DeskView } from '@/lib/views/tower'
import { keeper } from './keeper'
import { getRun } from './runs'

const MOST_WAITING = 50

export interface RunRequest extends AskedChoices {
  readonly name?: string
  readonly tapes: readonly TapeChoice[]
  readonly cash?: Cash
  readonly latencyMs?: number
  readonly feeRate?: Price | null
  readonly interest?: InterestRates
  readonly sweep?: AskedSweep
  /** A strategy that is not saved, in place of those that are. */
  readonly unsaved?: StrategySource
  /** It is not repeated at other latencies. */
  readonly isFrugal?: boolean
  /** The advisor's run that it is evidence for. */
  readonly advisorRun?: number
}

async function requireRoom(): Promise<void> {
  if ((await readDatabase(selectLabStatus)).waiting < MOST_WAITING) return
  throw new TowerError('conflict', 'TOO_MANY_RUNS', `${MOST_WAITING} runs are waiting. Cancel some, or let them end.`)
}

/** Checks all of it, and queues nothing yet. */
async function prepare(actor: string, request: RunRequest): Promise<() => Promise<RunView>> {
  const { unsaved } = request
  const own = unsaved ? [unsaved] : await listStrategySources()
  const known = knownWith(own)
  const choices = choicesOf(configOf(request, known))
  const plan = request.sweep ? readPlan(request.sweep, choices, known) : null
  await requireRoom()
  const chosen = await Promise.all(request.tapes.map(chooseTape))
  const files = chosen.flatMap((tape) => tape.files)
  if (new Set(files).size < files.length) {
    const message = 'holds the same data twice'
    throw new TowerError('invalid', 'INVALID_REQUEST', `tapes ${message}`, [{ path: 'tapes', message }])
  }
  const { cash, latencyMs = DEFAULT_LATENCY_MS, feeRate = null } = request
  const sources = own.filter(({ id }) => Object.hasOwn(choices.strategies, id))
  const settings = {
    tapes: chosen.map(({ id, title, origin, from, to }) => ({ id, title, origin, from, to })),
    ...choices,
    code: codeOf(sources),
    cash: cash === undefined ? '1000' : toDecimal(cash),
    latencyMs,
    feeRate: feeRate === null ? null : toDecimal(feeRate),
    ...(request.interest && { interest: request.interest }),
  }
  const name = request.name ?? defaultName(settings, plan, known)
  return async () => {
    const { advisorRun, isFrugal } = request
    const id = await keeper().submit({ name, actor, settings, plan, files, sources, advisorRun, isFrugal })
    const { report, sweep, ...run } = await getRun(String(id))
    return run
  }
}

export async function startRun(actor: string, request: RunRequest): Promise<RunView> {
  return (await prepare(actor, request))()
}

export type Conditions = Required<Pick<RunRequest, 'tapes' | 'cash' | 'latencyMs'>>

/** A desk's last recorded hours, with its starting cash and latency. */
export async function recordedConditions(desk: DeskView, hours: number): Promise<Conditions> {
  const recording = (await listTapes()).find((tape) => tape.desk === desk.id)
  if (!recording) {
    const advice =
      desk.data === 'tape' ? 'Add its tape in the lab, and run it there.' : 'Switch recording on in Settings.'
    throw new TowerError('conflict', 'NOT_RECORDED', `The desk has no recording. ${advice}`)
  }
  const { from, to } = await chooseTape({ id: recording.id, from: recording.to - hours * HOUR_MS })
  return {
    tapes: [{ id: recording.id, from, to }],
    cash: toCash(desk.cashStart),
    // A real desk has no simulated latency of its own.
    latencyMs: desk.execution === 'real' ? DEFAULT_LATENCY_MS : desk.latencyMs,
  }
}

export interface TestRequest {
  readonly strategy: string
  readonly params: Readonly<Record<string, unknown>>
  readonly hours: number
}

/** One strategy alone on the desk's last recorded hours: as it is set now, and with the change. */
export async function testChange(
  { desk: id, actor }: Caller,
  { strategy, params, hours }: TestRequest,
): Promise<{ before: RunView; after: RunView }> {
  const [desk, config] = await Promise.all([getDesk(id), getConfig(id)])
  const current = Object.hasOwn(config.strategies, strategy) ? config.strategies[strategy]?.params : undefined
  if (!current) throw new TowerError('not-found', 'STRATEGY_NOT_FOUND', `The desk has no strategy ${quote(strategy)}.`)
  const common = { ...(await recordedConditions(desk, hours)), risk: config.risk }
  const changes = Object.entries(params).filter(([key, value]) => value !== current[key])
  const name = clipName(
    `${strategy} with ${changes.map(([key, value]) => `${key} ${value}`).join(', ') || 'no change'}`,
  )
  const startAfter = await prepare(actor, { ...common, name, strategies: { [strategy]: { ...current, ...params } } })
  const startBefore = await prepare(actor, {
    ...common,
    name: clipName(`${strategy} as on ${desk.name}`),
    strategies: { [strategy]: current },
  })
  return { before: await startBefore(), after: await startAfter() }
}
