import type { TypedData } from '@/lib/core/account'
import type { Market, Outcome } from '@/lib/core/market'
import type { Cash, Price, Shares } from '@/lib/core/money'
import type { FillStatus, Liquidity, OrderTerms } from '@/lib/core/order'
import type { ReasonCode } from '@/lib/core/reasons'

/** A venue's word on an order. It may come late, twice, out of order, or about someone else's. */
export interface OrderNews {
  readonly kind: 'order'
  readonly ref: string
  /** `taken`: the venue has it, and says no more. `over`: it cannot match any further. */
  readonly state: 'taken' | 'live' | 'over'
  /** All that has matched so far, if stated. */
  readonly matched: Shares | null
}

export interface TradeLeg {
  readonly price: Price
  /** All that matched, before any fee. */
  readonly shares: Shares
  readonly liquidity: Liquidity
  /** What the venue says that it took, in cash or from a buyer's shares. Absent: the market's rule gives it. */
  readonly fee?: { readonly cash: Cash } | { readonly shares: Shares }
}

/** One order's part in one trade, in the terms of that order's own outcome. */
export interface TradeNews {
  readonly kind: 'trade'
  readonly ref: string
  readonly trade: string
  readonly status: FillStatus
  /** They may be restated as the status moves on. */
  readonly legs: readonly TradeLeg[]
}

export type VenueNews = OrderNews | TradeNews

/** Something that keeps a real desk from working as it should. The detail holds no secret. */
export interface Problem {
  readonly code: ReasonCode
  readonly detail: string
}

export class VenueError extends Error implements Problem {
  override readonly name = 'VenueError'

  constructor(
    readonly code: ReasonCode,
    readonly detail: string,
    readonly retryAfterMs: number = 0,
  ) {
    super(detail)
  }
}

/** The venue has not placed the order, and says what that means for the next. */
export interface Refusal extends Problem {
  readonly kind: 'refused'
  /**
   * `miss`: nothing is wrong. `failure`: something is. `terms`: these terms will never pass. `again`: the same
   * signed order may be sent later. `pause`: orders like it must wait. `no-entries` and `halt` concern the whole desk.
   */
  readonly means: 'miss' | 'failure' | 'terms' | 'again' | 'pause' | 'no-entries' | 'halt'
  readonly retryAfterMs: number
}

/** `renamed`: it was placed, under another id than the one that we worked out. */
export type PostResult =
  OrderNews | Refusal | { readonly kind: 'unknown' } | { readonly kind: 'renamed'; readonly ref: string }

/** One of the desk's orders that the venue may have. After a restart, this is all that an adapter can know of it. */
export interface SentOrder {
  readonly ref: string
  readonly market: Market
  readonly terms: OrderTerms
  readonly createdAt: number
  /** Its trades that the desk knows, by id, each with when it was first heard of. */
  readonly trades: Readonly<
    Record<string, { readonly status: FillStatus; readonly shares: Shares; readonly t: number }>
  >
}

export interface SignedOrder {
  readonly ref: string
  /** For the adapter that made it. */
  readonly wire: unknown
}

/** An order that lacks only its signature. */
export interface OrderDraft {
  /** What all news will call it: its hash, or a name of our own that the venue keeps. */
  readonly ref: string
  /** The most that a buy spends, or the least that a sale brings, before fees. */
  readonly amount: Cash
  /** Null at a venue whose orders are not signed one by one. */
  typedData(): TypedData | null
  /** With the server's key, or for the venue to sign. Throws a `VenueError` if only a wallet can. */
  sign(): SignedOrder
  /** Null unless the account's signer made this signature, over exactly this order. */
  accept(signature: string): SignedOrder | null
}

export interface OtherHolding {
  readonly assetId: string
  readonly question: string
  readonly outcome: string
  readonly shares: Shares
}

/** What the venue says that the account holds. */
export interface Statement {
  readonly cash: Cash
  /** By asset id, for each outcome of the markets asked about. */
  readonly shares: Readonly<Record<string, Shares>>
  /** Holdings in any other market. Null when they could not be listed. */
  readonly elsewhere: readonly OtherHolding[] | null
}

/** Work at the venue or on its chain: turning pairs, or one outcome of a resolved market, into cash. */
export type ChoreTerms = { readonly shares: Shares } & (
  | { readonly kind: 'merge' }
  | { readonly kind: 'claim'; readonly outcome: Outcome }
)

/** `sending` holds plain JSON, which is stored before it is pushed. Pushing it twice has the effect of once. */
export type ChoreStep =
  | { readonly state: 'waiting' | 'done' }
  | { readonly state: 'sending'; readonly ticket: unknown }
  | { readonly state: 'failed'; readonly detail: string }

export interface StreamListener {
  sent(): readonly SentOrder[]
  news(news: readonly VenueNews[]): void
  /** Null once it is connected. Whatever happened before that was missed. */
  down(problem: string | null): void
}

/** False once the desk may be another process's. An adapter that waits for anything before it sends asks again. */
export type Fence = () => boolean

/** A real venue, for one account. A method that cannot do its work throws a `VenueError`. */
export interface TradingAdapter {
  readonly limits: {
    readonly batch: number
    readonly orders: { readonly perSecond: number; readonly burst: number }
    readonly cancels: { readonly perSecond: number; readonly burst: number }
  }
  /** `net`: one position a market, in which a share of each outcome cancel out for a dollar at once. */
  readonly holdings: 'separate' | 'net'
  draft(market: Market, terms: OrderTerms): OrderDraft
  /** One result for each order. Never throws: where the answer is lost, the result is unknown. */
  post(orders: readonly SignedOrder[], maySend?: Fence): Promise<PostResult[]>
  /** Says which are now over. The others must be looked up. */
  cancel(orders: readonly SentOrder[]): Promise<OrderNews[]>
  /** Lowers a resting order's whole size and keeps its place. Absent where the venue cannot. */
  shrink?(order: SentOrder, shares: Shares): Promise<void>
  /** At least those of `sent`. */
  openOrders(sent: readonly SentOrder[]): Promise<OrderNews[]>
  /** Null when the venue has no record of it, which it may also say of one that is over. */
  findOrder(order: SentOrder): Promise<OrderNews | null>
  /** At least those of `sent`. */
  tradesSince(t: number, sent: readonly SentOrder[]): Promise<TradeNews[]>
  /** Holds a stream of news open, connecting again as needed, until the signal. */
  listen(listener: StreamListener, signal: AbortSignal): void
  /** The venue cancels our orders when these stop coming. Absent where it has no such switch. */
  heartbeat?(): Promise<void>
  /** What bars this account or this machine from entries, if anything. */
  restriction(): Promise<Problem | null>
  /** Where a browser can ask the same about its own region. It answers `{blocked, country}`. */
  readonly regionUrl: string | null
  statement(markets: readonly Market[]): Promise<Statement>
  /** Has the venue look again at how much of an outcome the account can sell or, with no outcome, spend. */
  refreshBalance(of?: { readonly market: Market; readonly outcome: Outcome }): Promise<void>
  /** Whether `prepareChore` can do more than watch for a claim that was made elsewhere. */
  readonly doesChores: boolean
  prepareChore(market: Market, chore: ChoreTerms): Promise<ChoreStep>
  /** `first`: this ticket has certainly never been pushed. */
  pushChore(market: Market, ticket: unknown, first: boolean, maySend: Fence): Promise<ChoreStep>
}
