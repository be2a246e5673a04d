import { totalOf } from '@/lib/core/numbers'
import { MINUTE_MS } from '@/lib/core/time'
import { type Account, eachFeature, FEATURES, type Feature, monthsAfter, withFeature } from './account'
import type { CoinMarketCapSettings } from './settings'

/** The smaller of the two figures that are reported for the free plan. */
const ASSUMED_LIMIT = 10_000
/** The rest is for a call that costs more than the last did, and for others' use between two looks at the plan. */
const USABLE = 0.95
/** Refresh must leave the rest of the month this much of its even share. */
const KEPT_FROM_REFRESH = 0.99
const KEYLESS_GAP_MS = 5000

/** `usual` sets how the credits are shared out. Nothing is asked for more often than `least`, as it would not be new. */
const INTERVALS: Readonly<Record<Feature, { usual: number; least: number }>> = {
  plan: { usual: 60 * MINUTE_MS, least: 60 * MINUTE_MS },
  quotes: { usual: 5 * MINUTE_MS, least: MINUTE_MS },
  fearGreed: { usual: 15 * MINUTE_MS, least: 15 * MINUTE_MS },
  altcoinSeason: { usual: 15 * MINUTE_MS, least: 15 * MINUTE_MS },
  breadth: { usual: 15 * MINUTE_MS, least: 15 * MINUTE_MS },
}

export interface Pace {
  /** What this tower may spend in the whole month. */
  readonly allowance: number
  readonly left: number
  /** Null for what is off, or cannot be paid for. */
  readonly everyMs: Readonly<Record<Feature, number | null>>
  readonly mayRefresh: boolean
}

/** Spreads what is left over what is left of the month, but never runs faster than an even month would. */
export function paceOf(account: Account, { key, monthlyCredits }: CoinMarketCapSettings, now: number): Pace {
  const { features, resetsAt, spent, planLimit } = account
  const limit = planLimit ?? monthlyCredits ?? ASSUMED_LIMIT
  const allowance = Math.max(0, Math.min(monthlyCredits ?? limit, Math.floor(limit * USABLE) - account.spentElsewhere))
  const left = Math.max(0, allowance - spent)
  const isOn = (feature: Feature): boolean => !features[feature].off && (feature !== 'plan' || key !== null)
  const usualRate = totalOf(FEATURES.filter(isOn), (each) => features[each].cost / INTERVALS[each].usual)
  const month = resetsAt - monthsAfter(resetsAt, -1)
  const rest = resetsAt - now
  // Others are expected to go on as they have. At most half is set aside, since one early burst would claim it all.
  const forOthers = Math.min(left / 2, (account.spentElsewhere * rest) / Math.max(1, month - rest))
  const stretch = usualRate * Math.max(month / allowance, rest / (left - forOthers))
  const everyMs = eachFeature((feature) => {
    const { usual, least } = INTERVALS[feature]
    if (!isOn(feature) || features[feature].cost > left) return null
    return feature === 'plan' ? usual : Math.ceil(Math.max(key ? least : usual, usual * stretch))
  })
  const evenShare = (allowance * rest) / month
  return { allowance, left, everyMs, mayRefresh: left - forOthers > evenShare * KEPT_FROM_REFRESH }
}

/** What may be asked for now, if anything. `refresh` brings prices forward while the month is not overspent. */
export function dueFeature(
  account: Account,
  settings: CoinMarketCapSettings,
  now: number,
  refresh: boolean,
): Feature | null {
  // A clock that was set back must not stop everything until it has caught up.
  const since = (t: number | null): number => (t === null ? Number.POSITIVE_INFINITY : Math.abs(now - t))
  if (account.hold || (!settings.key && since(account.calledAt) < KEYLESS_GAP_MS)) return null
  const { everyMs, mayRefresh } = paceOf(account, settings, now)
  const isDue = (feature: Feature): boolean => {
    const wait = feature === 'quotes' && refresh && mayRefresh ? INTERVALS.quotes.least : everyMs[feature]
    return everyMs[feature] !== null && wait !== null && since(account.features[feature].askedAt) >= wait
  }
  return FEATURES.find(isDue) ?? null
}

/** Counts a call that is about to be sent, so that a crash cannot lose it. */
export function withCallBooked(account: Account, feature: Feature, now: number): Account {
  const spent = account.spent + account.features[feature].cost
  return withFeature({ ...account, spent, calledAt: now }, feature, { askedAt: now })
}

/** Two missed turns make a figure stale. A price is never trusted for over two hours, however slow the pace. */
export function staleAfterMs({ everyMs }: Pace, feature: Feature): number {
  const patience = 2 * (everyMs[feature] ?? INTERVALS[feature].usual) + 5 * MINUTE_MS
  return Math.min(patience, (feature === 'quotes' ? 2 : 24) * 60 * MINUTE_MS)
}
