import type { Call, Mishap } from './server'

/** An order that reached a fake venue. Sizes are millionths of a share. */
interface VenueOrder {
  /** What the desk calls it. */
  ref: string
  size: number
  matched: number
  /** Matched in trades that are final, before any fee. */
  settled: number
  isOpen: boolean
}

/**
 * What the suites that all venues share need of a fake one. It has one funded account and one market of BTC's 15-minute
 * series that opened a minute ago and closes in an hour, with a tick that 0.01 fits and a deep book at 48 to 52 cents.
 */
export interface FakeVenue {
  venue: 'polymarket' | 'kalshi' | 'limitless'
  marketId: string
  /** The names of the two outcomes. */
  outcomes: [string, string]
  /** The settings for a server that trades the account with its own key. */
  env: Record<string, string>
  /** Replaces the strangers' quotes for the first outcome, as in `0.48x6 0.47`. A level with no size is deep. */
  book(bids: string, asks: string, publish?: boolean): void
  /** Every order of the account, oldest first. */
  orders(): VenueOrder[]
  /** A stranger trades this many millionths with a resting order, at its price. */
  hit(ref: string, shares: number): void
  /** The account's cash and its shares of each outcome as decimals, as the venue itself holds them. */
  holdings(): string[]
  /** Nothing that has matched can still fail. */
  isSettled(): boolean
  /** The market ends, and its winnings can be had. */
  resolve(winner: 0 | 1): void
  /** Decides what the network does to each of the account's own requests. */
  disturbCalls(mishap: ((call: Call, placesOrders: boolean) => Mishap | undefined) | null): void
  /** Takes over the delivery of each frame of the account's own stream. */
  disturbFrames(deliver: (send: () => void) => void): void
  /** Decides whether a trade fails after its match. Absent where none can. */
  failTrades?(fails: () => boolean): void
  cutUserStreams(): void
  /** From now on it no longer finds orders that have ended. Absent where it always does. */
  forgetEndedOrders?(): void
  /** How many different signed orders were posted, refused ones included. */
  signatures?(): number
  /** What the real venue would have refused as malformed. */
  violations(): string[]
  stop(): Promise<unknown>
}

export interface FakeVenueSetup {
  cash?: number
  /** Raises the venue's rate limits, and the settings that match them, for tests that send thousands of orders. */
  unthrottled?: boolean
}
