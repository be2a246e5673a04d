import type { z } from 'zod'
import { joined } from '@/lib/core/joined'
import { windowShare } from '@/lib/core/market'
import { cents } from '@/lib/core/money'
import { numberParam } from '@/lib/core/params'
import type { Position } from '@/lib/core/position'
import { bracketParams, bracketPlan, bracketWarnings, entriesEndAt, sellOut } from '@/lib/strategies/bracket'
import type { Advice, Context, Strategy } from '@/lib/strategies/contract'
import {
  bandParams,
  bandWarnings,
  edgeParam,
  HOLDING,
  oneTradeAtATime,
  takeAskWithinBudget,
  takerSizing,
} from '@/lib/strategies/taker'
import { BoostedLearner } from './learner'

const learning = { group: 'Model', unit: 'count' } as const

const params = takerSizing({ budget: 4, stake: 4 }).extend({
  threshold: numberParam({
    group: 'Entry',
    label: 'Sure enough at',
    help: 'It buys Yes when the chance of a rise is above this, and No when it is below 100% less this.',
    unit: 'percent',
    default: 65,
    range: [50, 99],
    usual: [55, 85],
  }),
  ...bandParams({ minAsk: 35, maxAsk: 75 }),
  edge: edgeParam(),
  ...bracketParams({ target: 8, stop: 8, lastEntry: 85, exitAt: 95 }).shape,
  minHold: numberParam({
    group: 'Exit',
    label: 'Minimum hold',
    help: 'For this share of the window, neither the stop nor the model ends a trade.',
    unit: 'percent',
    default: 5,
    range: [0, 100],
    usual: [0, 20],
  }),
  giveUp: numberParam({
    group: 'Exit',
    label: 'Change of mind',
    help: 'Sell when the model’s chance for the side that it holds falls below this.',
    unit: 'percent',
    default: 40,
    range: [0, 99],
  }),
  horizon: numberParam({
    group: 'Model',
    label: 'Horizon',
    help: 'It predicts whether the Yes bid is higher after this share of the window. A change starts the learning afresh.',
    unit: 'percent',
    default: 5,
    range: [0.5, 50],
    usual: [1, 20],
  }),
  minSkill: numberParam({
    group: 'Model',
    label: 'Beat the base rate by',
    help: 'It trades only while its log loss on later data is this much below the base rate’s.',
    unit: 'percent',
    default: 2,
    range: [0, 99],
    usual: [1, 20],
  }),
  retrainEvery: numberParam({
    ...learning,
    label: 'Train after',
    help: 'New examples before each training. A market gives up to 300.',
    default: 1200,
    range: [300, 30_000],
    usual: [600, 10_000],
  }),
  memory: numberParam({
    ...learning,
    label: 'Examples used',
    help: 'A training takes this many of the newest, and keeps their last quarter for the score.',
    default: 6000,
    range: [600, 30_000],
    usual: [2000, 30_000],
  }),
  trees: numberParam({
    ...learning,
    label: 'Trees',
    help: 'More fit the past more closely. Each takes a second of the desk’s time.',
    default: 40,
    range: [1, 200],
    usual: [10, 120],
  }),
  depth: numberParam({
    ...learning,
    label: 'Depth',
    help: 'How many questions one tree may ask.',
    default: 3,
    range: [1, 6],
    usual: [1, 4],
  }),
})

type Params = z.infer<typeof params>

function holdEndsAt(position: Readonly<Position>, market: Context['market'], { minHold }: Params): number {
  return Math.ceil(position.openedAt + windowShare(market, minHold))
}

function enter(context: Context<Params>): Advice {
  const { params, model } = context
  if (!model?.score) return { reason: 'INTEL_NO_MODEL' }
  if (model.state !== 'proven') return { reason: 'STRAT_MODEL_UNPROVEN' }
  const { forecast } = context
  if (forecast === null) return { reason: 'INTEL_WARMING_UP' }
  const confidence = Math.max(forecast, 1 - forecast)
  if (confidence * 100 <= params.threshold) {
    return {
      reason: 'STRAT_MODEL_UNSURE',
      detail: () =>
        `It gives a rise ${Math.round(forecast * 100)}%; it needs over ${params.threshold}% or under ${Number((100 - params.threshold).toFixed(2))}%.`,
    }
  }
  return takeAskWithinBudget(context, {
    outcome: forecast > 0.5 ? 0 : 1,
    confidence,
    reason: 'STRAT_GBOOST_ENTRY',
    band: params,
    odds: params,
    targetGain: cents(params.target),
  })
}

function manage(context: Context<Params>, position: Readonly<Position>): Advice {
  const { market, params, now } = context
  const forecast = now >= holdEndsAt(position, market, params) && context.needsMet ? context.forecast : null
  if (forecast === null) return HOLDING
  const withUs = position.outcome === 0 ? forecast : 1 - forecast
  return withUs * 100 < params.giveUp ? sellOut(context, position, 'STRAT_MODEL_TURNED') : HOLDING
}

export const gboost: Strategy<Params> = {
  id: 'gboost',
  name: 'GBoost',
  description:
    'Learns from the book and from spot whether the price is about to rise, and trades only while that beats the base rate on later data.',
  needs: ['spot', 'strike'],
  budgetRule: 'total',
  tier: 'high',
  params,
  learner: (stored) => new BoostedLearner(stored),
  exitPlan: (position, market, params) =>
    joined(bracketPlan(position, market, params), { stopFrom: holdEndsAt(position, market, params) }),
  warnings(params) {
    const message = `Change of mind (${params.giveUp}%) is above Sure enough at (${params.threshold}%), so it may sell while the model still agrees.`
    const early = params.giveUp > params.threshold ? [{ key: 'giveUp', message }] : []
    return [...bandWarnings(params), ...early, ...bracketWarnings(params)]
  },
  decide: oneTradeAtATime({ entriesEndAt, enter, manage }),
}
