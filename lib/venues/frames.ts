import type { BookKind } from '@/lib/core/book'
import type { Level } from '@/lib/core/ladder'
import type { Market, Side } from '@/lib/core/market'
import type { Price, Shares } from '@/lib/core/money'

/** What a venue's frame says, in our words. */
export type BookUpdate =
  /** One with a lower `version` than the book's last is old, and is dropped. */
  | {
      readonly kind: 'snapshot'
      readonly assetId: string
      readonly bids: Level[]
      readonly asks: Level[]
      readonly version?: number
    }
  /** `change` is added to the level, and may be negative. */
  | {
      readonly kind: 'delta'
      readonly assetId: string
      readonly side: Side
      readonly price: Price
      readonly change: number
    }
  /** Comes first in its frame. After a number is skipped, every book fed by that stream waits for a snapshot. */
  | { readonly kind: 'sequence'; readonly stream: string; readonly number: number }
  /** `size` is the level's new total. */
  | {
      readonly kind: 'level'
      readonly assetId: string
      readonly side: Side
      readonly price: Price
      readonly size: Shares
    }
  /** The venue's own best prices. A bid of 0 or an ask of 1 means an empty side; null means not stated. */
  | { readonly kind: 'top'; readonly assetId: string; readonly bid: Price | null; readonly ask: Price | null }
  /** `side` is the taker's. */
  | {
      readonly kind: 'print'
      readonly assetId: string
      readonly side: Side
      readonly price: Price
      readonly size: Shares
    }
  /** `announced`: the venue said that the tick changed, rather than repeating it in a snapshot. */
  | { readonly kind: 'tick'; readonly assetId: string; readonly tick: Price; readonly announced: boolean }
  | { readonly kind: 'won'; readonly assetId: string }

/** A frame that cannot be read. Nothing of it applies. */
export class FrameError extends Error {
  override readonly name = 'FrameError'
}

/** How a venue's market data reads. */
export interface MarketDataAdapter {
  /** On a mirrored book a bid for one outcome at `p` is an ask for the other at `1 − p`. */
  readonly books: BookKind
  /** Its frames name a market, and so both of its assets. */
  readonly namesMarkets?: boolean
  /** Throws a `FrameError`. Frames of kinds that do not concern a desk give nothing. */
  parseFrame(data: unknown): BookUpdate[]
  /** A short cut for its commonest frames: what `parseFrame` gives for the JSON between two offsets, or else null. */
  readText?(text: string, from: number, to: number): BookUpdate[] | null
  /** Fills in what holds for all of the venue's markets, where a tape leaves it out. */
  complete?(market: Market): Market
  /** A frame that `parseFrame` reads as this book. Null for an outcome whose book the other's frame gives. */
  writeSnapshot(assetId: string, bids: readonly Level[], asks: readonly Level[], market: Market): unknown
}

/** Stands in for a frame's data, where many desks take one frame. */
export class ParsedFrame {
  constructor(readonly updates: readonly BookUpdate[]) {}
}
