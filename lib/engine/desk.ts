import type { DeskConfig } from '@/lib/core/config'
import { type DeskEvent, isMarketNews } from '@/lib/core/events'
import { isOpen, type Market } from '@/lib/core/market'
import type { Cash } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import type { Ledger } from '@/lib/ledger/ledger'
import type { RiskLimits } from '@/lib/risk/limits'
import { freshRiskMemory, RiskState } from '@/lib/risk/risk-state'
import { STRATEGIES } from '@/lib/strategies/registry'
import { PaperVenue } from '@/lib/venues/paper/paper-venue'
import type { Venue } from '@/lib/venues/port'
import type { Change } from './changes'
import type { DeskCheckpoint } from './checkpoint'
import { type Command, type CommandResult, NOTHING_SENT } from './commands'
import { Copier } from './copy/copier'
import type { DeskOptions } from './desk-options'
import { EntryStop } from './entry-stop'
import { EquityLog } from './equity-log'
import type { Floor } from './floor'
import { beatBefore, Heartbeat } from './heartbeat'
import { Interest } from './interest'
import { Journal } from './journal'
import { LeverageBook } from './leverage/leverage-book'
import type { MarketData } from './markets/market-data'
import { openMarketData, readNews } from './markets/news'
import { Rollover } from './markets/rollover'
import type { TrackedMarket } from './markets/tracked-market'
import { openLedger } from './open-ledger'
import { isPairing } from './pairs/pair-book'
import { Pairs } from './pairs/pairs'
import { RealAccounts } from './real/real-accounts'
import { Roster } from './strategies/roster'
import type { StrategyRunner } from './strategies/runner'
import { runTapeOrder } from './trading/operator'
import { OrderTracker } from './trading/order-tracker'
import { runCommand } from './trading/run-command'
import { markToBid } from './trading/settlement'
import { WindDowns } from './wind-down/wind-downs'

/** A deterministic function of its events and commands: it reads no clock, draws no random number and does no I/O. */
export class Desk implements Floor {
  now: number
  config: DeskConfig
  /** Hears each event and command, at the time at which the desk takes it. */
  witness: ((event: DeskEvent) => void) | null = null
  readonly cashStart: Cash
  readonly latencyMs: number
  readonly journal: Journal
  readonly data: MarketData
  readonly ledger: Ledger
  readonly orders: OrderTracker
  readonly leverage: LeverageBook
  readonly risk: RiskState
  readonly roster: Roster
  readonly pairs: Pairs
  readonly windDowns: WindDowns
  readonly copier: Copier | null
  readonly real: RealAccounts | null
  readonly rollover: Rollover
  readonly interest: Interest | null
  private readonly paper: PaperVenue | null
  private readonly venue: Venue
  private readonly equityLog: EquityLog
  private readonly heartbeat = new Heartbeat()
  private readonly entryStop: EntryStop
  private lastVenueRunAt = 0
  private finished = false

  constructor(options: DeskOptions) {
    const { config, cashStart, latencyMs, checkpoint, stopwatch, resync, real, strategies = STRATEGIES, own } = options
    const memory = checkpoint?.memory
    const journal = new Journal(memory?.lastIds)
    const paper = real
      ? null
      : new PaperVenue({
          latencyMs,
          clock: () => this.now,
          find: (id) => this.data.find(id),
          report: (report) => this.orders.report(report),
        })
    this.now = checkpoint?.now ?? 0
    this.config = config
    this.cashStart = cashStart
    this.latencyMs = latencyMs
    this.journal = journal
    this.real = real ? new RealAccounts(this, real, memory?.real) : null
    this.paper = paper
    this.venue = paper ?? (this.real as RealAccounts)
    this.data = openMarketData(this, paper, resync)
    this.data.macro = memory?.macro
    this.ledger = openLedger(this, options)
    this.interest = options.interest ? new Interest(this, options.interest) : null
    this.orders = new OrderTracker(this, this.venue, (order) => this.orderChanged(order))
    this.risk = new RiskState(memory?.risk ?? freshRiskMemory(cashStart))
    this.entryStop = new EntryStop(this)
    this.leverage = new LeverageBook(this, paper, latencyMs, memory?.leverage?.loans)
    this.rollover = new Rollover(this, (tracked) => this.leave(tracked))
    this.equityLog = new EquityLog(this.ledger, journal, memory?.peakEquity ?? cashStart)
    this.roster = new Roster(this, { strategies, own, stopwatch, models: checkpoint?.models }, memory?.strategies)
    this.pairs = new Pairs(this, this.runners, paper, memory?.pairs)
    this.copier = Copier.on(this, this.runners, memory?.copy)
    this.windDowns = new WindDowns({ floor: this, paper }, this.roster, memory?.windDowns)
    this.configure(config)
    for (const remembered of memory?.markets ?? []) this.data.list(remembered.market, remembered)
    paper?.restore(memory?.taken ?? [], this.now)
    if (this.real) this.real.resume(checkpoint?.openOrders ?? [], memory?.real?.lingering ?? [])
    else for (const order of checkpoint?.openOrders ?? []) this.orders.abandon({ ...order }, 'EXEC_SHUTDOWN')
  }

  get runners(): readonly StrategyRunner[] {
    return this.roster.runners
  }

  get limits(): RiskLimits {
    return this.config.risk as RiskLimits
  }

  /** The unresolved ones. */
  get markets(): Market[] {
    return this.data.markets.map(({ market }) => market).filter(({ id }) => !this.real?.payoutsOf(id))
  }

  get hasChanges(): boolean {
    return this.journal.hasChanges
  }

  takeChanges(): Change[] {
    return this.journal.take()
  }

  apply(received: DeskEvent): void {
    if (received.type === 'desk') return
    this.advance(received.t)
    const event = received.t === this.now ? received : { ...received, t: this.now }
    this.witness?.(event)
    if (event.type === 'order' || event.type === 'cancel') runTapeOrder(this, event)
    else if (isPairing(event)) this.pairs.apply(event)
    else if (event.type === 'wallet' || event.type === 'unlisted') this.copier?.hear(event)
    else readNews(this, event)
    this.react(false)
    this.heartbeat.eventAt(this.now, this.busy)
  }

  /** Runs all that falls due up to `t`. How the calls are sliced changes nothing. */
  advance(t: number): void {
    const { venue, heartbeat } = this
    if (heartbeat.next === Number.POSITIVE_INFINITY) heartbeat.eventAt(this.now || t, this.busy)
    for (let due = Math.min(venue.nextDue, heartbeat.next); due <= t; due = Math.min(venue.nextDue, heartbeat.next)) {
      this.now = Math.max(this.now, due)
      if (venue.nextDue === due) this.runVenue()
      else this.beat()
    }
    if (t > this.now) this.now = t
  }

  /** Rebuilds books and signals from an event that the desk had already handled before its checkpoint. */
  observe(event: DeskEvent): void {
    if (!isMarketNews(event)) return
    const { now } = this
    this.now = event.t
    this.journal.unrecorded(() => readNews(this, event))
    this.now = now
  }

  command(command: Command): CommandResult {
    if (isPairing(command)) {
      // As an event, it also reaches those who replay only a recording's markets.
      this.pairs.book.after(command)
      this.apply({ t: this.now, ...command })
      return NOTHING_SENT
    }
    this.witness?.({ t: this.now, type: 'desk', step: 'command', data: command })
    if (command.type === 'own-strategies') {
      // It reaches idle desks too, so it wakes nothing. The heartbeat does.
      this.roster.seat(command.sources, command.saved)
      return this.configure(command.config)
    }
    const result =
      command.type === 'configure' ? this.configure(command.config) : runCommand(this, this.runners, command)
    // News of an order wakes its own market, and waking all would delay the next order.
    if (command.type !== 'account') for (const tracked of this.data.markets) tracked.changed = true
    this.react(false)
    if (this.now > 0) this.heartbeat.eventAt(this.now, this.busy)
    return result
  }

  /** Nothing new is decided. At a tape's end, orders under way still meet the last book. Real ones await their cancels. */
  finish(reason: 'EXEC_SHUTDOWN' | 'EXEC_TAPE_ENDED'): void {
    const lastArrival = (reason === 'EXEC_TAPE_ENDED' && this.paper?.lastArrival) || null
    while (lastArrival !== null && this.venue.nextDue <= lastArrival) {
      this.now = Math.max(this.now, this.venue.nextDue)
      this.venue.runDue(this.now)
    }
    this.finished = this.real !== null
    this.endOrders(() => true, reason)
    this.leverage.withdraw(reason)
    if (reason === 'EXEC_TAPE_ENDED') this.windDowns.abandon(reasonText(reason))
    for (const { dispatcher } of this.runners) dispatcher.dropEntries()
    for (const tracked of this.data.markets) this.mark(tracked)
    this.interest?.accrue(true)
    if (this.now > 0) this.equityLog.write(this.now)
  }

  checkpoint(): DeskCheckpoint {
    const { ledger, paper } = this
    return {
      now: this.now,
      cash: ledger.cash,
      positions: ledger.positions.map((position) => ({ ...position })),
      accounts: ledger.accounts.map((account) => ({ ...account })),
      openOrders: this.orders.open.map((order) => ({ ...order })),
      models: this.roster.models,
      memory: {
        format: 1,
        lastIds: { ...this.journal.lastIds },
        peakEquity: this.equityLog.peak,
        risk: this.risk.memory,
        strategies: Object.fromEntries(this.runners.map(({ id, memory }) => [id, memory])),
        markets: this.data.markets.map(({ memory }) => memory),
        macro: this.data.macro,
        moved: { ...ledger.purses.moved },
        taken: paper ? this.data.markets.flatMap((tracked) => paper.takenIn(tracked)) : undefined,
        real: this.real?.memory,
        leverage: this.leverage.memory,
        pairs: this.pairs.memory,
        copy: this.copier?.memory,
        windDowns: this.windDowns.memory,
      },
    }
  }

  private get busy(): boolean {
    const { orders, ledger, leverage, windDowns } = this
    return orders.open.length + ledger.positions.length + leverage.positions.length + windDowns.runs.length > 0
  }

  private configure(config: DeskConfig): CommandResult {
    this.config = config
    this.roster.configure(config)
    return NOTHING_SENT
  }

  private runVenue(): void {
    this.venue.runDue(this.now)
    // With no latency, a strategy that answers every report with an order would stop the clock.
    if (this.now > this.lastVenueRunAt) this.react(false)
    this.lastVenueRunAt = this.now
  }

  private beat(): void {
    const { now } = this
    const isSecond = beatBefore(now, 1000) === now
    if (isSecond) {
      this.rollover.tend()
      for (const { chores } of this.real?.all ?? []) chores.mergePeoplesPairs()
      this.interest?.accrue()
      for (const tracked of this.data.markets) {
        tracked.sample(now, this.limits)
        tracked.changed = true
      }
      for (const runner of this.runners) runner.learn()
      this.risk.review(now, this.ledger.equity, this.limits)
    }
    this.react(true)
    if (isSecond) this.equityLog.writeIfDue(now)
    this.heartbeat.beatAt(now, this.busy)
  }

  /** Marks positions, checks the limits, then wakes the strategies: at changed markets, and on a beat wherever they have a stake. */
  private react(isBeat: boolean): void {
    const { markets } = this.data
    let changed = false
    let resized = false
    for (const tracked of markets) {
      if (tracked.changed) this.mark(tracked)
      changed ||= tracked.changed
      resized ||= tracked.resized
    }
    if (changed || isBeat) this.leverage.tend()
    if (changed) this.risk.review(this.now, this.ledger.equity, this.limits)
    if (!this.finished) this.windDowns.tend()
    this.entryStop.enforce(this.runners)
    if (this.finished) return
    if (changed || isBeat) for (const runner of this.runners) runner.dispatcher.tend()
    else if (!resized) return
    this.pairs.tend()
    this.copier?.tend()
    for (const tracked of markets) {
      const cause = tracked.changed ? 'change' : tracked.resized ? 'size' : isBeat ? 'beat' : null
      if (!cause) continue
      tracked.changed = false
      tracked.resized = false
      if (isOpen(tracked.market, this.now)) for (const runner of this.roster.working) runner.wake(tracked, cause)
    }
  }

  private mark(tracked: TrackedMarket): void {
    for (const position of this.ledger.positions)
      if (position.market === tracked.market.id) markToBid(position, tracked, this.now)
  }

  private orderChanged(order: Readonly<Order>): void {
    const tracked = this.data.find(order.market)
    if (tracked) tracked.changed = true
    this.copier?.orderChanged(order)
    if (this.orders.find(order.id)) return
    this.runners.find(({ id }) => id === order.strategy)?.dispatcher.orderEnded(order)
    this.windDowns.orderEnded(order)
  }

  private leave(tracked: TrackedMarket): void {
    this.endOrders((order) => order.market === tracked.market.id, 'EXEC_MARKET_CLOSED')
    for (const runner of this.runners) runner.leave(tracked)
    this.real?.at(tracked.market.venue)?.machine.leave(tracked.market.id)
  }

  private endOrders(matches: (order: Readonly<Order>) => boolean, reason: ReasonCode): void {
    for (const order of this.orders.open.filter(matches)) {
      this.paper?.drop(order.id)
      if (this.paper) this.orders.abandon(order, reason)
      else this.orders.cancel(order.id, reason)
    }
  }
}
