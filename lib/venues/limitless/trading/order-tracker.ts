import { z } from 'zod'
import { inBatches } from '@/lib/core/batches'
import { SHARE_STEP } from '@/lib/core/market'
import { NO_SHARES } from '@/lib/core/money'
import { canRest, isFinal } from '@/lib/core/order'
import type { Timing } from '@/lib/venues/accounts'
import type { OrderNews, SentOrder, TradeNews, VenueNews } from '@/lib/venues/trading'
import { type Mined, minedSince } from './history'
import { failedLegs, makerLegs } from './legs'
import { readOrderEvent } from './order-events'
import { endOfTaker, type OrderRecord, orderRecord, orderRow } from './records'
import type { Session } from './session'

const LARGEST_BATCH = 50
const LONGEST_LIST = 200
const MOST_REMEMBERED = 20_000
/** Covers a block's time being behind this machine's. */
const CLOCK_MARGIN_MS = 60_000

const statuses = z.object({
  results: z.array(z.object({ index: z.int(), status: z.string(), data: orderRecord.nullish() })),
})
const rows = z.array(orderRow)
const orderList = rows.or(z.object({ orders: rows }).transform(({ orders }) => orders))
const cancelled = z.object({ canceled: z.array(z.unknown()).nullish() })

/** What has been learnt of an order since the tower started. A look-up can learn all of it again. */
interface Note {
  /** Limitless's own name for it. */
  id: string | null
  /** The most that Limitless has said is matched, and since when. */
  matched: number
  matchedAt: number
  /** The last look-up did not say how much has matched. */
  isVague: boolean
}

/**
 * Finds out what became of orders. No one route says it all: an order's record has its trade on arrival, its market's
 * list has its state, and the history has its trades at rest, once they are mined.
 */
export class OrderTracker {
  private readonly notes = new Map<string, Note>()

  constructor(
    private readonly session: Session,
    private readonly timing: Timing,
  ) {}

  remember(ref: string, id: string | null, matched: number | null = null): Note {
    const note = this.notes.get(ref) ?? { id, matched: 0, matchedAt: 0, isVague: false }
    note.id ??= id
    if (matched !== null && matched > note.matched) Object.assign(note, { matched, matchedAt: Date.now() })
    // The one that was longest out of mind goes first.
    this.notes.delete(ref)
    this.notes.set(ref, note)
    if (this.notes.size > MOST_REMEMBERED) this.notes.delete(this.notes.keys().next().value as string)
    return note
  }

  readEvent(data: unknown, sent: readonly SentOrder[]): VenueNews | null {
    const news = readOrderEvent(data, (id, ref) => {
      const order = sent.find((order) => order.ref === ref || this.notes.get(order.ref)?.id === id)
      if (order) this.remember(order.ref, id)
      return order
    })
    if (news?.kind === 'order') this.remember(news.ref, null, news.matched)
    return news
  }

  /** The state of each that Limitless shows, open or not. */
  async states(sent: readonly SentOrder[]): Promise<OrderNews[]> {
    const asked = sent.filter(({ ref, terms }) => !canRest(terms) || !this.notes.get(ref)?.id)
    const records = await this.records(asked)
    const news = asked.flatMap((order) => this.takerState(order, records.get(order.ref)))
    const resting = sent.filter(({ ref, terms }) => canRest(terms) && this.notes.get(ref)?.id)
    for (const market of new Set(resting.map((order) => order.market.id)))
      news.push(
        ...(await this.listed(
          market,
          resting.filter((order) => order.market.id === market),
        )),
      )
    // An order that a taker delay holds may be in no list yet.
    const unlisted = resting.filter(({ ref }) => !news.some((item) => item.ref === ref))
    for (const [ref, { settlement, taken }] of await this.records(unlisted)) {
      if (settlement === 'DELAYED') news.push({ kind: 'order', ref, state: 'taken', matched: null })
      if (settlement === 'CANCELED') news.push({ kind: 'order', ref, state: 'over', matched: taken })
    }
    for (const { ref, matched } of news) this.remember(ref, null, matched)
    for (const { ref } of resting)
      this.remember(ref, null).isVague = !news.some((item) => item.ref === ref && item.matched !== null)
    return news
  }

  /** Whether more of the order may have matched than its confirmed trades account for. */
  awaitsTrades({ ref, trades }: SentOrder): boolean {
    const all = Object.values(trades)
    const booked = all.reduce((total, { shares }) => total + shares, 0)
    const note = this.notes.get(ref)
    return (
      all.some(({ status }) => status !== 'confirmed') ||
      (note !== undefined && (note.isVague || note.matched > booked))
    )
  }

  async trades(sent: readonly SentOrder[]): Promise<TradeNews[]> {
    const startedAt = Date.now()
    const resting = sent.filter(({ terms }) => canRest(terms))
    const histories = new Map<string, Mined>()
    // Before the records, so that a trade on arrival that the history lists is in its record too, with its fee.
    for (const market of new Set(resting.filter((order) => this.awaitsTrades(order)).map((order) => order.market.id))) {
      const oldest = Math.min(
        ...resting.filter((order) => order.market.id === market).map(({ createdAt }) => createdAt),
      )
      histories.set(market, await minedSince(this.session, market, oldest - CLOCK_MARGIN_MS))
    }
    const records = await this.records(sent.filter((order) => !canRest(order.terms) || histories.has(order.market.id)))
    return sent.flatMap((order) => {
      const record = records.get(order.ref)
      const history = canRest(order.terms) && histories.get(order.market.id)
      const trade = record?.trade
      const legs = trade?.legs.length ? trade.legs : failedLegs(order.terms, 0)
      const arrival: TradeNews[] = trade ? [{ kind: 'trade', ref: order.ref, ...trade, legs }] : []
      if (!record || !history) return arrival
      return [...arrival, ...this.tradesAtRest(order, record, history.get(record.id) ?? new Map(), startedAt)]
    })
  }

  /** Those that are now over. */
  async cancel(sent: readonly SentOrder[]): Promise<OrderNews[]> {
    const { session } = this
    const path = `/orders/batch-cancel${session.onBehalfOf === null ? '' : `?onBehalfOf=${session.onBehalfOf}`}`
    const gone = new Set<unknown>()
    for (const batch of inBatches(sent, LARGEST_BATCH)) {
      const reply = await session.send(path, { clientOrderIds: batch.map(({ ref }) => ref) }, { isUrgent: true })
      // These two say that none of them could be cancelled.
      if (reply.status !== 400 && reply.status !== 404)
        for (const name of session.api.read(reply, cancelled).canceled ?? []) gone.add(name)
    }
    return sent
      .filter(({ ref }) => gone.has(ref) || gone.has(this.notes.get(ref)?.id ?? ref))
      .map(({ ref }) => ({ kind: 'order', ref, state: 'over', matched: null }))
  }

  private async records(sent: readonly SentOrder[]): Promise<Map<string, OrderRecord>> {
    const records = new Map<string, OrderRecord>()
    for (const batch of inBatches(sent, LARGEST_BATCH)) {
      const items = batch.map(({ ref }) => ({ clientOrderId: ref }))
      const { results } = await this.session.read('/orders/status/batch', statuses, { items })
      for (const { index, status, data } of results) {
        const order = batch[index]
        if (!order || status !== 'found' || !data) continue
        // Totals of what it did at rest would count again what the history lists trade by trade.
        const record = canRest(order.terms) && !data.namesMakers ? { ...data, taken: NO_SHARES, trade: null } : data
        records.set(order.ref, record)
        this.remember(order.ref, record.id, record.taken)
      }
    }
    return records
  }

  private takerState({ ref, terms, createdAt }: SentOrder, record: OrderRecord | undefined): OrderNews[] {
    if (!record || canRest(terms)) return []
    const news = endOfTaker(ref, record)
    // An order that is stored and has yet to meet the book may read as one that missed.
    const mayBeEarly = record.settlement === 'UNMATCHED' && Date.now() - createdAt < 4 * this.timing.firstRetryMs
    return [mayBeEarly ? { ...news, state: 'taken', matched: null } : news]
  }

  /** The live ones are asked for first, since newer orders may push an old one off the whole list. */
  private async listed(market: string, sent: readonly SentOrder[]): Promise<OrderNews[]> {
    const missing = new Map(sent.map(({ ref }) => [this.notes.get(ref)?.id, ref]))
    const news: OrderNews[] = []
    for (const filter of ['statuses=LIVE&', '']) {
      if (missing.size === 0) break
      const path = `/markets/${encodeURIComponent(market)}/user-orders?${filter}limit=${LONGEST_LIST}`
      for (const { id, state, matched } of await this.session.read(path, orderList)) {
        const ref = missing.get(id)
        if (ref) news.push({ kind: 'order', ref, state, matched })
        missing.delete(id)
      }
    }
    return news
  }

  /**
   * Only the stream says that a resting order's trade has failed. Where that was missed, a match that has long been
   * absent from the history counts as failed. If it is mined after all, it is booked as a trade of its own.
   */
  private tradesAtRest(
    order: SentOrder,
    record: OrderRecord,
    mined: ReadonlyMap<string, number>,
    now: number,
  ): TradeNews[] {
    const { ref, terms, trades } = order
    const arrival = record.trade?.trade
    const isOverdue = (t: number): boolean => now - t > 2 * this.timing.minedWithinMs
    const news = (trade: string, status: TradeNews['status'], shares: number): TradeNews => ({
      kind: 'trade',
      ref,
      trade,
      status,
      legs: makerLegs(terms.price, shares),
    })
    const settled = [...mined].filter(([id]) => id !== arrival)
    const absent = Object.entries(trades).filter(([id]) => id !== arrival && !mined.has(id))
    const { matched, matchedAt } = this.remember(ref, record.id)
    const known = [...settled.map(([, shares]) => shares), ...absent.map(([, { shares }]) => shares)]
    const unseen = known.reduce((rest, shares) => rest - shares, matched - record.taken)
    return [
      ...settled.map(([id, shares]) => news(trades[id]?.status === 'failed' ? `${id} late` : id, 'confirmed', shares)),
      ...absent
        .filter(([, { status, t }]) => !isFinal(status) && isOverdue(t))
        .map(([id, { shares }]) => news(id, 'failed', shares)),
      ...(unseen >= SHARE_STEP && isOverdue(matchedAt) ? [news(`unmined ${matched}`, 'failed', unseen)] : []),
    ]
  }
}
