import { KNOWN_COINS } from '@/lib/core/crypto-target'
import { backOff, DAY_MS, MINUTE_MS } from '@/lib/core/time'
import { type Account, type FeatureState, withFeature } from './account'
import type { Answer, Call } from './call'
import { readAltcoinSeason, readBreadth, readFearGreed, readPlan, readQuotes } from './replies'

const LONGEST_BACK_OFF_MS = 30 * MINUTE_MS
const KEY_RETRY_MS = 60 * MINUTE_MS

const KEY_REFUSALS: Readonly<Record<number, string>> = {
  1001: 'CoinMarketCap does not know the key. Check COINMARKETCAP_API_KEY.',
  1002: 'CoinMarketCap wants a key. Set COINMARKETCAP_API_KEY.',
  1003: 'The CoinMarketCap plan has not been paid for and activated.',
  1004: 'The CoinMarketCap plan has expired.',
  1007: 'CoinMarketCap has disabled the key.',
}

const NOT_INCLUDED: Readonly<Record<number, string>> = {
  1005: 'CoinMarketCap serves this only with a key.',
  1006: 'The CoinMarketCap plan does not include this.',
}

export interface Booked extends Call {
  /** The feature as it was before the call was booked. */
  readonly before: FeatureState
}

function holdFor(account: Account, answer: Answer, now: number): Account['hold'] {
  const { status, code, credits, failure, retryAfterMs } = answer
  const refusal = KEY_REFUSALS[code ?? 0]
  if (refusal) return { until: now + KEY_RETRY_MS, reason: refusal }
  if (code === 1009)
    return { until: now - (now % DAY_MS) + DAY_MS, reason: 'CoinMarketCap says that the day’s credits are spent.' }
  if (code === 1010)
    return { until: account.resetsAt, reason: 'CoinMarketCap says that the month’s credits are spent.' }
  const until = now + Math.max(retryAfterMs, backOff(MINUTE_MS, LONGEST_BACK_OFF_MS, account.strikes))
  if (status === 429 || [1008, 1011, 1022].includes(code ?? 0))
    return { until, reason: 'CoinMarketCap asks for fewer requests.' }
  return failure && credits === 0 ? { until, reason: failure } : null
}

/** Null if the reply holds nothing to use. A coin that it leaves out keeps its last quote, which goes stale. */
function withData(account: Account, { feature, ids }: Call, data: unknown, now: number): Account | null {
  if (feature === 'plan') {
    const plan = readPlan(data)
    if (!plan) return null
    const isNear = plan.resetsAt !== null && plan.resetsAt > now && plan.resetsAt < now + 32 * DAY_MS
    const resetsAt = (isNear && plan.resetsAt) || account.resetsAt
    return { ...account, resetsAt, planLimit: plan.limit, spentElsewhere: Math.max(0, plan.used - account.spent) }
  }
  if (feature === 'quotes') {
    const fresh = readQuotes(data, now)
    const all = [...(fresh ?? []), ...account.quotes]
    return fresh && { ...account, quotes: ids.flatMap((id) => all.find((quote) => quote.id === id) ?? []) }
  }
  const read = { fearGreed: readFearGreed, altcoinSeason: readAltcoinSeason, breadth: readBreadth }[feature](data)
  return read && { ...account, [feature]: { ...read, at: now } }
}

/** Puts the real cost in place of the booked one, and takes in the reply or acts on the refusal. */
export function withAnswer(booked: Account, call: Booked, answer: Answer, now: number): Account {
  const { feature, before, ids } = call
  const { status, code, credits } = answer
  const account = { ...booked, spent: Math.max(0, booked.spent - before.cost + (credits ?? before.cost)) }
  // A call that cost nothing keeps its turn.
  const turn = credits === 0 ? { askedAt: before.askedAt } : {}

  const hold = holdFor(account, answer, now)
  if (hold) return withFeature({ ...account, hold, strikes: account.strikes + 1 }, feature, turn)
  const excluded = NOT_INCLUDED[code ?? 0]
  if (excluded) return withFeature(account, feature, { ...turn, off: true, problem: excluded })

  const own = ids.filter((id) => !KNOWN_COINS.some((coin) => coin.id === id))
  // One wrong id must not cost every other coin its price.
  if (status === 400 && own.length > 0)
    return withFeature({ ...account, refusedIds: [...account.refusedIds, ...own] }, feature, turn)
  if (status !== 200 || code !== 0) {
    const problem =
      answer.failure ??
      (status === 200 && code === null
        ? 'CoinMarketCap’s reply cannot be read.'
        : `CoinMarketCap refused the request (${code ? `error ${code}` : `HTTP ${status}`}).`)
    return withFeature(account, feature, { problem })
  }
  const filled = withData(account, call, answer.data, now)
  const cost = Math.max(credits ?? before.cost, feature === 'plan' ? 0 : 1)
  return withFeature({ ...(filled ?? account), strikes: 0 }, feature, {
    cost,
    problem: filled ? null : 'CoinMarketCap sent no data.',
  })
}
