import { z } from 'zod'
import { DAY_MS } from '@/lib/core/time'
import { type KalshiClient, nullIf, type Query } from '@/lib/venues/kalshi/client'
import { inSeconds } from '@/lib/venues/kalshi/units'
import type { OrderNews, SentOrder, TradeNews } from '@/lib/venues/trading'
import { type FillRecord, fillRecord, type OrderRecord, orderNews, orderRecord, tradeNews } from './records'

/** With a clock that is further off, Kalshi refuses the request. */
const SKEW_MS = 35_000
const MOST_IDS = 20_000
/** Under the two weeks after which Kalshi archives a finished order. It keeps fills for longer. */
const ARCHIVED_AFTER_MS = 7 * DAY_MS

const oneOrder = z.object({ order: orderRecord })

/**
 * Finds our orders and fills at Kalshi. We name an order by its `client_order_id`, by which nothing can be asked for, so
 * Kalshi's own id is learnt from whatever shows both. Without it, the recent orders are listed and searched.
 */
export class OrderFinder {
  private readonly ids = new Map<string, string>()
  /** Also of orders that are not the desk's, so that their fills are not asked about again. */
  private readonly refs = new Map<string, string>()
  private listing: { since: number; readonly records: Promise<OrderRecord[]> } | null = null

  constructor(private readonly client: KalshiClient) {}

  idOf(ref: string): string | undefined {
    return this.ids.get(ref)
  }

  learn(id: string, ref: string): void {
    this.refs.delete(id)
    this.refs.set(id, ref)
    this.ids.set(ref, id)
    if (this.refs.size <= MOST_IDS) return
    const [oldId, oldRef] = this.refs.entries().next().value as [string, string]
    this.refs.delete(oldId)
    this.ids.delete(oldRef)
  }

  resting(): Promise<OrderRecord[]> {
    return this.list('/portfolio/orders', this.ours({ status: 'resting' }))
  }

  async find({ ref, market, createdAt }: SentOrder): Promise<OrderNews | null> {
    const id = this.idOf(ref)
    const pick = (records: readonly OrderRecord[]) => records.find(({ client_order_id }) => client_order_id === ref)
    const current = id
      ? (await this.client.read(oneOrder, `/portfolio/orders/${id}`).catch(nullIf(404)))?.order
      : pick(await this.listSince(createdAt))
    const mayBeArchived = !current && Date.now() - createdAt > ARCHIVED_AFTER_MS
    const record = mayBeArchived ? pick(await this.list('/historical/orders', { ticker: market.id })) : current
    return record ? { ...orderNews(record), ref } : null
  }

  async tradesSince(t: number, sent: readonly SentOrder[]): Promise<TradeNews[]> {
    const read = (path: string, query: Query) => this.client.readAll(fillRecord, path, 'fills', { query })
    const old = sent.filter(({ createdAt }) => Date.now() - Math.max(t, createdAt) > ARCHIVED_AFTER_MS)
    const lists = await Promise.all([
      read('/portfolio/fills', this.ours({ min_ts: inSeconds(t - SKEW_MS) })),
      ...[...new Set(old.map(({ market }) => market.id))].map((ticker) => read('/historical/fills', { ticker })),
    ])
    const fills = lists.flat()
    const unnamed = sent.filter(({ ref }) => !this.ids.has(ref))
    if (fills.some(({ order_id }) => !this.refs.has(order_id)))
      await Promise.all(unnamed.map(({ createdAt }) => this.listSince(createdAt)))
    return this.tradesOf(fills, sent)
  }

  /** Those of the fills that belong to these orders. */
  tradesOf(fills: readonly FillRecord[], sent: readonly SentOrder[]): TradeNews[] {
    const byRef = new Map(sent.map((order) => [order.ref, order]))
    return fills.flatMap((fill) => {
      const order = byRef.get(fill.client_order_id || (this.refs.get(fill.order_id) ?? ''))
      return order ? [tradeNews(fill, order)] : []
    })
  }

  /** Those who ask in the same turn share one listing. One that is already under way might be older than their order. */
  private listSince(t: number): Promise<OrderRecord[]> {
    this.listing ??= {
      since: t,
      records: Promise.resolve().then(() => {
        const since = this.listing?.since ?? t
        this.listing = null
        return this.list('/portfolio/orders', this.ours({ min_ts: inSeconds(since - SKEW_MS) }))
      }),
    }
    this.listing.since = Math.min(this.listing.since, t)
    return this.listing.records
  }

  private ours(query: Query): Query {
    return { ...query, subaccount: this.client.settings.subaccount }
  }

  private async list(path: string, query: Query): Promise<OrderRecord[]> {
    const records = await this.client.readAll(orderRecord, path, 'orders', { query })
    for (const { order_id, client_order_id } of records) this.learn(order_id, client_order_id)
    return records
  }
}
