import {
  type ModelCall,
  readCostSince,
  readFirstPaidAt,
  readLastCalls,
  readPurposeTotals,
} from '@/db/queries/model-calls'
import { toDecimal } from '@/lib/core/money'
import { clamp } from '@/lib/core/numbers'
import { DAY_MS } from '@/lib/core/time'
import { readDatabase } from '@/lib/services/engine'
import type { ModelSpendingView } from '@/lib/views/model-spending'
import { monthStart } from './budget'
import { LONGEST_CALL_MS } from './exchange'
import { readModelSettings } from './settings'

const RECENT_DAYS = 7
const CALLS_SHOWN = 10

function describeCall(call: ModelCall, now: number): ModelSpendingView['lastCalls'][number] {
  const view = { ...call, cost: toDecimal(call.cost) }
  const lost = call.state === 'waiting' && now - call.at > LONGEST_CALL_MS
  return lost ? { ...view, state: 'failed', failure: 'The tower stopped before it had stored the result.' } : view
}

/** This calendar month's, in UTC. */
export async function getModelSpending(now = Date.now()): Promise<ModelSpendingView> {
  const { model, missing, budget } = readModelSettings(process.env)
  const { purposes, recent, firstAt, calls } = await readDatabase(async (db) => ({
    purposes: await readPurposeTotals(db, monthStart(now)),
    recent: await readCostSince(db, now - RECENT_DAYS * DAY_MS),
    firstAt: await readFirstPaidAt(db),
    calls: await readLastCalls(db, CALLS_SHOWN),
  }))
  const spent = purposes.reduce((total, { cost }) => total + cost, 0)
  const left = Math.max(0, budget - spent)
  // The first hours count as a whole day, or one call would look like a torrent.
  const perDay = recent / clamp((now - (firstAt ?? now)) / DAY_MS, 1, RECENT_DAYS)
  return {
    model: model && {
      provider: model.provider,
      name: model.name,
      inputPrice: toDecimal(model.prices.input),
      outputPrice: toDecimal(model.prices.output),
    },
    missing,
    budget: toDecimal(budget),
    spent: toDecimal(spent),
    left: toDecimal(left),
    renewsAt: monthStart(now, 1),
    perDay: toDecimal(Math.ceil(perDay)),
    // A free model cannot run out, whatever another cost before it.
    runwayDays: recent > 0 && model?.provider === 'anthropic' ? Math.floor((left / perDay) * 10) / 10 : null,
    purposes: purposes.map((total) => ({ ...total, cost: toDecimal(total.cost) })),
    lastCalls: calls.map((call) => describeCall(call, now)),
  }
}
