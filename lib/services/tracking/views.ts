import { selectTrades, type TradeFilter } from '@/db/queries/tracked-trades'
import { averagePrice, toDecimal } from '@/lib/core/money'
import { DAY_MS } from '@/lib/core/time'
import type { FollowedWallet, TrackedTrade } from '@/lib/core/tracking'
import { readDatabase } from '@/lib/services/engine'
import { pageOf } from '@/lib/services/paging'
import type { Page } from '@/lib/views/tower'
import type { FollowedWalletView, LargeWatchView, TrackedTradeView, TrackingView } from '@/lib/views/tracking'
import { type LargeWatch, readGaps, readPolynodeMark } from './marks'
import { readTrackingSettings } from './settings'
import { readWatched } from './watched'

const GAPS_SHOWN_MS = DAY_MS
const NO_POLYNODE = { state: 'off', plan: null, problem: null, heardAt: null, retryAt: null } as const

export function viewOfWallet({
  address,
  label,
  alerts,
  followedAt,
  polledAt,
  problem,
}: FollowedWallet): FollowedWalletView {
  return { address, label, alerts, followedAt, polledAt, problem }
}

export function viewOfLarge({ minCash, alerts, followedAt, polledAt, problem }: LargeWatch): LargeWatchView {
  return { minCash: toDecimal(minCash), alerts, followedAt, polledAt, problem }
}

function viewOfTrade(trade: TrackedTrade): TrackedTradeView {
  const { id, at, wallet, tx, market, assetId, slug, question, outcome, side, status, source, history } = trade
  return {
    ...{ id, at, wallet, transaction: tx, market, assetId, slug, question, outcome, side, status, source, history },
    price: toDecimal(averagePrice(trade.cash, trade.shares)),
    shares: toDecimal(trade.shares),
    cash: toDecimal(trade.cash),
    heldBefore: trade.heldBefore === null ? null : toDecimal(trade.heldBefore),
  }
}

export function getTracking(now = Date.now()): Promise<TrackingView> {
  const { polynode } = readTrackingSettings(process.env)
  return readDatabase(async (db) => {
    const { wallets, large } = await readWatched(db)
    return {
      wallets: wallets.map(viewOfWallet),
      large: large && viewOfLarge(large),
      polynode: polynode ? { ...(await readPolynodeMark(db)), plan: polynode.plan } : NO_POLYNODE,
      gaps: (await readGaps(db)).filter(({ to }) => to > now - GAPS_SHOWN_MS),
    }
  })
}

export async function listTrackedTrades(filter: TradeFilter): Promise<Page<TrackedTradeView>> {
  const rows = await readDatabase((db) => selectTrades(db, { ...filter, limit: filter.limit + 1 }))
  const { data, next } = pageOf(rows, filter, ({ at, seq }) => `${at}-${seq}`)
  return { data: data.map(viewOfTrade), next }
}
