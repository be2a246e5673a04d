import type { PastCall } from '@/db/queries/macro'
import type { MacroDecision } from '@/lib/core/macro'
import { toCash, toDecimal } from '@/lib/core/money'
import { HOUR_MS } from '@/lib/core/time'
import { callEngine } from '@/lib/services/engine'
import type { MacroRisk } from '@/lib/views/macro'
import type { ModelSpendingView } from '@/lib/views/model-spending'

const LEAST_BUDGET = 0.2
const LEAST_RUNWAY_DAYS = 30
/** A swing of the score, within an hour, that counts as a turn for the worse. */
const SWING = 30

export interface Conditions {
  readonly now: number
  readonly score: number
  readonly risk: MacroRisk | null
  readonly spending: Pick<ModelSpendingView, 'runwayDays' | 'renewsAt'>
  /** At least those of the last 25 hours. */
  readonly earlier: readonly Pick<PastCall, 'at' | 'score' | 'call' | 'failure' | 'outcome'>[]
}

/** The share of the desk's daily loss limit that today's loss has left. A gain adds nothing. */
export async function readRisk(desk: string): Promise<MacroRisk> {
  const { desk: view, positions, leveraged } = await callEngine('getTower', { desk })
  if (view.archived) throw new Error(`Desk ${desk} is archived. Choose another desk for the risk budget.`)
  const limit = toCash(String((await callEngine('getConfig', { desk })).risk.dailyLoss))
  const loss = Math.max(0, -toCash(view.todayPnl))
  const stopped = view.state !== 'active'
  return {
    desk,
    name: view.name,
    simulated: view.simulated,
    limit: toDecimal(limit),
    loss: toDecimal(loss),
    left: stopped ? 0 : Math.max(0, (limit - loss) / limit),
    stopped,
    positions: positions.length + leveraged.length,
  }
}

function worsening({ now, score, earlier }: Conditions): string | null {
  const isRecent = (at: number | undefined): boolean => at !== undefined && now - at <= HOUR_MS
  if (earlier.some(({ call, outcome }) => call.endsWith('_bias') && isRecent(outcome.invalidated?.at)))
    return 'a bias was invalidated within the hour'
  const hasSwung = earlier.some(
    (then) =>
      isRecent(then.at) &&
      then.failure === null &&
      (then.call === 'short_bias' ? score - then.score : then.score - score) >= SWING,
  )
  return hasSwung ? `the score has turned by ${SWING} or more within the hour` : null
}

/** What overrides the market's call, if anything. Its words go into alerts, so they name no desk and no amount. */
export function gate(conditions: Conditions): { decision: MacroDecision; reason: string } | null {
  const { now, risk, spending } = conditions
  const lowBudget = risk && risk.left < LEAST_BUDGET ? 'under 20% of the risk budget is left' : null
  const worse = risk && risk.positions > 0 ? (lowBudget ?? worsening(conditions)) : null
  if (worse) return { decision: 'reduce_risk', reason: `Positions are open, and ${worse}.` }
  // The budget is monthly, so late in any month it has under 30 days left. That matters only if it will not last.
  const daysNeeded = Math.min(LEAST_RUNWAY_DAYS, (spending.renewsAt - now) / (24 * HOUR_MS))
  if (spending.runwayDays !== null && spending.runwayDays < daysNeeded)
    return {
      decision: 'reduce_risk',
      reason: `The model’s budget has under ${LEAST_RUNWAY_DAYS} days of runway, and will run out before it renews.`,
    }
  return lowBudget ? { decision: 'no_trade', reason: 'Under 20% of the risk budget is left.' } : null
}
