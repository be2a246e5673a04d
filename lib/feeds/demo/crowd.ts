import type { DeskEvent } from '@/lib/core/events'
import { SCALE } from '@/lib/core/money'
import { KalshiBook } from './kalshi-book'
import type { Listing } from './listings'
import { Odds } from './odds'
import { PolymarketBook } from './polymarket-book'
import type { Random } from './random'
import { type BookSide, rungPrice, type SimulatedBook } from './simulated-book'

/** The exchange moves in steps of this length. Chances below are per step. */
export const STEP_MS = 100

// Fitted to how recorded markets behave, never to a strategy's results. docs/venues/data.md has the figures.

/** Makers notice a move after a lag, and then close this share of the distance at each step. */
const MAKER_CATCH_UP = 0.2
const MEDIAN_LEVEL_SHARES = 190
const PRINT_DELAY_MS = 22
const PURCHASE_SHARE = 0.88
const FINE_TICK_BEYOND = 0.96
/** The makers' error, in log odds, keeps prices moving while spot stands still, as real ones do. */
const ERROR_SIZE = 0.08
const ERROR_DECAY = 0.06

/** One order here stands for several real ones: a fifth as many prints, for a like volume. */
const NOISE_TAKER_CHANCE = 0.3
const MEDIAN_TAKER_SHARES = 36
const INFORMED_TAKER_CHANCE = 0.5
/** What an informed taker wants on top of the fee, in dollars a share. */
const INFORMED_MARGIN = 0.01
const REQUOTE_CHANCE = 0.9
const REQUOTE_DELAY_MS = 25
const RESIZE_CHANCE = 0.25
/** Range markets, and any market before its open, have this share of the activity. */
const SLOW_PACE = 0.15

/** No recording stands behind the second venue's lag. It only has to differ from the first's. */
const FIRST_VENUE = { Book: PolymarketBook, makerLagSteps: 3 }
const SECOND_VENUE = { Book: KalshiBook, makerLagSteps: 5 }

/** The makers and takers of one market. They see the simulated price and each other, never a desk's orders. */
export class Crowd {
  readonly book: SimulatedBook
  private readonly odds: Odds
  /** The true chance at each of the last few steps, oldest first. */
  private readonly recent: number[]
  private noticed: number
  private error = 0

  constructor(
    readonly listing: Listing,
    private readonly random: Random,
    publish: (event: DeskEvent) => void,
    t: number,
  ) {
    const { Book, makerLagSteps } = listing.market.venue === 'kalshi' ? SECOND_VENUE : FIRST_VENUE
    this.odds = new Odds(listing)
    const chance = this.odds.at(t)
    this.recent = Array.from({ length: makerLagSteps }, () => chance)
    this.noticed = chance
    this.book = new Book(listing.market, publish, chance, () => this.levelSize())
  }

  step(t: number): void {
    const { market } = this.listing
    const pace = market.underlying && t >= market.opensAt ? 1 : SLOW_PACE
    const chance = this.odds.at(t)
    this.recent.push(chance)
    const decay = ERROR_DECAY * pace
    this.error += ERROR_SIZE * Math.sqrt(2 * decay) * this.random.normal() - decay * this.error
    this.noticed += MAKER_CATCH_UP * ((this.recent.shift() ?? chance) - this.noticed)
    const belief = tilt(this.noticed, this.error)

    if (Math.max(belief, 1 - belief) > FINE_TICK_BEYOND) this.book.nearEdge(t)
    if (this.random.chance(RESIZE_CHANCE * pace)) this.resize(t)
    if (this.random.chance(INFORMED_TAKER_CHANCE)) this.takeStaleQuote(t, chance)
    if (this.random.chance(NOISE_TAKER_CHANCE * pace)) {
      this.take(t, this.random.chance(0.5) ? 'bid' : 'ask', this.size(MEDIAN_TAKER_SHARES, 1.1))
    }
    if (this.random.chance(REQUOTE_CHANCE)) this.requote(t + REQUOTE_DELAY_MS, belief)
  }

  /** Brings the best bid and ask to the two rungs around the makers' belief. */
  private requote(t: number, belief: number): void {
    const { book } = this
    // Makers keep their place in the queue until the belief is clearly outside their quotes.
    const slack = 0.3 * (rungPrice(book.ask) - rungPrice(book.bid))
    const settled = book.ask === book.bid + 1
    if (settled && belief > rungPrice(book.bid) - slack && belief < rungPrice(book.ask) + slack) return
    const bid = book.rungUnder(belief)
    while (book.bid > bid) book.set(t, 'bid', book.bid, 0)
    while (book.ask <= bid) book.set(t, 'ask', book.ask, 0)
    while (book.bid < bid) book.set(t, 'bid', book.bid + 1, this.levelSize())
    while (book.ask > bid + 1) book.set(t, 'ask', book.ask - 1, this.levelSize())
  }

  /** Orders come and go near the top of the book, with no trade. */
  private resize(t: number): void {
    const side = this.random.chance(0.5) ? 'bid' : 'ask'
    const depth = Math.floor(this.random.exponential(2))
    const rung = side === 'bid' ? this.book.bid - depth : this.book.ask + depth
    if (this.book.has(rung)) this.book.set(t, side, rung, this.levelSize())
  }

  private takeStaleQuote(t: number, chance: number): void {
    const { book } = this
    const side = chance > rungPrice(book.ask) ? 'ask' : 'bid'
    const rung = book[side]
    const price = rungPrice(rung)
    const edge = side === 'ask' ? chance - price : price - chance
    if (edge < (this.listing.market.fee.rate / SCALE) * price * (1 - price) + INFORMED_MARGIN) return
    this.take(t, side, book.sizeAt(rung))
    // Makers who are picked off learn from it.
    this.error *= 0.8
  }

  private take(t: number, side: BookSide, size: number): void {
    const { book } = this
    const asPurchase = this.random.chance(PURCHASE_SHARE)
    for (let left = size; left > 0 && book.has(book[side]); ) {
      const rung = book[side]
      const traded = Math.min(left, book.sizeAt(rung))
      book.set(t, side, rung, book.sizeAt(rung) - traded)
      book.print(t + PRINT_DELAY_MS, side, rung, traded, asPurchase)
      left -= traded
    }
  }

  private levelSize(): number {
    return this.size(MEDIAN_LEVEL_SHARES, 1.1)
  }

  /** In hundredths of a share, and no less than the market's minimum. */
  private size(medianShares: number, spread: number): number {
    return Math.max(500, Math.round(100 * this.random.logNormal(medianShares, spread)))
  }
}

/** Shifts a chance by `logOdds`. */
function tilt(chance: number, logOdds: number): number {
  const weighted = chance * Math.exp(logOdds)
  return weighted / (weighted + 1 - chance)
}
