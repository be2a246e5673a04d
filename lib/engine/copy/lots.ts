import type { Address } from '@/lib/core/access'
import { add, least, NO_SHARES, SCALE, type Shares, subtract, sum } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import { isAt, type Place } from '@/lib/core/place'
import { COPY } from '@/lib/core/wallet-trade'
import type { Floor } from '@/lib/engine/floor'
import { MEMORY_MS } from './heard'
import { addBought, emptyLot, hasStake, type Lot } from './lot'

/** Takes up to `shares` from what the lots owe, or from all that they have. Gives what is left to take. */
function take(lots: readonly Lot[], shares: Shares, from: 'owed' | 'shares'): Shares {
  let left = shares
  for (const lot of lots) {
    const taken = least(left, lot[from])
    lot.shares = subtract(lot.shares, taken)
    lot.owed = from === 'owed' ? subtract(lot.owed, taken) : least(lot.owed, lot.shares)
    left = subtract(left, taken)
  }
  return left
}

/** Divides the strategy's positions among the wallets that they were copied from. The ledger has the last word. */
export class Lots {
  all: Lot[]

  constructor(
    private readonly floor: Floor,
    memory: readonly Lot[] = [],
  ) {
    this.all = structuredClone([...memory])
  }

  at(place: Place): Lot[] {
    return this.all.filter((lot) => isAt(lot, place))
  }

  find(wallet: Address, place: Place): Lot | undefined {
    return this.at(place).find((lot) => lot.wallet === wallet)
  }

  open(wallet: Address, place: Place): Lot {
    const lot = emptyLot(wallet, place)
    this.all.push(lot)
    return lot
  }

  /** There is one at a time in an outcome, so that each fill has one cause. */
  orderAt(place: Place): Readonly<Order> | undefined {
    return this.floor.orders.open.find((order) => order.strategy === COPY && isAt(order, place))
  }

  /**
   * Brings an outcome's lots level with its position. A difference goes to the lots that `order` was sent for, which
   * covers partial fills, fees in shares and trades that fail on chain alike.
   */
  level(place: Place, order?: Readonly<Order>): void {
    const lots = this.at(place)
    const held = this.floor.ledger.find(COPY, place.market, place.outcome)?.shares ?? NO_SHARES
    const gained = subtract(
      held,
      sum(lots, ({ shares }) => shares),
    )
    if (gained === 0) return
    const errandOf = (lot: Lot) => lot.errands.find((errand) => errand.order === order?.id)
    const senders = lots.filter(errandOf)
    if (gained < 0) {
      let left = subtract(NO_SHARES, gained)
      if (order?.side === 'sell') left = take(senders, left, 'owed')
      take(lots, take(lots, take(senders, left, 'shares'), 'owed'), 'shares')
      return
    }
    const lot = senders[0] ?? lots.find(({ since }) => since > 0)
    if (!lot) return
    const errand = errandOf(lot)
    addBought(lot, gained, errand ?? { order: 0, keep: SCALE, pending: {} })
    // Shares that come back from a failed sale are still to be sold.
    if (errand && order?.side === 'sell') lot.owed = least(lot.shares, add(lot.owed, gained))
  }

  /** Learns of settlements and write-offs, and lets go of what is done with. */
  tidy(): void {
    const { orders, data, now } = this.floor
    const isLive = (id: number) => [...orders.open, ...orders.lingering].some((order) => order.id === id)
    for (const lot of this.all) {
      if (lot.shares > 0) this.level(lot)
      if (lot.errands.length > 0) lot.errands = lot.errands.filter(({ order }) => isLive(order))
      if (now - lot.heardAt > MEMORY_MS) for (const key of Object.keys(lot.pending)) delete lot.pending[key]
    }
    this.all = this.all.filter((lot) => hasStake(lot) || (data.find(lot.market) && now - lot.heardAt < MEMORY_MS))
  }
}
