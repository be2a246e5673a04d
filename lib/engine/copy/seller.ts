import { shortAddress } from '@/lib/core/access'
import { isOpen, type Market } from '@/lib/core/market'
import { cents, greatest, least, type Price, type Shares, sum } from '@/lib/core/money'
import type { Place } from '@/lib/core/place'
import { inCents, inShares, inTime } from '@/lib/core/words'
import type { Floor } from '@/lib/engine/floor'
import type { Status } from '@/lib/engine/strategies/seat'
import { sellAtBid } from '@/lib/strategies/intents'
import type { Lot } from './lot'
import type { Lots } from './lots'
import { type CopyOrders, describeModel, saying } from './orders'

/** A rest too small to be sold later goes too, unless it is most of the lot. */
function dueOf({ shares, owed }: Lot, { minShares }: Market): Shares {
  const rest = shares - owed
  return rest < minShares && owed >= Math.min(minShares, rest) ? shares : owed
}

function causeOf({ wallet, lastSale, since, owed, shares }: Lot): string {
  const sold = lastSale && lastSale.tradedAt >= since && describeModel({ wallet, side: 'sell', ...lastSale })
  const cause = sold || `A purchase by ${shortAddress(wallet)} never confirmed.`
  return `${cause} That calls for ${Math.round((owed / shares) * 100)}% of the ${inShares(shares)} copied from it.`
}

/** Sells what the lots owe, and keeps at it until that is done. It runs even while the strategy is off. */
export class Seller {
  constructor(
    private readonly floor: Floor,
    private readonly lots: Lots,
    private readonly orders: CopyOrders,
  ) {}

  /** Says what holds the sale up. Null when it went out, or when nothing can be done about it. */
  tend(place: Place): Status | null {
    const { floor, lots, orders } = this
    const { outcome } = place
    const tracked = floor.data.find(place.market)
    if (!tracked || !isOpen(tracked.market, floor.now)) return null
    const { market, book } = tracked
    if (orders.runner.exitBlock) return { reason: orders.runner.exitBlock }
    const delay = orders.delayOf({ market: market.id, outcome, purpose: 'exit' }, lots.orderAt(place))
    if (delay) return delay
    lots.level(place)
    const owing = lots.at(place).filter(({ owed }) => owed > 0)
    const shares = sum(owing, (lot) => dueOf(lot, market))
    const sale = sellAtBid(tracked, { outcome, shares }, floor.limits.slippage, 'STRAT_COPY_EXIT')
    if (sale === 'EXEC_DUST') return null
    if (!tracked.bookKnown) return { reason: 'RISK_STALE_BOOK' }
    if (sale === 'EXEC_NO_BID') return { reason: sale }
    const bid = book.bid(outcome) as Price
    const patience = this.patienceOf(owing)
    const lasting = this.lastingFloor(owing, book.ask(outcome))
    const lowest = Math.max(patience.lowest, lasting)
    if (bid < lowest) {
      const rule =
        bid < lasting
          ? `With the book this thin it takes no less than ${inCents(lasting)}.`
          : `It holds out for ${inCents(lowest)} for another ${inTime(patience.until - floor.now)}.`
      return saying('STRAT_COPY_BID_LOW', `The bid is ${inCents(bid)}. ${rule}`)
    }
    const onTick = (Math.ceil(lowest / market.tick) * market.tick) as Price
    const cause = owing.map(causeOf).join(' ')
    // A rest that goes too stays owed if the order fills only in part.
    for (const lot of owing) lot.owed = dueOf(lot, market)
    orders.send({ ...sale, price: greatest(sale.price, least(bid, onTick)) }, cause, { lots: owing, pending: {} })
    return null
  }

  /** Emptied bids leave the ask where it was. A true fall takes it along, and the floor with it. */
  private lastingFloor(owing: readonly Lot[], ask: Price | null): number {
    const prices = [...owing.flatMap(({ lastSale }) => lastSale?.price ?? []), ...(ask === null ? [] : [ask])]
    return prices.length === 0 ? 0 : Math.min(...prices) - cents(this.orders.params.maxDiscount)
  }

  private patienceOf(owing: readonly Lot[]): { lowest: number; until: number } {
    const { maxRun, patience } = this.orders.params
    return owing
      .flatMap(({ lastSale }) => lastSale ?? [])
      .map(({ price, tradedAt }) => ({ lowest: price - cents(maxRun), until: tradedAt + patience * 1000 }))
      .filter(({ until }) => this.floor.now < until)
      .reduce((highest, each) => (each.lowest > highest.lowest ? each : highest), { lowest: 0, until: 0 })
  }
}
