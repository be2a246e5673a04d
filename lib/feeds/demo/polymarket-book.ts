import { OUTCOMES, type Outcome } from '@/lib/core/market'
import { type BookSide, rungPrice, SimulatedBook, TOP_RUNG } from './simulated-book'

const PRICE_TEXT = Array.from({ length: TOP_RUNG + 1 }, (_, rung) => String(rungPrice(rung)))

/** Speaks Polymarket's frames, which give each change from both outcomes' sides. */
export class PolymarketBook extends SimulatedBook {
  print(t: number, side: BookSide, rung: number, size: number, asPurchase: boolean): void {
    const outcome = (side === 'ask') === asPurchase ? 0 : 1
    this.send(t, {
      event_type: 'last_trade_price',
      asset_id: this.market.outcomes[outcome].assetId,
      price: priceText(rung, outcome),
      size: String(size / 100),
      side: asPurchase ? 'BUY' : 'SELL',
    })
  }

  /** Moves to the 0.001 tick, for good. */
  nearEdge(t: number): void {
    if (this.lowest === 0) return
    if (!this.has(this.bid)) this.bid = -1
    if (!this.has(this.ask)) this.ask = TOP_RUNG + 1
    this.lowest = 0
    this.highest = TOP_RUNG
    for (const { assetId } of this.market.outcomes) {
      this.send(t, { event_type: 'tick_size_change', asset_id: assetId, old_tick_size: '0.01', new_tick_size: '0.001' })
    }
    this.snapshot(t)
  }

  snapshot(t: number): void {
    const [bids, asks] = [this.rungsOf('bid'), this.rungsOf('ask')]
    for (const outcome of OUTCOMES) {
      const level = (rung: number): object => ({
        price: priceText(rung, outcome),
        size: String(this.sizeAt(rung) / 100),
      })
      this.send(t, {
        event_type: 'book',
        asset_id: this.market.outcomes[outcome].assetId,
        bids: (outcome === 0 ? bids : asks).map(level),
        asks: (outcome === 0 ? asks : bids).map(level),
      })
    }
  }

  protected publishLevel(t: number, side: BookSide, rung: number): void {
    const size = String(this.sizeAt(rung) / 100)
    const change = (outcome: Outcome): object => ({
      asset_id: this.market.outcomes[outcome].assetId,
      price: priceText(rung, outcome),
      size,
      side: (side === 'bid') === (outcome === 0) ? 'BUY' : 'SELL',
      best_bid: this.bestText(outcome === 0 ? this.bid : this.ask, outcome, '0'),
      best_ask: this.bestText(outcome === 0 ? this.ask : this.bid, outcome, '1'),
    })
    this.send(t, { event_type: 'price_change', price_changes: [change(0), change(1)] })
  }

  private bestText(rung: number, outcome: Outcome, empty: string): string {
    return this.has(rung) ? priceText(rung, outcome) : empty
  }

  private send(t: number, data: Record<string, unknown>): void {
    data.market = this.market.id
    data.timestamp = String(t)
    this.publish({ t, type: 'frame', feed: 'polymarket', data })
  }
}

/** The ladder is symmetric, so the other outcome reads it from the top. */
function priceText(rung: number, outcome: Outcome): string {
  return PRICE_TEXT[outcome === 0 ? rung : TOP_RUNG - rung] as string
}
