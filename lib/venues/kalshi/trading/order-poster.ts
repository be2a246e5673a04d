import { z } from 'zod'
import { NoAnswer } from '@/lib/venues/http'
import { type KalshiClient, KalshiError } from '@/lib/venues/kalshi/client'
import { count } from '@/lib/venues/kalshi/wire'
import { type Fence, type PostResult, VenueError } from '@/lib/venues/trading'
import type { Funds } from './funds'
import type { OrderFinder } from './order-finder'
import { orderBody, type Placement } from './order-terms'
import type { RateLimits } from './rate-limits'
import { orderId } from './records'
import { readRefusal, refusal } from './refusals'

export const ORDERS_PATH = '/portfolio/events/orders'

/** An order that would wait longer for tokens goes back to the desk, which knows whether it is still wanted. */
const LONGEST_WAIT_MS = 200
const UNKNOWN: PostResult = { kind: 'unknown' }
const FUNDING = refusal(['EXEC_VENUE_BUSY', 'again'], 'Cash is being moved to the market’s shard at Kalshi.')

const placed = z.object({
  order_id: orderId,
  client_order_id: z.string().nullish(),
  fill_count: count,
  remaining_count: count,
})
const failed = z.object({ error: z.object({}), client_order_id: z.string().nullish() })
const batchReply = z.object({ orders: z.array(z.unknown()) })

/** Sends each order once. Kalshi knows a repeat only while the first still rests, so a second try could trade twice. */
export class OrderPoster {
  private readonly reducing = new WeakSet<Placement>()

  constructor(
    private readonly client: KalshiClient,
    private readonly limits: RateLimits,
    private readonly finder: OrderFinder,
    private readonly funds: Funds,
  ) {}

  async post(placements: readonly Placement[], maySend?: Fence): Promise<PostResult[]> {
    const ready = placements.filter((placement) => !this.funds.holdsBack(placement))
    const results = ready.length > 0 ? await this.send(ready, maySend) : []
    return placements.map((placement) => {
      const result = results[ready.indexOf(placement)] ?? FUNDING
      if (result.kind !== 'refused') return result
      if (result.code === 'RISK_REGION' && this.retriesAsReduction(placement)) return { ...result, means: 'again' }
      if (result.code !== 'EXEC_NO_BALANCE') return result
      return this.funds.mends(placement)
        ? FUNDING
        : { ...result, detail: `${result.detail} ${this.funds.advice(placement)}` }
    })
  }

  /**
   * Kalshi takes a reduce-only order from anywhere. It is not the rule for sales, since it caps one strategy's order at
   * the net position of all.
   */
  private retriesAsReduction(placement: Placement): boolean {
    const { side, timeInForce } = placement.terms
    if (side !== 'sell' || timeInForce !== 'FAK' || this.reducing.has(placement)) return false
    this.reducing.add(placement)
    return true
  }

  private async send(placements: readonly Placement[], maySend?: Fence): Promise<PostResult[]> {
    const toll = this.limits.tollOf('order', placements.length)
    const wait = toll.budget.delayFor(toll.cost)
    if (wait > LONGEST_WAIT_MS)
      return placements.map(() => refusal(['EXEC_VENUE_BUSY', 'again'], 'Kalshi’s rate limit is used up.', wait))
    const orders = placements.map((placement) => ({
      ...orderBody(placement, this.client.settings),
      ...(this.reducing.has(placement) && { reduce_only: true }),
    }))
    const isBatch = orders.length > 1
    try {
      const path = isBatch ? `${ORDERS_PATH}/batched` : ORDERS_PATH
      const { body } = await this.client.send('POST', path, { body: isBatch ? { orders } : orders[0], toll, maySend })
      const entries = isBatch ? batchReply.safeParse(body).data?.orders : [body]
      return placements.map(({ ref }, index) =>
        entries?.length === placements.length ? this.readEntry(ref, entries[index]) : UNKNOWN,
      )
    } catch (error) {
      if (!(error instanceof VenueError)) throw error
      return placements.map(({ ref }) => {
        if (error instanceof KalshiError) return readRefusal(ref, error)
        return error instanceof NoAnswer && error.neverSent ? refusal([error.code, 'again'], error.detail) : UNKNOWN
      })
    }
  }

  /** What is unreadable, or about another order, says nothing of this one. */
  private readEntry(ref: string, entry: unknown): PostResult {
    const failure = failed.safeParse(entry).data
    const order = placed.safeParse(entry).data
    if (((failure ?? order)?.client_order_id || ref) !== ref) return UNKNOWN
    if (failure) return readRefusal(ref, this.client.errorOf(null, entry))
    if (!order) return UNKNOWN
    this.finder.learn(order.order_id, ref)
    return { kind: 'order', ref, state: order.remaining_count > 0 ? 'live' : 'over', matched: order.fill_count }
  }
}
