import {
  deleteHoldings,
  saveHoldings,
  selectHoldings,
  selectUnknownMarkets,
  updateFollowed,
} from '@/db/queries/followed-wallets'
import type { Address } from '@/lib/core/access'
import { DAY_MS } from '@/lib/core/time'
import type { FollowedWallet } from '@/lib/core/tracking'
import { readDatabase } from '@/lib/services/engine'
import type { DataApi } from './data-api'
import { Holdings, POSITIONS_LAG_MS } from './holdings'
import { changeTracking } from './watched'

/** Finds shares that came or went by transfer, which no activity shows. */
const ALL_EVERY_MS = 15 * 60_000
/** Polymarket's limit for one request. */
const MOST_MARKETS = 20
/** For a wallet with too many positions to read at once, whose holdings nothing else clears away. */
const FORGET_AFTER_MS = 30 * DAY_MS

/** Reads each wallet's positions in full now and then, and in between those of markets that have come into doubt. */
export class PositionReader {
  /** When a wallet proved to have too many. */
  private readonly tooManyAt = new Map<Address, number>()

  constructor(
    private readonly api: DataApi,
    private readonly clock: () => number,
  ) {}

  /** Only just after its activity was read, so that the markets that have moved are known. */
  async refresh(wallet: FollowedWallet): Promise<void> {
    const { address, positionsAt, upsetAt } = wallet
    const now = this.clock()
    if ((upsetAt ?? 0) >= now - POSITIONS_LAG_MS) return
    if (now - Math.max(positionsAt ?? 0, this.tooManyAt.get(address) ?? 0) >= ALL_EVERY_MS) return this.read(wallet)
    const markets = await readDatabase((db) => selectUnknownMarkets(db, address, now - POSITIONS_LAG_MS, MOST_MARKETS))
    if (markets.length > 0) await this.read(wallet, markets)
  }

  private async read({ address, followedAt }: FollowedWallet, markets?: readonly string[]): Promise<void> {
    const positions = await this.api.positionsOf(address, markets)
    const readAt = this.clock()
    if (!positions) this.tooManyAt.set(address, readAt)
    await changeTracking(async (db, { wallets }) => {
      if (!wallets.some((wallet) => wallet.address === address && wallet.followedAt === followedAt)) return
      const isAll = markets === undefined
      if (isAll) await deleteHoldings(db, address, readAt - (positions ? POSITIONS_LAG_MS : FORGET_AFTER_MS))
      if (isAll) await updateFollowed(db, address, { positionsAt: positions && readAt })
      if (!positions) return
      const holdings = new Holdings(await selectHoldings(db, address, markets), null)
      holdings.restart(markets ?? positions.keys(), positions, readAt)
      await saveHoldings(db, address, holdings.changed)
    })
  }
}
