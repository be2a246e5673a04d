import { COINS, type Coin, WINDOWS } from '@/lib/core/series'
import { Random } from '@/lib/feeds/demo/random'
import { slugsAround } from '@/lib/venues/polymarket/series'
import type { Frame } from '@/test/fakes/clob'
import { assetsOf, gammaRow, generalRow, type Row } from '@/test/fakes/gamma'
import type { FakeServices } from '@/test/fakes/services'

/** With a coin's five series, that is 50 markets a desk. A desk may add 60. */
const ADDED_A_DESK = 45
const DEPTH = 20
/** A recorded market has about these shares of trades, and of changes at a best price. */
const PRINT_SHARE = 0.03
const TOP_SHARE = 0.15
const MOVE_SHARE = 0.01

interface Book {
  readonly id: string
  readonly assets: readonly [string, string]
  /** In cents. The ask is a cent above. */
  bid: number
}

const dollars = (cents: number): string => String(cents / 100)

/** Lists the markets of a desk for each coin at the fakes, and keeps their books moving at random. */
export class LoadFeed {
  readonly desks: { readonly coin: Coin; readonly slugs: readonly string[] }[] = []
  readonly books: Book[] = []
  sent = 0
  private readonly random = new Random(1)
  private spot = 60_000

  constructor(
    private readonly fakes: FakeServices,
    lastsMs: number,
  ) {
    const now = Date.now()
    for (const coin of COINS) {
      // A slug only finds a market. Its own times rule, so it can last as long as the run.
      for (const window of WINDOWS)
        this.list(
          gammaRow(
            slugsAround(coin, window, now).findLast((slug) => slug.includes('-updown-')) as string,
            now,
            now + lastsMs,
          ),
        )
      const slugs = Array.from({ length: ADDED_A_DESK }, (_, index) => `load-${coin.toLowerCase()}-${index}`)
      for (const slug of slugs) this.list(generalRow(slug))
      this.desks.push({ coin, slugs })
    }
  }

  sendPrices(): void {
    this.spot += this.random.normal()
    for (const coin of COINS) {
      this.fakes.binance.quote(coin, this.spot)
      this.fakes.futures.fund(coin, 0.0001)
    }
  }

  sendFrame(): void {
    const book = this.books[this.random.below(this.books.length)] as Book
    if (!this.fakes.clob.publish(this.next(book))) throw new Error('A desk has let go of its market stream.')
    this.sent++
  }

  private list(row: Row): void {
    const assets = assetsOf(this.fakes.gamma.list(row))
    const levels = (best: number, step: number) =>
      Array.from({ length: DEPTH }, (_, rank) => ({ price: dollars(best + step * rank), size: '200' }))
    for (const [index, asset_id] of assets.entries())
      this.fakes.clob.apply({ event_type: 'book', asset_id, bids: levels(50 - index, -1), asks: levels(51 - index, 1) })
    this.books.push({ id: row.conditionId, assets, bid: 50 })
  }

  private next(book: Book): Frame {
    const { random } = this
    const [market, timestamp] = [book.id, String(Date.now())]
    const size = dollars(500 + random.below(50_000))
    const isBid = random.chance(0.5)
    if (random.chance(PRINT_SHARE)) {
      const trade = { price: dollars(book.bid + Number(!isBid)), size, side: isBid ? 'SELL' : 'BUY' }
      return { market, asset_id: book.assets[0], ...trade, timestamp, event_type: 'last_trade_price' }
    }
    const moves = random.chance(MOVE_SHARE) && (isBid ? book.bid < 75 : book.bid > 25)
    if (moves) book.bid += isBid ? 1 : -1
    const rank = moves || random.chance(TOP_SHARE) ? 0 : 1 + random.below(DEPTH - 1)
    const price = isBid ? book.bid - rank : book.bid + 1 + rank
    const change = (asset_id: string, at: number, buys: boolean, bid: number) => ({
      asset_id,
      price: dollars(at),
      size,
      side: buys ? 'BUY' : 'SELL',
      best_bid: dollars(bid),
      best_ask: dollars(bid + 1),
    })
    const price_changes = [
      change(book.assets[0], price, isBid, book.bid),
      change(book.assets[1], 100 - price, !isBid, 99 - book.bid),
    ]
    return { market, price_changes, timestamp, event_type: 'price_change' }
  }
}
