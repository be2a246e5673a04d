import type { Address } from '@/lib/core/access'
import type { UnlistedEvent, WalletEvent } from '@/lib/core/events'
import type { Intent } from '@/lib/core/intent'
import type { Order } from '@/lib/core/order'
import { isAt } from '@/lib/core/place'
import { walletsIn } from '@/lib/core/wallet-list'
import { inTime } from '@/lib/core/words'
import type { CommandResult } from '@/lib/engine/commands'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { digestOf } from '@/lib/engine/pairs/fingerprint'
import type { Driver } from '@/lib/engine/strategies/dispatcher'
import type { StrategyRunner } from '@/lib/engine/strategies/runner'
import type { Status } from '@/lib/engine/strategies/seat'
import type { Requester } from '@/lib/engine/trading/place'
import { copy } from '@/lib/strategies/copy'
import { Buyer } from './buyer'
import { Heard, type HeardMemory, type HeardTrade, MEMORY_MS } from './heard'
import { Intake } from './intake'
import { hasStake, type Lot } from './lot'
import { Lots } from './lots'
import { CopyOrders, saying, textOf } from './orders'
import { Seller } from './seller'

const TIDY_MS = 1000
/** How long the card tells of the last trade. */
const NEWS_MS = 600_000
/** A stamp further ahead means a wrong clock or unit, and says nothing of a purchase's age. A sale needs no age. */
const LARGEST_LEAD_MS = 60_000

/** A chosen wallet's last trade in a market. */
interface Visit {
  readonly tradedAt: number
  /** The desk has had the market since then, so it is not asked for again. */
  wasListed: boolean
}

export interface CopyMemory {
  readonly heard: HeardMemory
  readonly lots: readonly Lot[]
  readonly waiting: readonly HeardTrade[]
  readonly visits: readonly (readonly [string, Visit])[]
}

/** Runs the `copy` strategy. */
export class Copier implements Driver {
  /** By slug. The host keeps these markets on the desk. */
  readonly visits: Map<string, Visit>
  /** Of chosen wallets' trades, since the desk was started. */
  hasHeard = false
  private readonly heard: Heard
  private readonly lots: Lots
  private readonly orders: CopyOrders
  private readonly intake: Intake
  private readonly buyer: Buyer
  private readonly seller: Seller
  private chosen: { readonly stored: unknown; readonly wallets: readonly Address[] } = { stored: '', wallets: [] }
  private saleDelay: Status | null = null
  private seenMarkets: readonly TrackedMarket[] = []
  private isBusy = true
  private tidiedAt = 0

  /** Null on a desk that was built without the strategy. */
  static on(floor: Floor, runners: readonly StrategyRunner[], memory: CopyMemory | undefined): Copier | null {
    const runner = runners.find(({ strategy }) => strategy === copy)
    return runner ? new Copier(floor, runner, memory) : null
  }

  private constructor(
    private readonly floor: Floor,
    private readonly runner: StrategyRunner,
    memory: CopyMemory | undefined,
  ) {
    const lots = new Lots(floor, memory?.lots)
    const orders = new CopyOrders(floor, runner)
    this.visits = new Map(structuredClone(memory?.visits))
    this.heard = new Heard(memory?.heard)
    this.lots = lots
    this.orders = orders
    this.intake = new Intake(floor, lots, orders, (trade) => this.isCopied(trade), [...(memory?.waiting ?? [])])
    this.buyer = new Buyer(floor, lots, orders)
    this.seller = new Seller(floor, lots, orders)
    runner.dispatcher.driver = this
  }

  get memory(): CopyMemory {
    return { heard: this.heard.memory, lots: this.lots.all, waiting: this.intake.waiting, visits: [...this.visits] }
  }

  /** Those whose trades it needs: the ones that it copies, and the ones whose copies it holds. */
  get wallets(): Address[] {
    const held = this.lots.all.filter(hasStake).map(({ wallet }) => wallet)
    return [...new Set([...this.copied.filter((wallet) => !this.isOwn(wallet)), ...held])]
  }

  /** For each holding: from when its wallet's sales concern it. */
  get held(): { wallet: Address; since: number }[] {
    return this.lots.all.filter(({ shares }) => shares > 0).map(({ wallet, since }) => ({ wallet, since }))
  }

  /** The slugs of the markets that a fresh trade was made in, and that the desk has yet to get. */
  get missing(): string[] {
    return [...this.visits].flatMap(([slug, visit]) => (!visit.wasListed && this.intake.isFresh(visit) ? slug : []))
  }

  get status(): Status | null {
    const { saleDelay, floor } = this
    if (saleDelay) return saying(saleDelay.reason, `A sale is due. ${textOf(saleDelay)}`)
    if (this.runner.entryBlock) return null
    if (this.copied.length === 0) return { reason: 'STRAT_COPY_NO_WALLET' }
    const delay = this.lots.all.map((lot) => this.buyer.delayOf(lot)).find(Boolean)
    if (delay) return saying(delay.reason, `A purchase is due. ${textOf(delay)}`)
    if (this.intake.waiting.length > 0) return { reason: 'STRAT_COPY_FINDING' }
    const { latest } = this.orders
    if (!latest || floor.now - latest.at > NEWS_MS) return { reason: 'STRAT_COPY_WAITING' }
    return saying(latest.status.reason, `${textOf(latest.status)} (${inTime(floor.now - latest.at)} ago)`)
  }

  /** A purchase in this market is waiting to go out, or to be approved. */
  isAwaiting(market: string): boolean {
    const isDue = (lot: Lot) => lot.market === market && lot.wants.some(({ isSmall }) => !isSmall)
    return this.lots.all.some(isDue) || this.runner.dispatcher.proposals.some(({ legs }) => legs[0]?.market === market)
  }

  carry(legs: readonly Intent[], requester: Requester): CommandResult {
    return this.orders.carry(legs, requester)
  }

  isExit({ side }: Readonly<Order>): boolean {
    return side === 'sell'
  }

  hear(event: WalletEvent | UnlistedEvent): void {
    if (event.type === 'unlisted') this.giveUp(event)
    else if (this.isCopied(event) || this.wallets.includes(event.wallet)) this.hearTrade(event)
    else return
    this.floor.journal.askForCheckpoint()
    this.isBusy = true
    this.tend()
  }

  orderChanged(order: Readonly<Order>): void {
    if (order.strategy !== copy.id) return
    this.lots.level(order, order)
    this.isBusy = true
    const { endReason, filled } = order
    const isOver = !this.floor.orders.find(order.id)
    if (isOver && endReason && filled === 0)
      this.orders.tell(saying(endReason, `Its last order got nothing. ${textOf({ reason: endReason })}`))
  }

  /** Call whenever a market or the time has moved. It costs next to nothing while no trade is being copied. */
  tend(): void {
    const { lots, intake } = this
    if (this.floor.now - this.tidiedAt >= TIDY_MS) this.tidy()
    if (this.floor.data.markets !== this.seenMarkets) this.noteListings()
    if (!this.isBusy) return
    intake.tend()
    this.saleDelay = null
    const owing = lots.all.filter(({ owed }) => owed > 0)
    for (const lot of owing)
      if (owing.find((first) => isAt(first, lot)) === lot) this.saleDelay = this.seller.tend(lot) ?? this.saleDelay
    let isBuying = false
    for (const lot of lots.all) {
      if (lot.wants.length === 0 && !this.buyer.delayOf(lot)) continue
      this.buyer.tend(lot, this.isCopied(lot))
      isBuying = true
    }
    this.isBusy = isBuying || owing.length > 0 || intake.waiting.length > 0
  }

  private get copied(): readonly Address[] {
    const { enabled, params } = this.runner
    if (params.wallets !== this.chosen.stored)
      this.chosen = { stored: params.wallets, wallets: walletsIn(params.wallets) }
    return enabled ? this.chosen.wallets : []
  }

  private isCopied({ wallet }: { readonly wallet: Address }): boolean {
    return this.copied.includes(wallet)
  }

  /** Its copies would come back as trades to copy. */
  private isOwn(wallet: Address): boolean {
    const accounts = this.floor.real?.all ?? []
    return accounts.some(({ account }) => wallet === account.funder.toLowerCase() || wallet === account.signer)
  }

  private hearTrade({ t, type, id, ...fields }: WalletEvent): void {
    const { heard, intake, orders } = this
    const trade = { ...fields, key: digestOf([fields.wallet, id]), tradedAt: Math.min(fields.tradedAt, t) }
    const { status } = trade
    const standing = heard.standingOf(trade)
    const fault = this.faultOf(fields)
    this.hasHeard = true
    if (trade.shares === 0) return
    if (fault) {
      if (standing === 'new') intake.skip(trade, fault)
      heard.note(trade, 'final')
    } else if (status === 'dropped') {
      if (standing !== 'final') heard.note(trade, standing !== 'pending' || intake.drop(trade) ? 'undone' : 'final')
    } else if (status === 'pending' && standing !== 'new') return
    else if (status === 'pending' && orders.params.actOn === 'confirmed') {
      this.visit(trade)
      orders.tell({ reason: 'STRAT_COPY_PENDING' })
    } else {
      const news = heard.newsIn(trade)
      if (standing === 'pending') intake.confirm(trade)
      if (news || standing === 'pending') heard.note(trade, status === 'pending' ? 'pending' : 'final')
      if (!news) return
      this.visit(news)
      intake.take(news)
    }
  }

  private faultOf({ wallet, side, tradedAt }: Pick<WalletEvent, 'wallet' | 'side' | 'tradedAt'>): Status | null {
    if (this.isOwn(wallet)) return { reason: 'STRAT_COPY_OWN' }
    return side === 'buy' && tradedAt > this.floor.now + LARGEST_LEAD_MS ? { reason: 'STRAT_COPY_BAD_TIME' } : null
  }

  /** Even a pending trade or a sale brings its market: for a head start, and for backtests with other settings. */
  private visit(trade: HeardTrade): void {
    const { intake, visits } = this
    const market = intake.marketOf(trade)
    const { slug } = market ?? trade
    const tradedAt = Math.max(trade.tradedAt, visits.get(slug)?.tradedAt ?? 0)
    if (this.isCopied(trade) && intake.isFresh(trade)) visits.set(slug, { tradedAt, wasListed: market !== undefined })
  }

  private giveUp({ slug, detail }: UnlistedEvent): void {
    this.visits.delete(slug)
    this.intake.tend()
    for (const trade of this.intake.pull((waiting) => waiting.slug === slug))
      this.intake.skip(trade, saying('STRAT_COPY_NO_MARKET', detail))
  }

  private noteListings(): void {
    this.seenMarkets = this.floor.data.markets
    for (const { market } of this.seenMarkets) {
      const visit = this.visits.get(market.slug)
      if (visit) visit.wasListed = true
    }
  }

  private tidy(): void {
    const { now } = this.floor
    this.tidiedAt = now
    this.lots.tidy()
    this.heard.forgetAllBut(this.wallets, now)
    for (const [slug, { tradedAt }] of this.visits)
      if (now - tradedAt > MEMORY_MS || this.copied.length === 0) this.visits.delete(slug)
  }
}
