import type { Market } from '@/lib/core/market'
import { canRest, type Order } from '@/lib/core/order'
import type { Ending, FollowedOrder } from '@/lib/engine/real/followed-order'
import { requireMarket } from '@/lib/engine/trading/place'
import { wouldCross } from '@/lib/risk/guards/self-trade'
import { type PostResult, type Problem, type Refusal, type SignedOrder, VenueError } from '@/lib/venues/trading'
import { Admission, coverOf } from './admission'
import type { Link } from './link'
import { backoff } from './pace'
import { TokenBucket } from './token-bucket'

const MOST_SALE_RETRIES = 5

/** A signed order that has no answer yet. */
interface Outgoing {
  readonly order: Readonly<Order>
  readonly signed: SignedOrder
  stage: 'signed' | 'committing' | 'committed' | 'posting'
  notBefore: number
  deadline: number
  refusals: number
  lastRefusal: Problem | null
}

const rejected = ({ code, detail }: Problem, failure = false): Ending => ({
  status: 'rejected',
  reason: code,
  detail,
  failure,
})

/** Signs each order once, has its hash committed, and only then posts it. What gets no answer is never sent again. */
export class Sender {
  /** Signatures from wallets, by order. */
  readonly presigned = new Map<number, SignedOrder>()
  private readonly outgoing = new Map<number, Outgoing>()
  private readonly admission = new Admission()
  private readonly bucket: TokenBucket
  /** How many refreshes of the venue's balance are under way, by market. Sales there wait for them. */
  private readonly refreshes = new Map<string, number>()

  constructor(
    private readonly link: Link,
    private readonly events: { work(): void; restricted(problem: Problem): void },
  ) {
    this.bucket = new TokenBucket(link.adapter.limits.orders)
  }

  /** It has a hash, and the venue may have it. */
  hasLeft({ order, ref, heard }: FollowedOrder): boolean {
    return ref !== null && (heard || !this.outgoing.has(order))
  }

  /** The venue's count of what we can sell is a cache, which a settled purchase does not renew. */
  async refresh({ market: id, outcome, side }: Pick<Order, 'market' | 'outcome' | 'side'>): Promise<void> {
    const market = this.link.desk.data.find(id)?.market
    if (!market) return
    const count = (step: number) => this.refreshes.set(id, (this.refreshes.get(id) ?? 0) + step)
    count(1)
    // If it fails, a refusal of the sale brings us back here.
    await this.link.adapter.refreshBalance(side === 'sell' ? { market, outcome } : undefined).catch(() => undefined)
    if (count(-1).get(id) === 0) this.refreshes.delete(id)
    this.events.work()
  }

  pump(mayPost: boolean): void {
    const { desk, real } = this.link
    for (const followed of [...real.machine.followed.values()]) {
      const order = desk.orders.find(followed.order)
      if (order && !this.hasLeft(followed)) this.advance(followed, order)
    }
    const all = [...this.outgoing.values()]
    const signed = all.filter(({ stage }) => stage === 'signed')
    if (signed.length > 0) this.commit(signed).catch(this.link.fault)
    // The commit proved the lease, but the process may have stood still since.
    const due = all.filter((outgoing) => mayPost && this.isDue(outgoing) && this.link.maySend())
    // When the limit leaves too few, exits get them.
    due.sort((a, b) => Number(b.order.side === 'sell') - Number(a.order.side === 'sell'))
    const allowed = due.slice(0, this.bucket.take(due.length))
    while (allowed.length > 0) this.post(allowed.splice(0, this.link.adapter.limits.batch)).catch(this.link.fault)
  }

  private advance(followed: FollowedOrder, order: Readonly<Order>): void {
    const outgoing = this.outgoing.get(order.id)
    if (outgoing?.stage === 'posting') return
    if (followed.cancelWanted && (order.cancelRequested || !outgoing?.lastRefusal)) {
      this.end(order, {
        status: order.cancelRequested ? 'cancelled' : 'expired',
        reason: order.cancelRequested ? null : 'EXEC_EXPIRED',
        failure: false,
      })
    } else if (!outgoing) this.sign(order)
    else if (followed.cancelWanted || performance.now() > outgoing.deadline) {
      this.end(order, rejected(outgoing.lastRefusal ?? { code: 'EXEC_TOO_LATE', detail: 'Nothing was sent.' }))
    }
  }

  private sign(order: Readonly<Order>): void {
    const { desk, adapter, pace, tell } = this.link
    const cover = order.side === 'sell' ? coverOf(desk, order) : 'settled'
    if (cover === 'unsettled' && desk.now < order.createdAt + pace.saleWaitMs) {
      if (order.waiting === null) tell({ kind: 'waiting', order: order.id, reason: 'EXEC_AWAITING_SHARES' })
      return
    }
    try {
      if (cover !== 'settled')
        throw new VenueError(cover === 'gone' ? 'EXEC_TRADE_FAILED' : 'EXEC_TOO_LATE', 'Its shares never settled.')
      const market = this.marketOf(order)
      const objection = this.admission.objection(market, order)
      if (objection) throw new VenueError(objection.code, objection.detail)
      const signed = this.presigned.get(order.id) ?? adapter.draft(market, order).sign()
      this.link.stamp(order.id, 'signed')
      const deadline = performance.now() + (canRest(order) ? pace.makerLifeMs : pace.takerLifeMs)
      this.presigned.delete(order.id)
      this.outgoing.set(order.id, {
        order,
        signed,
        stage: 'signed',
        notBefore: 0,
        deadline,
        refusals: 0,
        lastRefusal: null,
      })
      tell({ kind: 'signed', order: order.id, ref: signed.ref })
    } catch (error) {
      if (!(error instanceof VenueError)) throw error
      this.end(order, rejected(error))
    }
  }

  private async commit(batch: readonly Outgoing[]): Promise<void> {
    for (const outgoing of batch) outgoing.stage = 'committing'
    const isStored = await this.link.commit()
    for (const outgoing of batch) outgoing.stage = isStored ? 'committed' : 'signed'
    if (!isStored) return
    for (const { order } of batch) this.link.stamp(order.id, 'committed')
    this.events.work()
  }

  private isDue({ order, stage, notBefore }: Outgoing): boolean {
    if (stage !== 'committed' || performance.now() < notBefore) return false
    if (order.side === 'sell' && this.refreshes.has(order.market)) return false
    // An exit cancels our own orders in its way, and must not overtake those cancels.
    const { desk, real } = this.link
    const { kind } = requireMarket(desk, order.market).book
    return !desk.orders.open.some(
      (own) => own.cancelRequested && wouldCross(order, own, kind) && !real.machine.followed.get(own.id)?.over,
    )
  }

  private async post(batch: readonly Outgoing[]): Promise<void> {
    const { adapter, tell, stamp } = this.link
    for (const outgoing of batch) outgoing.stage = 'posting'
    for (const { order } of batch) stamp(order.id, 'sent')
    const results = await adapter.post(
      batch.map(({ signed }) => signed),
      this.link.maySend,
    )
    for (const [index, outgoing] of batch.entries()) {
      const result = results[index] as PostResult
      const order = outgoing.order.id
      if (['order', 'renamed', 'refused'].includes(result.kind)) stamp(order, 'acknowledged')
      const isOpen = this.link.desk.orders.find(order) !== undefined
      if (result.kind === 'refused' && isOpen && !this.link.real.machine.followed.get(order)?.heard) {
        this.refused(outgoing, result)
        continue
      }
      this.outgoing.delete(order)
      if (result.kind === 'order') tell(result)
      else if (result.kind !== 'renamed') tell({ kind: 'unanswered', order })
      else
        tell(
          { kind: 'signed', order, ref: result.ref },
          { kind: 'order', ref: result.ref, state: 'taken', matched: null },
        )
    }
    this.events.work()
  }

  private refused(outgoing: Outgoing, refusal: Refusal): void {
    const { pace, tell } = this.link
    const { order } = outgoing
    const { code, means } = refusal
    const lacksShares = code === 'EXEC_NO_BALANCE' && order.side === 'sell' && outgoing.refusals < MOST_SALE_RETRIES
    if (code === 'EXEC_NO_BALANCE') void this.refresh(order)
    if (means === 'again' || lacksShares) {
      const pause = Math.max(refusal.retryAfterMs, backoff(pace, outgoing.refusals++) / (lacksShares ? 2 : 1))
      Object.assign(outgoing, { stage: 'committed', notBefore: performance.now() + pause, lastRefusal: refusal })
      if (lacksShares) outgoing.deadline = outgoing.notBefore + pace.takerLifeMs
      else this.bucket.pause(pause)
      tell({ kind: 'waiting', order: order.id, reason: lacksShares ? 'EXEC_AWAITING_SHARES' : code })
      return
    }
    this.admission.refused(this.marketOf(order), order, refusal)
    const ending = rejected(refusal, means === 'failure' || means === 'terms')
    this.end(order, code === 'EXEC_MISSED' ? { ...ending, status: 'cancelled' } : ending)
    if (means === 'halt') tell({ kind: 'halt', problem: refusal })
    else if (means === 'no-entries') this.events.restricted(refusal)
  }

  private end({ id }: Readonly<Order>, ending: Ending): void {
    this.outgoing.delete(id)
    this.presigned.delete(id)
    this.link.tell({ kind: 'unplaced', order: id, ending })
  }

  private marketOf(order: Readonly<Order>): Market {
    return requireMarket(this.link.desk, order.market).market
  }
}
