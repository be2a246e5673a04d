import type { MacroSignal } from './macro'
import type { Market, Side } from './market'
import type { Price, Shares } from './money'
import type { TimeInForce } from './order'
import type { PairScope } from './pair'
import type { WalletTrade } from './wallet-trade'

export const FEED_STATES = ['connecting', 'up', 'stale', 'down', 'off'] as const
export type FeedState = (typeof FEED_STATES)[number]

export const FEED_ROLES = ['markets', 'books', 'spot', 'reference', 'funding'] as const
export type FeedRole = (typeof FEED_ROLES)[number]

/** A market was listed, or its metadata refreshed. */
interface MarketEvent {
  readonly t: number
  readonly type: 'market'
  readonly market: Market
}

/** A frame as its source sent it: parsed JSON, or the raw text when it was not JSON. */
export interface FrameEvent {
  readonly t: number
  readonly type: 'frame'
  readonly feed: string
  readonly data: unknown
}

/** Spot is the fast exchange price; reference is the oracle that settles, before any averaging. */
export interface PriceEvent {
  readonly t: number
  readonly type: 'spot' | 'reference'
  readonly symbol: string
  readonly source: string
  readonly price: number
}

export interface FundingEvent {
  readonly t: number
  readonly type: 'funding'
  readonly symbol: string
  readonly source: string
  readonly rate: number
}

export interface MacroEvent extends MacroSignal {
  readonly t: number
  readonly type: 'macro'
}

export interface StrikeEvent {
  readonly t: number
  readonly type: 'strike'
  readonly market: string
  readonly price: number
  /** Worked out from the spot source, and so in its terms rather than the reference's. */
  readonly estimated?: boolean
  /** For an estimate: that source. Default: the one whose prices the desk is reading. */
  readonly source?: string
}

export interface ResolvedEvent {
  readonly t: number
  readonly type: 'resolved'
  readonly market: string
  /** An outcome's name, or null for a voided market. */
  readonly winner: string | null
  /** What a share of each outcome pays in a voided market. Default: half each. */
  readonly payouts?: readonly [Price, Price]
}

/**
 * A feed's word on itself. While a venue's `books` feed is anything but `up`, its books are stale and stay so until
 * a fresh snapshot of each arrives. Repeating `up` vouches for a quiet market.
 */
export interface FeedEvent {
  readonly t: number
  readonly type: 'feed'
  readonly role: FeedRole
  /** For `books`, the venue. */
  readonly source: string
  readonly state: FeedState
  /** A sentence for people: what cannot be reached, and what happens next. */
  readonly detail?: string
  /** With `up`: books are fetched now and then, so each is as old as its own last frame. */
  readonly polled?: boolean
}

/** Something that a feed received and could not read. */
interface FaultEvent {
  readonly t: number
  readonly type: 'fault'
  readonly role: FeedRole
  /** The venue, where several have a feed of this role. */
  readonly source?: string
  readonly detail: string
}

/** A followed wallet traded, or there is news of a trade that it made. */
export interface WalletEvent extends WalletTrade {
  readonly t: number
  readonly type: 'wallet'
}

export const GUEST_STEPS = ['joins', 'stays', 'leaves'] as const

/** A market came only because a copied wallet traded in it, was then added by a person, or is followed no longer. */
export interface GuestEvent {
  readonly t: number
  readonly type: 'guest'
  readonly market: string
  readonly step: (typeof GUEST_STEPS)[number]
}

/** The market of a wallet's trade cannot be brought to the desk. */
export interface UnlistedEvent {
  readonly t: number
  readonly type: 'unlisted'
  readonly slug: string
  readonly detail: string
}

/** A person's order. */
export interface OrderEvent {
  readonly t: number
  readonly type: 'order'
  /** The person's own name for it. */
  readonly id: string | null
  readonly market: string
  readonly outcome: string
  readonly side: Side
  readonly price: Price
  readonly shares: Shares
  readonly timeInForce: TimeInForce
  readonly postOnly?: boolean
  /** For GTD. Default: the market's close. */
  readonly expiresAt?: number
  readonly actor?: string
}

/** Cancels the order that an `order` event named. */
export interface CancelEvent {
  readonly t: number
  readonly type: 'cancel'
  readonly id: string
}

/** An operator verifies two markets as a pair. */
export interface PairEvent {
  readonly t: number
  readonly type: 'pair'
  readonly markets: readonly [string, string]
  readonly inverted: boolean
  readonly scope: PairScope
  readonly actor: string
}

/** Withdraws a verification. */
export interface UnpairEvent {
  readonly t: number
  readonly type: 'unpair'
  readonly id: string
}

/** In a desk's recording: how the desk stood at its start, a command that it was given, or its stop. Only a replay of that desk reads it. */
export interface RecordedStep {
  readonly t: number
  readonly type: 'desk'
  readonly step: 'start' | 'command' | 'stop'
  readonly data?: unknown
}

/** Everything that can reach a desk from a feed or a tape. `t` is the time of receipt, in milliseconds. */
export type DeskEvent =
  | MarketEvent
  | FrameEvent
  | PriceEvent
  | FundingEvent
  | MacroEvent
  | StrikeEvent
  | ResolvedEvent
  | FeedEvent
  | FaultEvent
  | WalletEvent
  | GuestEvent
  | UnlistedEvent
  | OrderEvent
  | CancelEvent
  | PairEvent
  | UnpairEvent
  | RecordedStep

const ACTS = ['order', 'cancel', 'pair', 'unpair', 'wallet', 'unlisted', 'desk'] as const

/** What changes only the desk's picture of the markets, and so can be read twice. */
export type MarketNews = Exclude<DeskEvent, { type: (typeof ACTS)[number] }>

export function isMarketNews(event: DeskEvent): event is MarketNews {
  return !ACTS.some((type) => type === event.type)
}
