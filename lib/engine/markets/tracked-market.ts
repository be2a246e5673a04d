import { type BookKind, MarketBook } from '@/lib/core/book'
import type { StrikeEvent } from '@/lib/core/events'
import { isOpen, type Market } from '@/lib/core/market'
import { type Price, toFloat } from '@/lib/core/money'
import type { ReasonCode } from '@/lib/core/reasons'
import { inTime } from '@/lib/core/words'
import type { MarketMemory } from '@/lib/engine/checkpoint'
import { beatBefore } from '@/lib/engine/heartbeat'
import type { RiskLimits } from '@/lib/risk/limits'
import { Bars } from '@/lib/signals/bars'
import type { BarSources } from '@/lib/signals/indicators'
import { type Need, readSignals, type Signals, type Strike } from '@/lib/signals/signals'
import type { SpotSeries } from '@/lib/signals/spot-series'
import type { FeedStatus } from './feed-health'
import { PriceHistory } from './price-history'
import { RecentPrints } from './recent-prints'

/** With no price from before the open, one this soon after it stands in. */
const LATE_OPENING_MS = 5_000
/** One funding period. */
const STALE_FUNDING_MS = 8 * 3_600_000

/** An unresolved market, and all that the desk knows of it. */
export class TrackedMarket {
  market: Market
  readonly book: MarketBook
  readonly history = new PriceHistory()
  readonly prints = new RecentPrints()
  readonly bars: BarSources
  /** The known markets of its event, itself included. */
  set: readonly TrackedMarket[] = [this]
  /** Only copying brought it, so no other strategy enters it. */
  isGuest: boolean
  /** A frame that may have been for this book could not be read. */
  suspect = false
  /** Since when the venue has stated best prices that the book lacks. */
  disagreesSince: number | null = null
  /** Something that strategies read has changed since they last looked. */
  changed = true
  /** The size at a best price has changed, which concerns only those that read sizes. */
  resized = false
  /** When a frame last named it. */
  heardAt: number | null = null
  /** The numbered stream that feeds its book, and the number of its last whole book, where its venue has them. */
  stream: string | null = null
  version = 0
  private seenTop = 0
  private seenBest = 0
  private tickFromStream: boolean
  private exactStrike: number | null
  private openingSpot: Strike | null
  private cached: { readonly version: number; readonly t: number; readonly signals: Signals } | null = null

  constructor(
    memory: MarketMemory,
    books: BookKind,
    readonly series: SpotSeries,
    readonly feed: FeedStatus,
  ) {
    this.market = memory.market
    this.isGuest = memory.isGuest ?? false
    this.tickFromStream = memory.tickFromStream
    this.exactStrike = memory.exactStrike
    this.openingSpot = memory.openingSpot
    this.book = new MarketBook(books)
    this.bars = { price: new Bars(), spot: series.bars }
  }

  get memory(): MarketMemory {
    const { market, tickFromStream, exactStrike, openingSpot, isGuest } = this
    return { market, tickFromStream, exactStrike, openingSpot, ...(isGuest && { isGuest }) }
  }

  /** Metadata lags the stream, so it never undoes a tick that the stream has set. */
  refresh(market: Market): void {
    this.market = this.tickFromStream ? { ...market, tick: this.market.tick } : market
    this.cached = null
  }

  /** A snapshot may be older than an announcement, so it can only refine the tick that one set. */
  setTick(tick: Price, announced: boolean): boolean {
    const applies = announced || !this.tickFromStream || tick < this.market.tick
    const differs = applies && tick !== this.market.tick
    if (differs) this.market = { ...this.market, tick }
    this.tickFromStream ||= announced || differs
    return differs
  }

  /** Changes may have been missed, so the book waits for a snapshot. */
  forgetBook(): void {
    this.book.forget()
    Object.assign(this, { stream: null, version: 0, changed: true })
  }

  /** Call after a whole frame. */
  noteTop(): void {
    const { topVersion, bestVersion } = this.book
    if (bestVersion !== this.seenBest) this.changed = true
    else if (topVersion !== this.seenTop) this.resized = true
    this.seenTop = topVersion
    this.seenBest = bestVersion
  }

  /** Call after a whole frame. A bar holds prices that stood while the market was open, and none from before. */
  noteMid(t: number): void {
    const mid = t < this.market.opensAt ? null : this.book.mid(0)
    if (mid !== null) this.bars.price.addPrice(t, mid)
  }

  setStrike({ price, estimated, source }: StrikeEvent): void {
    if (estimated) this.openingSpot = { price, spotSource: source ?? this.series.source ?? 'unknown' }
    else this.exactStrike = price
    this.changed = true
    this.cached = null
  }

  /** Notes where spot stood at the open. It is the strike until an exact one comes. */
  noteOpeningSpot(now: number): void {
    const { opensAt, averageSeconds } = this.market
    if (this.openingSpot || now < opensAt) return
    const { series } = this
    const atOpen = series.priceAt(opensAt) ?? (now - opensAt <= LATE_OPENING_MS ? series.price : null)
    if (atOpen === null) return
    const average = averageSeconds ? series.averageBetween(opensAt - averageSeconds * 1000, opensAt) : null
    this.openingSpot = { price: average ?? atOpen, spotSource: series.source }
    this.cached = null
  }

  /** Taken as of the last heartbeat or price, so that looking at a desk can never change what it does. */
  signalsAt(now: number): Signals {
    const { series, cached, market, exactStrike, openingSpot } = this
    const t = Math.max(series.updatedAt, beatBefore(now))
    if (cached?.version === series.version && cached.t === t) return cached.signals
    const strike = exactStrike === null ? openingSpot : { price: exactStrike, spotSource: null }
    const signals = readSignals(series, { market, strike, openingSpot }, t)
    this.cached = { version: series.version, t, signals }
    return signals
  }

  /** The venue's own state of the book is known. Enough for a person, who can see how old it is. */
  get bookKnown(): boolean {
    return this.feed.state === 'up' && this.book.isKnown(0) && this.book.isKnown(1)
  }

  /** A stream vouches for all its books at once. A polled book speaks only for itself. */
  private get confirmedAt(): number {
    return (this.feed.polled ? this.heardAt : this.feed.lastHeardAt) ?? 0
  }

  bookFresh(now: number, limits: RiskLimits): boolean {
    return this.bookKnown && !this.suspect && now - this.confirmedAt <= limits.staleBookSeconds * 1000
  }

  /** Null while the book is fresh. */
  whyStale(now: number, limits: RiskLimits): string | null {
    return this.bookFresh(now, limits) ? null : this.whyBookIsStale(now)
  }

  whyBookIsStale(now: number): string {
    const { state, source } = this.feed
    if (state !== 'up') return `The ${source} feed is ${state}.`
    if (!this.bookKnown) return 'The order book has not arrived yet.'
    if (this.suspect) return `A frame from ${source} could not be read, so the book may be wrong.`
    return `Nothing has come from ${source} for ${inTime(now - this.confirmedAt)}.`
  }

  spotFresh(now: number, limits: RiskLimits): boolean {
    return now - this.series.updatedAt <= limits.staleSpotSeconds * 1000
  }

  /** The first of the needs that is missing or stale. */
  unmet(needs: readonly Need[], now: number, limits: RiskLimits): ReasonCode | null {
    for (const need of needs) {
      if (need === 'spot' && !this.spotFresh(now, limits)) return 'INTEL_NO_SPOT'
      if (need === 'strike' && this.signalsAt(now).distanceBp === null) return 'INTEL_NO_STRIKE'
      if (need === 'funding' && !(this.series.funding && now - this.series.funding.t <= STALE_FUNDING_MS))
        return 'INTEL_NO_FUNDING'
    }
    return null
  }

  sample(now: number, limits: RiskLimits): void {
    if (!isOpen(this.market, now) || !this.bookKnown || !this.history.isDue(now)) return
    const [bid, ask] = [this.book.bid(0), this.book.ask(0)]
    const fairValue = this.spotFresh(now, limits) ? this.signalsAt(now).fairValue : null
    this.history.add({ t: now, bid: bid && toFloat(bid), ask: ask && toFloat(ask), fairValue })
  }
}
