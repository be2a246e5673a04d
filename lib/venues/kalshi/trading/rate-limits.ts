import { z } from 'zod'
import { clamp } from '@/lib/core/numbers'
import { Budget } from '@/lib/venues/kalshi/budget'
import { type KalshiClient, nullIf, type Toll } from '@/lib/venues/kalshi/client'
import type { TradingAdapter } from '@/lib/venues/trading'

/** Every tier takes a batch of this many, if its bucket can pay. */
const LARGEST_BATCH = 20
const ENTRY_TIERS = ['basic', 'advanced']
const ORDER_ROUTE = /\/portfolio\/events\/orders(\/[^/]+)?$/

const bucket = z
  .object({ refill_rate: z.number().positive(), bucket_capacity: z.number().positive() })
  .transform(({ refill_rate, bucket_capacity }) => ({ perSecond: refill_rate, capacity: bucket_capacity }))
const limitsReply = z.object({ usage_tier: z.string().max(40), read: bucket, write: bucket })
const costsReply = z.object({
  default_cost: z.number().positive(),
  endpoint_costs: z.array(z.object({ method: z.string(), path: z.string(), cost: z.number() })).nullable(),
})

/** The account's token buckets. They are the entry tier's until Kalshi has stated its own. */
export class RateLimits {
  tier = 'basic'
  readonly balance: Toll = { budget: new Budget({ perSecond: 1, capacity: 1 }), cost: 1 }
  readonly transfer: Toll = { budget: new Budget({ perSecond: 1, capacity: 60 }), cost: 1 }
  /** Orders and cancels draw on this one. */
  private readonly writes = new Budget({ perSecond: 100, capacity: 100 })
  private costs = { order: 10, cancel: 2 }

  constructor(private readonly client: KalshiClient) {}

  /** The pace of orders leaves enough to cancel each of them. */
  get forGateway(): TradingAdapter['limits'] {
    const { perSecond, capacity } = this.writes.allowance
    const { order, cancel } = this.costs
    return {
      batch: this.batchOf('order'),
      orders: { perSecond: perSecond / (order + cancel), burst: Math.max(2, capacity / order) },
      cancels: { perSecond: perSecond / cancel, burst: Math.max(2, capacity / cancel) },
    }
  }

  /** A batch must fit in the bucket whole. */
  batchOf(kind: 'order' | 'cancel'): number {
    return clamp(Math.floor(this.writes.capacity / this.costs[kind]), 1, LARGEST_BATCH)
  }

  /** An amendment costs what an order does. */
  tollOf(kind: 'order' | 'cancel', count = 1): Toll {
    return { budget: this.writes, cost: count * this.costs[kind] }
  }

  async refresh(): Promise<void> {
    const { client } = this
    const [limits, costs] = await Promise.all([
      client.read(limitsReply, '/account/limits').catch(nullIf(403, 404)),
      client.read(costsReply, '/account/endpoint_costs').catch(nullIf(403, 404)),
    ])
    if (limits) {
      this.tier = limits.usage_tier.toLowerCase()
      client.reads.allowance = limits.read
      this.writes.allowance = limits.write
      this.balance.budget.allowance = { perSecond: ENTRY_TIERS.includes(this.tier) ? 1 : 5, capacity: 1 }
    }
    if (!costs) return
    const costOf = (verb: string): number => {
      const listed = costs.endpoint_costs?.filter(({ method, path }) => method === verb && ORDER_ROUTE.test(path))
      return Math.max(0, ...(listed ?? []).map(({ cost }) => cost)) || costs.default_cost
    }
    client.readCost = costs.default_cost
    this.costs = { order: costOf('POST'), cancel: costOf('DELETE') }
  }
}
