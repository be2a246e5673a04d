import type { Ladder } from '@/lib/core/ladder'
import { SHARE_STEP } from '@/lib/core/market'
import { floorTo, type Price, type Shares } from '@/lib/core/money'

/** A level's shrinking and a print this close together are one trade. */
const SAME_TRADE_MS = 500

export interface Resting {
  readonly id: number
  /** As the ladder stores it. */
  readonly level: Price
  left: number
  /** Others' shares that stand before ours. */
  ahead: number
  /** How many shrinks the ladder had seen when the order joined. */
  readonly joinedAfter: number
  /** What recent shrinks took off `ahead`. A print that explains them must not take it again. */
  credits: { readonly t: number; shares: number }[]
}

interface Shrink {
  readonly t: number
  readonly number: number
  readonly level: Price
  /** The part that no print has explained yet. */
  shares: number
}

/** Size that we took from a level, which then showed `size`. */
export interface Taken {
  readonly level: Price
  readonly size: Shares
  readonly shares: number
}

/** What we have done to one ladder of the real book: our place in its queues, and the size that we took from it. */
export class RestingSide {
  /** Best price first, then oldest first. */
  orders: Resting[] = []
  private readonly taken = new Map<Price, Taken>()
  /** Up to this time the ladder is only being built again, as it was before a restart. */
  private rebuiltAt = Number.NEGATIVE_INFINITY
  private shrinks: Shrink[] = []
  private shrinkCount = 0

  constructor(
    readonly ladder: Ladder,
    private readonly clock: () => number,
  ) {
    ladder.watcher = (level, before, after) => this.levelChanged(level, before, after)
  }

  get memory(): Taken[] {
    return [...this.taken.values()]
  }

  /** What was taken by the time `t` stays taken, where its level comes back with the size that it had. */
  restore(memory: readonly Taken[], t: number): void {
    for (const taken of memory) this.taken.set(taken.level, taken)
    this.rebuiltAt = t
  }

  join(id: number, level: Price, shares: Shares): void {
    const order = {
      id,
      level,
      left: shares,
      ahead: this.ladder.sizeOf(level),
      joinedAfter: this.shrinkCount,
      credits: [],
    }
    this.orders = [...this.orders, order].sort((a, b) => b.level - a.level)
  }

  leave(id: number): void {
    this.orders = this.orders.filter((order) => order.id !== id)
  }

  /** What could be taken at `worst` or better, up to `wanted`, a level at a time. */
  offers(worst: Price, wanted: number): { level: Price; shares: Shares }[] {
    const found = []
    let left = wanted
    for (let rank = 0; left > 0; rank++) {
      const level = this.ladder.priceAt(rank)
      if (level === null || level < worst) break
      const shares = floorTo(Math.min(left, this.ladder.sizeAt(rank) - this.takenFrom(level)), SHARE_STEP)
      if (shares > 0) found.push({ level, shares })
      left -= shares
    }
    return found
  }

  take(level: Price, shares: Shares): void {
    this.taken.set(level, { level, size: this.ladder.sizeOf(level), shares: this.takenFrom(level) + shares })
  }

  /** Someone traded `size` against this ladder. Says how much of it each of our orders gets. */
  print(level: Price, size: Shares): { order: Resting; shares: Shares }[] {
    const since = this.clock() - SAME_TRADE_MS
    const explained = this.explainShrinks(level, size, since)
    const fills = []
    let ours = 0
    for (const order of this.orders) {
      if (order.level < level) break
      let reach: number = size
      // A level that shrank before the order joined tells of a trade that the order came too late for.
      for (const shrink of explained) if (shrink.number <= order.joinedAfter) reach -= shrink.shares
      if (order.level === level) reach = passQueue(order, reach, since)
      else if (reach > 0) order.ahead = 0
      const shares = floorTo(Math.min(order.left, reach - ours), SHARE_STEP)
      if (shares <= 0) continue
      ours += shares
      fills.push({ order, shares })
    }
    return fills
  }

  private takenFrom(level: Price): number {
    const taken = this.taken.get(level)
    return taken?.size === this.ladder.sizeOf(level) ? taken.shares : 0
  }

  private explainShrinks(level: Price, size: Shares, since: number): Pick<Shrink, 'number' | 'shares'>[] {
    const explained = []
    let left: number = size
    for (const shrink of this.shrinks) {
      if (shrink.level !== level || shrink.t < since) continue
      const shares = Math.min(left, shrink.shares)
      shrink.shares -= shares
      left -= shares
      explained.push({ number: shrink.number, shares })
    }
    return explained
  }

  private levelChanged(level: Price, before: Shares, after: Shares): void {
    if (this.taken.size > 0 && before > 0 && this.clock() > this.rebuiltAt) this.taken.delete(level)
    if (after > before) return
    const t = this.clock()
    if (this.shrinks.length > 0 && (this.shrinks[0] as Shrink).t < t - 2 * SAME_TRADE_MS) {
      this.shrinks = this.shrinks.filter((shrink) => shrink.t >= t - SAME_TRADE_MS)
    }
    this.shrinks.push({ t, number: ++this.shrinkCount, level, shares: before - after })
    for (const order of this.orders) {
      if (order.level !== level || order.ahead <= after) continue
      order.credits = order.credits.filter((credit) => credit.t >= t - SAME_TRADE_MS)
      order.credits.push({ t, shares: order.ahead - after })
      order.ahead = after
    }
  }
}

/** Moves an order up its queue by a print at its price. Gives the part of the print that reaches the order. */
function passQueue(order: Resting, size: number, since: number): number {
  let left = size
  for (const credit of order.credits) {
    if (credit.t < since) continue
    const counted = Math.min(left, credit.shares)
    credit.shares -= counted
    left -= counted
  }
  const passed = Math.min(left, order.ahead)
  order.ahead -= passed
  return left - passed
}
