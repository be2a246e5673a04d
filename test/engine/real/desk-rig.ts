import { expect } from 'vitest'
import { selectFills, selectOrders, selectTrades } from '@/db/queries/history'
import { toPrice, toShares } from '@/lib/core/money'
import { CALLS } from '@/lib/engine/host/calls'
import type { ManualOrder } from '@/lib/engine/host/calls/orders'
import { Host } from '@/lib/engine/host/host'
import type { HostSettings } from '@/lib/engine/host/protocol'
import { viewLive } from '@/lib/engine/live-view'
import type { About } from '@/lib/log/report'
import type { DimesTiming } from '@/lib/venues/dimes/settings'
import { QUICK } from './pace'

export const soon = <Value>(read: () => Value) => expect.poll(read, { timeout: 30_000, interval: 10 })

const ALL = { desk: 'real', limit: 100_000 }

/** `buy 10 Up at 0.41 FAK`. The default is GTC. */
export function orderIn(market: string, text: string, more: Partial<ManualOrder> = {}) {
  const [side, shares = '', outcome, , price = '', timeInForce = 'GTC'] = text.split(' ')
  return {
    id: null,
    market,
    outcome,
    side,
    price: toPrice(price),
    shares: toShares(shares),
    timeInForce,
    ...more,
  } as ManualOrder
}

/** A host on this thread with real Postgres, and a real desk on it. */
export abstract class DeskRig {
  host!: Host
  /** What went wrong. */
  readonly log: string[] = []
  readonly news: (About & { line: string })[] = []

  constructor(
    readonly databaseUrl: string,
    private readonly timing: Partial<DimesTiming> = {},
  ) {}

  /** The market that orders go to, unless they name another. */
  abstract get marketId(): string

  async start(settings: Partial<HostSettings> = {}) {
    const report = (line: string, about?: About) =>
      about?.level === 'info' ? this.news.push({ line, ...about }) : this.log.push(line)
    const events = { committed: () => {}, report }
    const hurried = { ...settings, ...QUICK, timing: { ...QUICK.timing, ...this.timing } }
    this.host = new Host({ databaseUrl: this.databaseUrl, session: `test ${crypto.randomUUID()}`, ...hurried }, events)
    await this.host.open()
  }

  async ready() {
    await soon(() => [this.problems, this.view.markets[0]?.bookStale]).toEqual([[], false])
  }

  get desk() {
    return this.host.find('real').desk
  }

  get view() {
    expect(this.host.find('real').record.fault).toBeNull()
    return viewLive(this.desk)
  }

  get problems() {
    return this.view.venues.flatMap(({ problems }) => problems.map(({ code }) => code))
  }

  /** The desk's cash at a market's venue and its shares of each outcome there. */
  holdingsIn(market: string, venue: string) {
    const { positions, purses } = this.desk.ledger
    const held = (outcome: number) =>
      positions.reduce((total, one) => total + (one.market === market && one.outcome === outcome ? one.shares : 0), 0)
    return [purses.cashAt(venue), held(0), held(1)]
  }

  send(text: string, more?: Partial<ManualOrder>) {
    return CALLS.placeOrder(this.host, { desk: 'real', actor: 'test', order: orderIn(this.marketId, text, more) })
  }

  /** Places an order, and gives it as stored once it has ended. */
  async trade(text: string, more?: Partial<ManualOrder>) {
    return this.ended((await this.send(text, more)).id)
  }

  async ended(id: string) {
    await soon(() => this.desk.orders.find(Number(id))).toBeUndefined()
    return (await this.stored()).orders.find((order) => order.id === id)
  }

  cancel(id: string) {
    return CALLS.cancelOrder(this.host, { desk: 'real', order: Number(id) })
  }

  configure(patch: object) {
    return CALLS.changeConfig(this.host, { desk: 'real', actor: 'test', patch, note: null })
  }

  /** Oldest first. */
  async stored() {
    await this.host.find('real').flush()
    const [orders, fills, trades] = await this.host.store.run((db) =>
      Promise.all([selectOrders(db, ALL), selectFills(db, ALL), selectTrades(db, ALL)]),
    )
    return { orders: orders.reverse(), fills: fills.reverse(), trades: trades.reverse() }
  }

  /** `buy 6 Up at 0.4 fee 0.072` */
  async fills() {
    return (await this.stored()).fills.map(
      ({ side, shares, outcome, price, fee }) =>
        `${side} ${shares} ${outcome} at ${price}${fee === '0' ? '' : ` fee ${fee}`}`,
    )
  }
}
