import { isOpen } from '@/lib/core/market'
import type { Order } from '@/lib/core/order'
import { isAt } from '@/lib/core/place'
import { reasonText } from '@/lib/core/reasons'
import {
  type Holding,
  isInScope,
  standingOf,
  type WindDown,
  type WindDownEnding,
  type WindDownTerms,
} from '@/lib/core/wind-down'
import { counted, inTime } from '@/lib/core/words'
import type { Floor } from '@/lib/engine/floor'
import { floorFor, type Seller } from './bids'
import { Holdings } from './holdings'
import { closeLoan } from './loans'
import { isWindDownOrder, Sales } from './sales'

/** How long a step holds up the next. What it began carries on beside that. */
const ORDERS_PATIENCE_MS = 15_000
const LEVERAGE_PATIENCE_MS = { graceful: 60_000, emergency: 15_000 }
/** It gives up on bids that are too low once it has sold nothing for this long. */
const BIDS_PATIENCE_MS = 30_000
/** For the venue's word on its last orders and trades. */
const STOP_PATIENCE_MS = 120_000
const MOST_LOG_LINES = 50

/** Takes one wind-down through its steps. All that it knows is in `state` and in the desk. */
export class Run {
  readonly holdings: Holdings
  private readonly floor: Floor
  private saved = ''

  constructor(
    private readonly seller: Seller,
    readonly state: WindDown,
    /** Stops its scope's entries for good, as its countdown ends. */
    private readonly onBegin: (run: Run) => void,
  ) {
    this.floor = seller.floor
    this.holdings = new Holdings(seller.floor, state)
  }

  get isPaused(): boolean {
    return this.floor.risk.memory.state === 'halted' && this.state.step !== 'stopping'
  }

  /** Of the time for limit orders. */
  get msLeft(): number {
    const { terms, clock, step } = this.state
    if (terms.mode === 'emergency') return 0
    return terms.deadlineSeconds * 1000 - (step === 'positions' ? clock.worked - clock.stepFrom : 0)
  }

  note(text: string): void {
    const { log } = this.state
    log.push({ t: this.floor.now, text })
    if (log.length > MOST_LOG_LINES) log.splice(1, 1)
  }

  tend(): void {
    const { state, holdings } = this
    this.keepTime()
    holdings.adopt()
    this.setFloors()
    if (this.isPaused) this.keepLoans()
    else this.work()
    holdings.count()
    for (const holding of state.holdings) if (holding.left === 0) holding.status = null
    this.save()
  }

  escalate(floorPercent: number, actor: string): void {
    const { state, floor } = this
    const terms: WindDownTerms = { ...state.terms, mode: 'emergency', floorPercent }
    Object.assign(state, { terms, exitsRun: false, startsAt: Math.min(state.startsAt, floor.now) })
    state.clock.lastSale = state.clock.worked
    for (const holding of this.open)
      Object.assign(holding, { floor: this.floorOf(holding) ?? holding.floor, tries: 0, retryAt: 0 })
    this.keepLoans()
    this.note(`${actor} made it an emergency, with floors ${floorPercent}% below the bids.`)
  }

  /** It has ended once the venue has answered for its last orders. */
  stop(ending: WindDownEnding, text: string): void {
    const { state, floor } = this
    Object.assign(state, { ending, step: 'stopping' })
    state.clock.stepFrom = state.clock.worked
    if (ending === 'called-off') state.holdings = []
    for (const holding of this.open)
      if (ending === 'stopped' && standingOf(holding) !== 'kept') Object.assign(holding, { status: 'EXEC_STOPPED' })
    floor.orders.cancelWhere((order) => this.owns(order), 'GOV_WIND_DOWN')
    this.keepLoans()
    this.note(text)
  }

  /** With no wait for the venue. */
  end(): void {
    this.holdings.count()
    this.state.endedAt = this.floor.now
    this.save()
  }

  /** Keeps the venue's words on an order that came to nothing. */
  orderEnded(order: Readonly<Order>): void {
    if (!this.owns(order) || order.filled > 0 || order.cancelRequested || !order.endReason) return
    const holding = this.open.find(
      (one) => one.kind === 'position' && one.strategy === order.strategy && isAt(one, order),
    )
    if (holding) holding.detail = `${reasonText(order.endReason)} ${order.detail ?? ''}`.trim()
  }

  private get open(): Holding[] {
    return this.state.holdings.filter(({ left }) => left > 0)
  }

  private owns(order: Readonly<Order>): boolean {
    return isWindDownOrder(order) && isInScope(this.state.terms, order)
  }

  private keepTime(): void {
    const { state } = this
    const { now, data } = this.floor
    const passed = now - state.clock.at
    state.clock.at = now
    const books = this.open.flatMap(({ market }) => data.find(market) ?? []).filter(({ market }) => isOpen(market, now))
    const isBlind = books.length > 0 && !books.some(({ bookKnown }) => bookKnown)
    if (this.isPaused && state.step === 'countdown') state.startsAt += passed
    const isStill = this.isPaused || (isBlind && state.step !== 'stopping')
    // Beats grow rare in a long silence, so the stretch that ends one may be minutes long.
    if (!isStill && !state.clock.isStill) state.clock.worked += passed
    state.clock.isStill = isStill
  }

  /** A floor is set once, so that it does not follow the price down. */
  private setFloors(): void {
    for (const holding of this.open) holding.floor ??= this.floorOf(holding)
  }

  private floorOf({ market, outcome }: Holding): Holding['floor'] {
    const tracked = this.floor.data.find(market)
    const isTraded = tracked && isOpen(tracked.market, this.floor.now)
    return isTraded ? floorFor(this.seller, this.state.terms, tracked, outcome) : null
  }

  private keepLoans(): void {
    for (const { kind, id } of this.open) if (kind === 'leverage') this.floor.leverage.lender?.keep(id, this.floor.now)
  }

  private work(): void {
    const { state, floor } = this
    if (state.step === 'countdown' && floor.now >= state.startsAt) this.begin()
    if (state.step === 'orders') this.awaitCancels()
    if (state.step === 'leverage' || state.step === 'positions') this.closeLoans()
    if (state.step === 'positions') this.sell()
    if (state.step === 'stopping') this.awaitLastWord()
  }

  private enter(step: WindDown['step'], text: string | null): void {
    const { state } = this
    state.step = step
    state.clock.stepFrom = state.clock.worked
    if (text) this.note(text)
  }

  private get msInStep(): number {
    return this.state.clock.worked - this.state.clock.stepFrom
  }

  private begin(): void {
    const { state } = this
    const { orders, leverage, now } = this.floor
    const open = orders.open.filter((order) => isInScope(state.terms, order))
    state.ordersCancelled = open.length
    for (const { id } of open) orders.cancel(id, 'GOV_WIND_DOWN')
    for (const loan of leverage.positions)
      if (loan.provider === 'paper' && loan.status === 'pending' && isInScope(state.terms, loan))
        leverage.lender?.cancel(loan.id, reasonText('GOV_WIND_DOWN'), now)
    this.onBegin(this)
    this.enter('orders', open.length > 0 ? `Cancelling ${counted(open.length, 'order')}.` : 'No order was open.')
  }

  private awaitCancels(): void {
    const { terms } = this.state
    const unanswered = this.floor.orders.open.filter((order) => order.cancelRequested && isInScope(terms, order)).length
    if (unanswered > 0 && this.msInStep < ORDERS_PATIENCE_MS) return
    if (unanswered > 0) this.note(`The venue has not confirmed ${counted(unanswered, 'cancel')}. It goes on meanwhile.`)
    const loans = this.open.filter(({ kind }) => kind === 'leverage').length
    this.enter('leverage', loans > 0 ? `Closing ${counted(loans, 'leveraged position')}.` : null)
  }

  private closeLoans(): void {
    const { state } = this
    const loans = this.open.filter(({ kind }) => kind === 'leverage')
    for (const holding of loans) holding.status = closeLoan(this.seller, state, holding)
    if (state.step !== 'leverage') return
    // One that finds no bid is no reason to keep the positions waiting.
    const pending = loans.filter((holding) => this.isAwaited(holding, true)).length
    if (pending > 0 && this.msInStep < LEVERAGE_PATIENCE_MS[state.terms.mode]) return
    if (pending > 0) this.note(`Still open: ${counted(pending, 'leveraged position')}. It goes on meanwhile.`)
    const count = this.open.length - loans.length
    const how =
      state.terms.mode === 'graceful' ? `with limit orders, for up to ${inTime(this.msLeft)}` : 'into the bids'
    this.enter('positions', count > 0 ? `Selling ${counted(count, 'position')} ${how}.` : null)
  }

  private sell(): void {
    const { terms, clock } = this.state
    const { msLeft } = this
    new Sales(this.seller, this.state, this.holdings, msLeft).work()
    this.holdings.adopt()
    const idleMs = Math.min(this.msInStep, clock.worked - clock.lastSale)
    const crossedMs = terms.mode === 'graceful' ? Math.min(idleMs, -msLeft) : idleMs
    const keeps = terms.mode === 'graceful' && terms.atDeadline === 'keep'
    const hasGivenUp = keeps ? msLeft <= 0 : crossedMs >= BIDS_PATIENCE_MS
    if (!this.open.some((holding) => this.isAwaited(holding, hasGivenUp)) && !this.hasUnconfirmed)
      this.stop('finished', this.open.length > 0 ? 'Nothing more can be closed.' : 'Everything is closed.')
    else if (hasGivenUp && !this.state.exitsRun) {
      // The wait for a wallet or a venue has no end, and what is left must not go without its stop meanwhile.
      this.state.exitsRun = true
      this.note('It has sold what it could, and the strategies’ own exits run again while it waits.')
    }
  }

  private isAwaited(holding: Holding, hasGivenUp: boolean): boolean {
    const standing = standingOf(holding)
    if (standing === 'wallet') return !this.state.skipsWallet
    return standing === 'busy' || (standing === 'retrying' && !hasGivenUp)
  }

  /** A trade may yet fail and bring its shares back, or a bid whose cancel is unanswered may fill. */
  private get hasUnconfirmed(): boolean {
    const { orders, ledger } = this.floor
    const { terms, step } = this.state
    const isAwaited = (order: Readonly<Order>) =>
      this.owns(order) || (step !== 'stopping' && order.cancelRequested && isInScope(terms, order))
    return orders.open.some(isAwaited) || ledger.unsettled.fills.some(({ fill }) => isInScope(terms, fill))
  }

  private awaitLastWord(): void {
    const { state } = this
    if (state.ending === 'called-off') state.holdings = []
    else if (this.hasUnconfirmed && this.msInStep < STOP_PATIENCE_MS) return
    else if (this.hasUnconfirmed)
      this.note('The venue has not confirmed all its orders, so these figures may be short.')
    state.endedAt = this.floor.now
  }

  /** Prices and the clock move all the time, and go with the next checkpoint. */
  private save(): void {
    const { clock, holdings, startsAt, ...rest } = this.state
    const milestone = JSON.stringify([rest, holdings.map(({ worth, ...holding }) => holding)])
    if (milestone !== this.saved) this.floor.journal.add({ kind: 'wind-down', windDown: structuredClone(this.state) })
    this.saved = milestone
  }
}
