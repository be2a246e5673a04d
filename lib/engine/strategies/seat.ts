import type { BookView } from '@/lib/core/book'
import type { ParamValues } from '@/lib/core/config'
import { freshMacro, type MacroSignal } from '@/lib/core/macro'
import { type Market, type Outcome, setKey } from '@/lib/core/market'
import type { Cash, Price, Shares } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import type { Position } from '@/lib/core/position'
import type { Print } from '@/lib/core/print'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { type Budget, only, type Room, roomAt, sharesIn } from '@/lib/risk/holdings'
import type { Bar } from '@/lib/signals/bars'
import {
  type BarOptions,
  type IndicatorName,
  type IndicatorValues,
  readBars,
  readIndicator,
} from '@/lib/signals/indicators'
import type { Signals } from '@/lib/signals/signals'
import type { Advice, Context, Learner, ModelStatus, Strategy } from '@/lib/strategies/contract'

export type Status = Pick<Advice, 'reason' | 'detail'>

/** What a seat asks of the strategy's runner. */
export interface SeatOwner {
  readonly id: string
  readonly strategy: Pick<Strategy, 'needs'>
  readonly learner: Learner | null
  readonly params: ParamValues
  readonly budget: Budget
  readonly state: ReadonlyMap<string, unknown>
  seatAt(tracked: TrackedMarket): Seat
}

/** One strategy at one market. It is the context that the strategy reads, worked out only as far as it looks. */
export class Seat implements Context {
  status: Status | null = null
  /** Higher for the seat that was woken later. */
  turn = 0
  /** Its last answer may have depended on the sizes in the book. */
  readsSizes = true
  private seenPositions: readonly Position[] | null = null
  private ownPositions: Context['positions'] = [undefined, undefined]
  private seenOrders: readonly Order[] | null = null
  private ownOrders: readonly Order[] = []
  /** By outcome. A strategy whose budget is spent asks on every frame. */
  private rooms: { readonly version: number; readonly budget: Budget; readonly of: (Room | undefined)[] } | null = null

  constructor(
    private readonly floor: Floor,
    private readonly owner: SeatOwner,
    readonly tracked: TrackedMarket,
  ) {}

  get now(): number {
    return this.floor.now
  }

  get params(): ParamValues {
    return this.owner.params
  }

  get state(): unknown {
    return this.owner.state.get(setKey(this.market))
  }

  get market(): Market {
    return this.tracked.market
  }

  get book(): BookView {
    return this.tracked.book
  }

  get bookFresh(): boolean {
    return this.tracked.bookFresh(this.floor.now, this.floor.limits)
  }

  get signals(): Signals {
    return this.tracked.signalsAt(this.floor.now)
  }

  get positions(): Context['positions'] {
    const { ledger } = this.floor
    if (ledger.positions !== this.seenPositions) {
      this.seenPositions = ledger.positions
      this.ownPositions = [ledger.find(this.owner.id, this.market.id, 0), ledger.find(this.owner.id, this.market.id, 1)]
    }
    return this.ownPositions
  }

  get orders(): readonly Readonly<Order>[] {
    const { open } = this.floor.orders
    if (open !== this.seenOrders) {
      this.seenOrders = open
      this.ownOrders = open.filter((order) => order.strategy === this.owner.id && order.market === this.market.id)
    }
    return this.ownOrders
  }

  get holdsShares(): boolean {
    const { positions } = this
    return positions[0] !== undefined || positions[1] !== undefined
  }

  get set(): readonly Seat[] {
    return this.tracked.set.map((tracked) => this.owner.seatAt(tracked))
  }

  get equity(): Cash {
    return this.floor.ledger.equity
  }

  get slippage(): number {
    return this.floor.limits.slippage
  }

  get needsMet(): boolean {
    return this.tracked.unmet(this.owner.strategy.needs, this.floor.now, this.floor.limits) === null
  }

  get forecast(): number | null {
    return this.owner.learner?.forecast(this) ?? null
  }

  get model(): ModelStatus | null {
    return this.owner.learner?.describe(this.owner.params) ?? null
  }

  get macro(): MacroSignal | null {
    return freshMacro(this.floor.data.macro, this.floor.now)
  }

  get prints(): readonly Print[] {
    return this.tracked.prints.last
  }

  bars(options?: BarOptions): readonly Bar[] {
    return readBars(this.tracked.bars, this.floor.now, options)
  }

  indicator<Name extends IndicatorName>(name: Name, options?: BarOptions): IndicatorValues[Name] | null {
    return readIndicator(this.tracked.bars, this.floor.now, name, options)
  }

  affordable(outcome: Outcome, price: Price): Shares {
    const { journal, orders } = this.floor
    const { id, budget } = this.owner
    if (this.rooms?.version !== journal.version || this.rooms.budget !== budget)
      this.rooms = { version: journal.version, budget, of: [undefined, undefined] }
    this.rooms.of[outcome] ??= roomAt(
      only(orders.holdings, ({ strategy }) => strategy === id),
      budget,
      { market: this.market.id, outcome },
    )
    return sharesIn(this.rooms.of[outcome], { price, postOnly: true }, this.market.fee)
  }
}
