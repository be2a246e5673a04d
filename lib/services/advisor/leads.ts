import { toCash } from '@/lib/core/money'
import { clamp } from '@/lib/core/numbers'
import { counted } from '@/lib/core/words'
import type { AdviceView, EvidenceView, ReviewView } from '@/lib/views/advisor'
import type { ConfigDifference, ParamView } from '@/lib/views/config'
import { isSize, roomFor } from './ceilings'
import { fieldsOf, pathOf, type Standing } from './changes'
import { isSunkByFees } from './findings'
import { clause, madeOrLost } from './words'

/** The parameters that govern each way out, likeliest first. */
const OF_EXITS: Readonly<Record<string, readonly string[]>> = {
  STRAT_STOP: ['stop'],
  STRAT_TIME_EXIT: ['lastEntry'],
  STRAT_REVERSAL: ['reversal'],
  STRAT_SIGNAL_DECAY: ['minHold'],
  STRAT_MODEL_TURNED: ['giveUp'],
  STRAT_SKEW_CLOSED: ['closedSkew'],
  STRAT_UNWIND: ['margin'],
  EXEC_SETTLED: ['lastEntry', 'quoteUntil', 'until'],
}

/** A change that someone suggests. Nothing about it has been checked. */
export interface Candidate extends Pick<AdviceView, 'source' | 'reason'>, Pick<EvidenceView, 'sweep' | 'cautions'> {
  readonly wanted: readonly Pick<ConfigDifference, 'path' | 'after'>[]
}

/** A parameter that the review casts doubt on, with values either side of its own. */
export interface Lead {
  readonly strategy: string
  readonly why: string
  readonly key: string
  readonly values: readonly number[]
}

/** A step down, where it is, and a step up, as far as the ceilings allow. */
function valuesAround(strategy: string, field: ParamView, now: number): number[] {
  const room = roomFor(strategy, field, now)
  if (!room || field.kind !== 'number' || isSize(field)) return []
  const width = field.usual[1] - field.usual[0]
  const step = now === 0 ? width / 10 : Math.min(Math.abs(now) * 0.4, width / 4)
  const round = (value: number): number => (field.unit === 'count' ? Math.round(value) : Number(value.toPrecision(2)))
  const [down = now, up = now] = [now - step, now + step].map((to) => clamp(round(to), room[0], room[1]))
  return [...new Set([down, now, up])]
}

/** Suspect parameters, likeliest first, each with what speaks against it. */
function suspectsIn(review: ReviewView, id: string): { keys: readonly string[]; why: string }[] {
  const result = review.strategies.find(({ strategy }) => strategy === id)
  const costly = review.exits.filter(({ strategy, pnl }) => strategy === id && toCash(pnl) < 0)
  const tooDear = review.refusals.find(({ strategy, code }) => strategy === id && code === 'RISK_FEES')
  return [
    ...costly.map(({ code, text, trades, pnl }) => ({
      keys: OF_EXITS[code] ?? [],
      why: `${counted(trades, 'trade')} ended with ${clause(text)} and ${madeOrLost(toCash(pnl))}.`,
    })),
    ...(result && isSunkByFees(result)
      ? [{ keys: ['target', 'margin'], why: 'Fees turned its gain into a loss.' }]
      : []),
    ...(tooDear ? [{ keys: ['minAsk'], why: `Fees ruled out ${counted(tooDear.count, 'order')}.` }] : []),
  ]
}

/** What the review blames most, then the strategy's first parameter, which by custom is its rule for entering. */
function leadsFor(id: string, review: ReviewView, { catalog, config }: Standing): Lead[] {
  const params = config.strategies[id]?.params ?? {}
  const tunable = fieldsOf(catalog, id)
    .filter(
      (field) => field.kind === 'number' && (!field.when || field.when.values.includes(String(params[field.when.key]))),
    )
    .map((field) => ({ key: field.key, values: valuesAround(id, field, Number(params[field.key])) }))
    .filter(({ values }) => values.length > 1)
  const result = review.strategies.find(({ strategy }) => strategy === id)
  const record = result
    ? `It ${madeOrLost(toCash(result.pnl))} in ${counted(result.trades, 'trade')}.`
    : 'It completed no trade.'
  const [blamed] = suspectsIn(review, id).flatMap(({ keys, why }) =>
    tunable.filter(({ key }) => keys.includes(key)).map((axis) => ({ strategy: id, ...axis, why: `${record} ${why}` })),
  )
  const others = tunable
    .filter(({ key }) => key !== blamed?.key)
    .map((axis) => ({ strategy: id, ...axis, why: record }))
  return [...(blamed ? [blamed] : []), ...others].slice(0, 2)
}

/** The strategies that are switched on: those that traded, worst first, and then the others. */
export function worstFirst({ strategies }: ReviewView, { config }: Standing): string[] {
  const ids = new Set([...strategies.map(({ strategy }) => strategy), ...Object.keys(config.strategies)])
  return [...ids].filter((id) => config.strategies[id]?.enabled)
}

/** One or two for each strategy. */
export function leadsOf(review: ReviewView, standing: Standing): Lead[][] {
  return worstFirst(review, standing)
    .map((id) => leadsFor(id, review, standing))
    .filter((leads) => leads.length > 0)
}

/** To switch off each strategy whose loss luck is unlikely to explain. */
export function provenLosers({ strategies }: ReviewView, { config }: Standing): Candidate[] {
  return strategies
    .filter(({ strategy, confidence }) => confidence.finding === 'loss' && config.strategies[strategy]?.enabled)
    .map(({ strategy, pnl, trades }) => ({
      source: 'statistics',
      reason: `It ${madeOrLost(toCash(pnl))} in ${counted(trades, 'trade')}, which luck is unlikely to explain. Switched off, it still sells what it holds.`,
      wanted: [{ path: pathOf({ owner: strategy, key: 'enabled', isParam: false }), after: false }],
      sweep: null,
      cautions: [],
    }))
}
