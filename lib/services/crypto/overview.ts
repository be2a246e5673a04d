import { readPoints, readTargets } from '@/db/queries/crypto'
import { DAY_MS } from '@/lib/core/time'
import { readDatabase } from '@/lib/services/engine'
import { type Paging, pageOf, sliceOf } from '@/lib/services/paging'
import type { CryptoPointView, CryptoView } from '@/lib/views/crypto'
import type { Page } from '@/lib/views/tower'
import { assess, ODDS_STALE_MS } from './assess'
import type { Feature } from './coinmarketcap/account'
import { staleAfterMs } from './coinmarketcap/pace'
import { readCoinMarketCapSettings } from './coinmarketcap/settings'
import { ODDS_EVERY_MS, readContext, readState } from './state'

const CLOSED_SHOWN_MS = 2 * DAY_MS

function seasonOf(index: number): string {
  return index > 75 ? 'Altcoin season' : index < 25 ? 'Bitcoin season' : 'Neither season'
}

/** Reads only what is stored, so no number of pages costs a credit. */
export async function getCryptoMonitor(now: number): Promise<CryptoView> {
  const [state, context, rows] = await readDatabase(async (db) => {
    const state = await readState(db)
    return [state, await readContext(db, process.env, now), state.enabled ? await readTargets(db) : []] as const
  })
  const { account, pace } = context
  const { spent, spentElsewhere, planLimit, resetsAt, quotes, fearGreed, altcoinSeason, breadth } = account
  const feedOf = (feature: Feature, at: number | undefined): CryptoView['prices'] => ({
    at: at ?? null,
    everyMs: pace.everyMs[feature],
    staleAfterMs: staleAfterMs(pace, feature),
    problem: account.features[feature].problem,
  })
  const spentUp = { until: resetsAt, reason: 'The month’s allowance of CoinMarketCap credits is spent.' }
  return {
    enabled: state.enabled,
    keyed: readCoinMarketCapSettings(process.env).key !== null,
    refreshing: state.enabled && state.asked > state.served,
    credits: { spent, spentElsewhere, allowance: pace.allowance, planLimit, resetsAt },
    hold: account.hold ?? (pace.left === 0 ? spentUp : null),
    odds: {
      at: state.oddsAt,
      everyMs: Math.min(ODDS_EVERY_MS, pace.everyMs.quotes ?? ODDS_EVERY_MS),
      staleAfterMs: ODDS_STALE_MS,
      problem: state.oddsProblem ?? state.searchProblem,
    },
    prices: feedOf('quotes', quotes.length > 0 ? Math.max(...quotes.map(({ at }) => at)) : undefined),
    fearGreed: {
      ...feedOf('fearGreed', fearGreed?.at),
      value: fearGreed?.value ?? null,
      label: fearGreed?.label ?? null,
    },
    altcoinSeason: {
      ...feedOf('altcoinSeason', altcoinSeason?.at),
      value: altcoinSeason?.value ?? null,
      label: altcoinSeason && seasonOf(altcoinSeason.value),
    },
    breadth: {
      ...feedOf('breadth', breadth?.at),
      value: breadth && (100 * breadth.rose) / breadth.of,
      label: breadth && `${breadth.rose} of ${breadth.of} rose in 24 h`,
    },
    targets: rows
      .filter(
        ({ followed, listing, seenAt }) => followed || (listing.status !== 'open' && now - seenAt < CLOSED_SHOWN_MS),
      )
      .map((row) => assess(row, context))
      .sort((a, b) => (b.volume ?? 0) - (a.volume ?? 0)),
  }
}

export async function listCryptoHistory(query: Paging & { market?: string }): Promise<Page<CryptoPointView>> {
  const rows = await readDatabase((db) => readPoints(db, query.market, sliceOf(query)))
  const { data, next } = pageOf(rows, query, ({ id }) => id)
  return { data: data.map(({ id: _id, slot: _slot, ...point }) => point), next }
}
