import { oppositeSide } from '@/lib/core/book'
import type { Side } from '@/lib/core/market'
import { sum } from '@/lib/core/money'
import type { OrderTerms } from '@/lib/core/order'
import { isAt } from '@/lib/core/place'
import { CROSS_VENUE } from '@/lib/core/sequence'
import type { Floor } from '@/lib/engine/floor'
import { type Commitment, commit } from '@/lib/risk/holdings'
import type { PaperVenue } from '@/lib/venues/paper/paper-venue'
import { type Depth, without } from './depth'
import { depthAt, type Place } from './direction'
import type { Sequences } from './sequences'

/** The depth and the cash that running sequences count on, so that no two count on the same. */
export class Claims {
  constructor(
    private readonly floor: Floor,
    private readonly sequences: Sequences,
    private readonly paper: PaperVenue | null,
  ) {}

  /** The second legs of those whose first is still out. */
  get hedges(): Commitment[] {
    return this.sequences.all.flatMap(({ state, legs: [, { market, outcome, planned }] }) => {
      const fee = state === 'opening' && this.floor.data.find(market)?.market.fee
      const terms = { market, outcome, side: 'buy', timeInForce: 'FAK', postOnly: false, expiresAt: null } as const
      return fee ? commit(null, CROSS_VENUE, { ...terms, ...planned }, fee) : []
    })
  }

  /** What the strategy's orders that are under way leave, less anything else in `planned`. */
  depthLeft(place: Place, side: Side, planned: readonly OrderTerms[] = []): Depth {
    const { tracked, outcome } = place
    // A paper fill takes nothing out of the book that the venue shows.
    const offers = this.paper?.offered(tracked.book, outcome, oppositeSide(side))
    const depth = offers ? { market: tracked.market, outcome, side, offers } : depthAt(place, side)
    // In full, since a fill may be reported before the book shows it.
    const sent = this.floor.orders.open.filter(({ strategy }) => strategy === CROSS_VENUE)
    const here = { market: tracked.market.id, outcome }
    const rivals = [...sent, ...planned].filter((order) => order.side === side && isAt(order, here))
    return without(
      depth,
      sum(rivals, ({ shares }) => shares),
    )
  }
}
