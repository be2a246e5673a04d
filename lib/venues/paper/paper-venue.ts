import { ladderPrice, type MarketBook, oppositeSide } from '@/lib/core/book'
import { chargeOf, type Execution, type FeeRule } from '@/lib/core/fee'
import type { Ladder } from '@/lib/core/ladder'
import { isOnTick, isOpen, type Market, OUTCOMES, type Outcome, type Side, shareStepOf } from '@/lib/core/market'
import { type Cash, complement, NO_CASH, type Price, SCALE, type Shares, subtract, sum } from '@/lib/core/money'
import { canRest, type OrderTerms } from '@/lib/core/order'
import type { ReasonCode } from '@/lib/core/reasons'
import { traitsOf, venueName } from '@/lib/core/venues'
import type { EndReport, Venue, VenueReport } from '@/lib/venues/port'
import { type Resting, RestingSide, type Taken } from './resting-side'

export const DEFAULT_LATENCY_MS = 250

interface PaperMarket {
  readonly market: Market
  readonly book: MarketBook
}

export interface PaperVenueOptions {
  readonly latencyMs: number
  readonly clock: () => number
  readonly find: (market: string) => PaperMarket | undefined
  readonly report: (report: VenueReport) => void
}

/** What was taken from one side of a book, to keep across a restart. */
export interface TakenSide {
  readonly market: string
  readonly outcome: Outcome
  readonly side: Side
  readonly levels: readonly Taken[]
}

/** An order's fills so far. */
interface Tab {
  readonly id: number
  readonly rule: FeeRule
  filled: number
  overpaid: Cash
}

/** An order, a cancel (neither terms nor a size), or a lower size. */
interface Message {
  readonly due: number
  readonly id: number
  readonly terms: OrderTerms | null
  readonly size?: Shares
}

interface Working {
  readonly tab: Tab
  readonly terms: OrderTerms
  readonly own: RestingSide
  readonly opposing: RestingSide
  readonly endsAt: number
  readonly endReason: ReasonCode
}

type Ending = Pick<EndReport, 'status' | 'reason' | 'failure' | 'detail'>

const ended = (status: Ending['status'], reason: ReasonCode | null): Ending => ({ status, reason, failure: false })
const totalShares = (offers: readonly { shares: Shares }[]): Shares => sum(offers, (offer) => offer.shares)
const CANCELLED = ended('cancelled', null)

/** Fills orders against the real book without touching it. Wherever it must guess, it guesses against the trader. */
export class PaperVenue implements Venue {
  /** When `runDue` next has work. */
  nextDue = Number.POSITIVE_INFINITY
  /** One latency for all keeps them in order. */
  private readonly inFlight: Message[] = []
  private readonly working = new Map<number, Working>()
  private readonly sides = new WeakMap<Ladder, RestingSide>()

  constructor(private readonly options: PaperVenueOptions) {}

  /** Call before the book's first update: queue places depend on what happened just before an order. */
  watch(book: MarketBook): void {
    for (const outcome of OUTCOMES) {
      this.side(book, outcome, 'buy')
      this.side(book, outcome, 'sell')
    }
  }

  takenIn({ market, book }: PaperMarket): TakenSide[] {
    // A mirrored book's asks are the other outcome's bids.
    const sides: Side[] = book.kind === 'mirrored' ? ['buy'] : ['buy', 'sell']
    return OUTCOMES.flatMap((outcome) =>
      sides.map((side) => ({ market: market.id, outcome, side, levels: this.side(book, outcome, side).memory })),
    ).filter(({ levels }) => levels.length > 0)
  }

  /** Call once the markets are listed. */
  restore(taken: readonly TakenSide[], t: number): void {
    for (const { market, outcome, side, levels } of taken) {
      const book = this.options.find(market)?.book
      if (book) this.side(book, outcome, side).restore(levels, t)
    }
  }

  submit(id: number, terms: OrderTerms, now: number): void {
    this.inFlight.push({ due: now + this.options.latencyMs, id, terms })
    this.schedule()
  }

  cancel(id: number, now: number): void {
    this.inFlight.push({ due: now + this.options.latencyMs, id, terms: null })
    this.schedule()
  }

  shrink(id: number, size: Shares, now: number): void {
    this.inFlight.push({ due: now + this.options.latencyMs, id, terms: null, size })
    this.schedule()
  }

  /** When the last order or cancel that is under way will have arrived. */
  get lastArrival(): number | null {
    return this.inFlight.at(-1)?.due ?? null
  }

  /** Ends an order at once, with no report. */
  drop(id: number): void {
    const index = this.inFlight.findIndex((message) => message.id === id && message.terms)
    if (index >= 0) this.inFlight.splice(index, 1)
    this.remove(id)
  }

  runDue(now: number): void {
    for (const [id, order] of this.working) if (order.endsAt <= now) this.end(id, ended('expired', order.endReason))
    for (let next = this.inFlight[0]; next && next.due <= now; next = this.inFlight[0]) {
      this.inFlight.shift()
      const ending = next.terms ? this.arrive(next.id, next.terms, now) : this.amend(next)
      if (ending) this.end(next.id, ending)
    }
    this.schedule()
  }

  /** `side` is the taker's. */
  printed(book: MarketBook, outcome: Outcome, side: Side, price: Price, size: Shares): void {
    const makerSide = oppositeSide(side)
    const fills = this.side(book, outcome, makerSide).print(ladderPrice(makerSide, price), size)
    for (const { order, shares } of fills) this.fillResting(order, shares)
  }

  /** Call after a whole frame: an opposite quote at or through a resting order's price fills it. */
  bookChanged(book: MarketBook): void {
    if (this.working.size === 0) return
    this.matchQuotes(book, 0, 'buy')
    this.matchQuotes(book, 0, 'sell')
    if (book.kind === 'mirrored') return
    this.matchQuotes(book, 1, 'buy')
    this.matchQuotes(book, 1, 'sell')
  }

  /** What rests on one side and has not been taken, best first. */
  offered(book: MarketBook, outcome: Outcome, side: Side): { price: Price; shares: Shares }[] {
    const offers = this.side(book, outcome, side).offers(1 as Price, Number.POSITIVE_INFINITY)
    return offers
      .filter(({ level }) => level < SCALE)
      .map(({ level, shares }) => ({ price: ladderPrice(side, level), shares }))
  }

  take(book: MarketBook, outcome: Outcome, side: Side, { price, shares }: { price: Price; shares: Shares }): void {
    this.side(book, outcome, side).take(ladderPrice(side, price), shares)
  }

  private matchQuotes(book: MarketBook, outcome: Outcome, side: Side): void {
    const best = book.ladder(outcome, oppositeSide(side)).priceAt(0)
    if (best === null || !book.isKnown(outcome)) return
    for (const order of this.side(book, outcome, side).orders) {
      if (complement(order.level) > best) return
      const { opposing } = this.working.get(order.id) as Working
      const offers = opposing.offers(complement(order.level), order.left)
      for (const offer of offers) opposing.take(offer.level, offer.shares)
      if (offers.length > 0) this.fillResting(order, totalShares(offers))
    }
  }

  private amend({ id, size }: Message): Ending | null {
    const working = this.working.get(id)
    if (!working || size === undefined) return working ? CANCELLED : null
    const resting = working.own.orders.find((order) => order.id === id) as Resting
    const left = size - working.tab.filled
    if (left <= 0) return ended('cancelled', 'EXEC_SHRUNK')
    if (left >= resting.left) return null
    resting.left = left
    this.options.report({ kind: 'progress', order: id, change: { shares: size } })
    return null
  }

  /** Null when the order filled or now rests. */
  private arrive(id: number, terms: OrderTerms, now: number): Ending | null {
    const listed = this.options.find(terms.market)
    if (!listed || !isOpen(listed.market, now)) return ended('rejected', 'EXEC_MARKET_CLOSED')
    const { market, book } = listed
    const isWhole = terms.shares >= market.minShares && terms.shares % shareStepOf(market) === 0
    if (!isOnTick(market, terms.outcome, terms.price) || !isWhole) {
      return { ...ended('rejected', 'EXEC_REJECTED'), failure: true }
    }
    if (terms.timeInForce === 'FOK' && !traitsOf(market.venue).fillOrKill) {
      const detail = `${venueName(market.venue)} has no all-or-nothing order with a price limit. Use FAK.`
      return { ...ended('rejected', 'EXEC_BAD_ORDER'), detail }
    }
    if (terms.expiresAt !== null && terms.expiresAt <= now) return ended('expired', 'EXEC_EXPIRED')
    // With no current book there is no telling what the order would have met.
    if (!book.isKnown(terms.outcome)) return ended('rejected', 'RISK_STALE_BOOK')

    const level = ladderPrice(terms.side, terms.price)
    const makerSide = oppositeSide(terms.side)
    const opposing = this.side(book, terms.outcome, makerSide)
    if (terms.postOnly && (opposing.ladder.priceAt(0) ?? 0) >= complement(level)) {
      return ended('rejected', 'EXEC_WOULD_CROSS')
    }
    const offers = opposing.offers(complement(level), terms.shares)
    const left = subtract(terms.shares, totalShares(offers))
    if (left > 0 && terms.timeInForce === 'FOK') return ended('cancelled', 'EXEC_MISSED')
    const tab: Tab = { id, rule: market.fee, filled: 0, overpaid: NO_CASH }
    for (const { level: takenLevel, shares } of offers) {
      opposing.take(takenLevel, shares)
      this.fill(tab, { side: terms.side, price: ladderPrice(makerSide, takenLevel), shares, liquidity: 'taker' })
    }
    if (left === 0) return null
    if (!canRest(terms)) return ended('cancelled', 'EXEC_MISSED')

    const own = this.side(book, terms.outcome, terms.side)
    const endsAt = Math.min(terms.expiresAt ?? market.closesAt, market.closesAt)
    own.join(id, level, left)
    this.working.set(id, {
      tab,
      terms,
      own,
      opposing,
      endsAt,
      endReason: endsAt < market.closesAt ? 'EXEC_EXPIRED' : 'EXEC_MARKET_CLOSED',
    })
    this.options.report({ kind: 'resting', order: id })
    return null
  }

  private fillResting(order: Resting, shares: Shares): void {
    const { tab, terms } = this.working.get(order.id) as Working
    order.left -= shares
    if (order.left === 0) this.remove(order.id)
    this.fill(tab, { side: terms.side, price: terms.price, shares, liquidity: 'maker' })
  }

  private fill(tab: Tab, execution: Execution): void {
    const { price, shares, liquidity } = execution
    const { fee, withheld, overpaid } = chargeOf(tab.rule, execution, tab.overpaid)
    Object.assign(tab, { overpaid, filled: tab.filled + shares })
    this.options.report({ kind: 'fill', order: tab.id, price, shares, fee, withheld, liquidity })
  }

  private end(id: number, ending: Ending): void {
    this.remove(id)
    this.options.report({ kind: 'ended', order: id, ...ending })
  }

  private remove(id: number): void {
    this.working.get(id)?.own.leave(id)
    this.working.delete(id)
    this.schedule()
  }

  private schedule(): void {
    this.nextDue = this.inFlight[0]?.due ?? Number.POSITIVE_INFINITY
    for (const { endsAt } of this.working.values()) this.nextDue = Math.min(this.nextDue, endsAt)
  }

  private side(book: MarketBook, outcome: Outcome, side: Side): RestingSide {
    const ladder = book.ladder(outcome, side)
    let found = this.sides.get(ladder)
    if (!found) {
      found = new RestingSide(ladder, this.options.clock)
      this.sides.set(ladder, found)
    }
    return found
  }
}
