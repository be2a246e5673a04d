import { ladderPrice, type MarketBook } from '@/lib/core/book'
import type { FeedEvent, FrameEvent, FundingEvent, MacroEvent, PriceEvent } from '@/lib/core/events'
import { joined } from '@/lib/core/joined'
import type { MacroSignal } from '@/lib/core/macro'
import { type Market, OUTCOMES, type Outcome, setKey } from '@/lib/core/market'
import type { Shares } from '@/lib/core/money'
import type { MarketMemory } from '@/lib/engine/checkpoint'
import { readBinanceFrame } from '@/lib/feeds/live/binance-frames'
import { SpotSeries } from '@/lib/signals/spot-series'
import { type BookUpdate, FrameError, type MarketDataAdapter, ParsedFrame } from '@/lib/venues/frames'
import { marketDataFor } from '@/lib/venues/registry'
import { FeedHealth } from './feed-health'
import { TrackedMarket } from './tracked-market'

/** Deltas and stated best prices travel apart, so they may differ for a moment. */
const DISAGREEMENT_MS = 2_000

export interface Asset {
  readonly id: string
  readonly tracked: TrackedMarket
  readonly outcome: Outcome
}

/** Who hears of what happens in the books. */
export interface BookListener {
  listed?(tracked: TrackedMarket): void
  /** A snapshot or a level of this asset was applied. */
  updated?(asset: Asset, update: BookUpdate): void
  printed?(asset: Asset, print: Extract<BookUpdate, { kind: 'print' }>): void
  /** After a whole frame that changed this book. */
  bookChanged?(book: MarketBook): void
  tickChanged?(tracked: TrackedMarket): void
  won?(asset: Asset): void
  resync?(market: string): void
}

/** Turns frames and prices into books and signals. It knows nothing of trading. */
export class MarketData {
  /** Replaced, never changed in place, so a caller can resolve markets while going through them. */
  markets: readonly TrackedMarket[] = []
  readonly health = new FeedHealth()
  /** Counts of what was passed over, by description. */
  readonly skipped = new Map<string, number>()
  sawPrints = false
  /** The last one heard, which may be stale. */
  macro: MacroSignal | undefined
  private readonly byId = new Map<string, TrackedMarket>()
  private readonly assets = new Map<string, Asset>()
  private lastAssets: readonly Asset[] = []
  /** The last frame's number, by venue and stream. */
  private readonly sequences = new Map<string, number>()
  private readonly series = new Map<string, SpotSeries>()

  constructor(private readonly listener: BookListener) {}

  find(id: string): TrackedMarket | undefined {
    return this.byId.get(id)
  }

  /** Adds a market or refreshes it. Null for a venue that cannot be read. */
  list(listed: Market, memory?: MarketMemory): TrackedMarket | null {
    const adapter = marketDataFor(listed.venue)
    if (!adapter) return this.skip('markets of an unknown venue', listed.venue)
    const market = joined(adapter.complete?.(listed) ?? listed)
    const known = this.byId.get(market.id)
    const tracked =
      known ??
      new TrackedMarket(
        memory ?? { market, tickFromStream: false, exactStrike: null, openingSpot: null },
        adapter.books,
        this.seriesOf(market.underlying ?? ''),
        this.health.of('books', market.venue),
      )
    tracked.refresh(market)
    this.byId.set(market.id, tracked)
    this.index()
    if (!known) this.listener.listed?.(tracked)
    return tracked
  }

  remove(id: string): void {
    this.byId.delete(id)
    this.index()
  }

  frame({ t, feed, data }: FrameEvent): void {
    const adapter = marketDataFor(feed)
    try {
      if (adapter) this.venueFrame(t, feed, adapter, data)
      else if (feed !== 'binance') this.skip('frames of an unknown feed', feed)
      else for (const event of readBinanceFrame(data, t)) this.price(event as PriceEvent | FundingEvent)
    } catch (error) {
      if (!(error instanceof FrameError)) throw error
      this.health.fault(adapter ? 'books' : 'spot', t, error.message, feed)
      for (const tracked of this.markets) if (tracked.market.venue === feed) this.distrust(tracked)
    }
  }

  price(event: PriceEvent | FundingEvent): void {
    const { t, symbol, source } = event
    const series = this.seriesOf(symbol)
    if (event.type === 'funding') series.addFunding(t, event.rate)
    else if (event.type === 'spot') series.addSpot(t, source, event.price)
    else series.addReference(t, event.price)
    this.health.heard(event.type, source, t)
    for (const tracked of this.markets) {
      if (tracked.series !== series) continue
      if (event.type === 'spot') tracked.noteOpeningSpot(t)
      tracked.changed = true
    }
  }

  hearMacro({ at, staleAt, score, confidence, decision }: MacroEvent): void {
    this.macro = { at, staleAt, score, confidence, decision }
    for (const tracked of this.markets) tracked.changed = true
  }

  feed(event: FeedEvent): void {
    this.health.report(event)
    if (event.role !== 'books') return
    if (event.state !== 'up')
      for (const stream of this.sequences.keys())
        if (stream.startsWith(`${event.source} `)) this.sequences.delete(stream)
    for (const tracked of this.markets) {
      if (tracked.market.venue !== event.source) continue
      if (event.state !== 'up') tracked.forgetBook()
      tracked.changed = true
    }
  }

  private venueFrame(t: number, venue: string, adapter: MarketDataAdapter, data: unknown): void {
    const updates = data instanceof ParsedFrame ? data.updates : adapter.parseFrame(data)
    if (updates.length === 0) return
    this.health.heard('books', venue, t)
    let open: TrackedMarket | undefined
    let stream: string | null = null
    let asset: Asset | undefined
    let assetId: string | undefined
    for (const update of updates) {
      if (update.kind === 'sequence') {
        stream = `${venue} ${update.stream}`
        this.checkSequence(venue, stream, update.number, t)
        continue
      }
      // Best prices follow their level, under the very same string.
      if (update.kind !== 'top' || update.assetId !== assetId) asset = this.assetOf(update.assetId)
      assetId = update.assetId
      if (!asset) continue
      if (asset.tracked !== open) {
        if (open) this.closeFrame(open, t)
        open = asset.tracked
      }
      if (update.kind === 'snapshot' || update.kind === 'delta') open.stream = stream
      this.applyUpdate(asset, update, t)
    }
    if (open) this.closeFrame(open, t)
  }

  private checkSequence(venue: string, stream: string, number: number, t: number): void {
    const last = this.sequences.get(stream)
    this.sequences.set(stream, number)
    if (last === undefined || number === last + 1) return
    const fed = this.markets.filter((tracked) => tracked.stream === stream)
    // A stream that starts again has lost nothing that its snapshots will not bring.
    if (fed.length > 0 && number > 1) this.health.fault('books', t, `Frame ${number} came after frame ${last}`, venue)
    for (const tracked of fed) this.lose(tracked, number > 1)
  }

  private lose(tracked: TrackedMarket, asks: boolean): void {
    tracked.forgetBook()
    if (asks) this.listener.resync?.(tracked.market.id)
  }

  private applyDelta(
    asset: Asset,
    { assetId, side, price, change }: Extract<BookUpdate, { kind: 'delta' }>,
    t: number,
  ): void {
    const { tracked, outcome } = asset
    const size = (tracked.book.ladder(outcome, side).sizeOf(ladderPrice(side, price)) + change) as Shares
    if (size >= 0) this.applyUpdate(asset, { kind: 'level', assetId, side, price, size }, t)
    else {
      this.health.fault('books', t, 'A change took more from a level than the book had', tracked.market.venue)
      this.lose(tracked, true)
    }
  }

  /** Frames come in runs for one market, and comparing a 77-digit id is much cheaper than hashing it. */
  private assetOf(id: string): Asset | undefined {
    for (const asset of this.lastAssets) if (asset.id === id) return asset
    const asset = this.assets.get(id)
    if (asset) this.lastAssets = [asset, ...this.lastAssets.slice(0, 1)]
    return asset
  }

  private applyUpdate(asset: Asset, update: Exclude<BookUpdate, { kind: 'sequence' }>, t: number): void {
    const { tracked, outcome } = asset
    const { book } = tracked
    if (update.kind === 'won') this.listener.won?.(asset)
    else if (update.kind === 'tick') {
      if (tracked.setTick(update.tick, update.announced)) this.listener.tickChanged?.(tracked)
    } else if (update.kind === 'snapshot') {
      if (update.version !== undefined && update.version < tracked.version) return
      tracked.version = update.version ?? tracked.version
      book.snapshot(outcome, update.bids, update.asks)
      tracked.suspect = false
      tracked.disagreesSince = null
      tracked.changed = true
      this.listener.updated?.(asset, update)
    } else if (!book.isKnown(outcome)) return
    else if (update.kind === 'delta') this.applyDelta(asset, update, t)
    else if (update.kind === 'level') {
      book.setLevel(outcome, update.side, update.price, update.size)
      tracked.suspect = false
      this.listener.updated?.(asset, update)
    } else if (update.kind === 'top') {
      tracked.disagreesSince = book.trimTo(outcome, update.bid, update.ask) ? null : (tracked.disagreesSince ?? t)
    } else {
      this.sawPrints = true
      tracked.prints.add({ t, outcome, side: update.side, price: update.price, size: update.size })
      tracked.bars.price.addVolume(t, update.size)
      this.listener.printed?.(asset, update)
    }
  }

  private closeFrame(tracked: TrackedMarket, t: number): void {
    tracked.heardAt = t
    tracked.noteTop()
    tracked.noteMid(t)
    this.listener.bookChanged?.(tracked.book)
    if (tracked.disagreesSince === null || t - tracked.disagreesSince < DISAGREEMENT_MS) return
    tracked.disagreesSince = t
    this.listener.resync?.(tracked.market.id)
  }

  private distrust(tracked: TrackedMarket): void {
    if (!tracked.suspect) this.listener.resync?.(tracked.market.id)
    tracked.suspect = true
    tracked.changed = true
  }

  private index(): void {
    this.markets = [...this.byId.values()]
    this.assets.clear()
    this.lastAssets = []
    const sets = new Map<string, TrackedMarket[]>()
    for (const tracked of this.markets) {
      for (const outcome of OUTCOMES) {
        const id = tracked.market.outcomes[outcome].assetId
        this.assets.set(id, { id, tracked, outcome })
      }
      const set = sets.get(setKey(tracked.market)) ?? []
      set.push(tracked)
      sets.set(setKey(tracked.market), set)
      tracked.set = set
    }
  }

  private seriesOf(symbol: string): SpotSeries {
    const series = this.series.get(symbol) ?? new SpotSeries()
    this.series.set(symbol, series)
    return series
  }

  skip(what: string, name: string): null {
    const key = `${what}, ${JSON.stringify(name.slice(0, 40))}`
    this.skipped.set(key, (this.skipped.get(key) ?? 0) + 1)
    return null
  }
}
