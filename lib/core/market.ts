import type { FeeRule } from './fee'
import { floorTo, type Price, SCALE, type Shares } from './money'

/** 0 is the YES-like outcome. */
export type Outcome = 0 | 1
export const OUTCOMES: readonly Outcome[] = [0, 1]

export type Side = 'buy' | 'sell'

export interface OutcomeToken {
  readonly name: string
  readonly assetId: string
}

/** A question with several answers, one market each, of which exactly one wins. */
export interface ExclusiveEvent {
  readonly id: string
  readonly title: string
  /** How many markets make the complete set. */
  readonly size: number
}

/** Where a finer tick holds. Both ends are prices of the first outcome. */
interface TickRange {
  readonly from: Price
  readonly to: Price
  readonly tick: Price
}

/** How a market is decided, as far as its venue says. What is not stated is absent. */
export interface MarketRules {
  /** The venue's own words, as plain text, cut to `LONGEST_RULES`. */
  readonly text: string
  /** Whose figure decides it, such as `Chainlink` or `CF Benchmarks BRTI`. */
  readonly oracle?: string
  /** Which outcome wins when the price ends exactly at the strike. */
  readonly tie?: Outcome
  /** The level that it names. Absent where that is the price at its open. */
  readonly strike?: number
  /** Shared by the markets that follow one another under the same rules. */
  readonly series?: string
}

export const LONGEST_RULES = 4000

export interface Market {
  readonly venue: string
  readonly id: string
  readonly slug: string
  readonly question: string
  /** The coin whose price decides the market, such as `BTC`. The first outcome wins at or above the strike. */
  readonly underlying?: string
  readonly outcomes: readonly [OutcomeToken, OutcomeToken]
  readonly opensAt: number
  readonly closesAt: number
  /** Its multiples are valid at every price. */
  readonly tick: Price
  readonly finerTicks?: readonly TickRange[]
  readonly minShares: Shares
  /** Where orders come in larger steps than `SHARE_STEP`. */
  readonly shareStep?: Shares
  readonly fee: FeeRule
  /** The market settles on the reference's average over this many seconds. Absent: on its last price. */
  readonly averageSeconds?: number
  readonly event?: ExclusiveEvent
  readonly rules?: MarketRules
  /** Which of its venue's contracts trades it, in the adapter's own terms. A real order needs it. */
  readonly contract?: string
}

/** Orders are sized in hundredths of a share. */
export const SHARE_STEP = 10_000 as Shares

export function otherOutcome(outcome: Outcome): Outcome {
  return outcome === 0 ? 1 : 0
}

/** Finds an outcome by its name, in any letter case. */
export function findOutcome(market: Market, name: string): Outcome | undefined {
  const wanted = name.toLowerCase()
  return OUTCOMES.find((outcome) => market.outcomes[outcome].name.toLowerCase() === wanted)
}

/** The moment at which `percent` of the market's window has gone by. */
export function timeAt(market: Market, percent: number): number {
  return market.opensAt + windowShare(market, percent)
}

/** `percent` of the market's window, in milliseconds. */
export function windowShare(market: Market, percent: number): number {
  return ((market.closesAt - market.opensAt) * percent) / 100
}

/** Markets that together make one complete set share this key. */
export function setKey(market: Market): string {
  return market.event?.id ?? market.id
}

export function isOpen(market: Market, now: number): boolean {
  return now >= market.opensAt && now < market.closesAt
}

/** The step between valid prices around this one. */
export function tickAt({ tick, finerTicks }: Market, outcome: Outcome, price: Price): Price {
  const first = outcome === 0 ? price : SCALE - price
  return finerTicks?.find(({ from, to }) => first >= from && first <= to)?.tick ?? tick
}

export function isOnTick(market: Market, outcome: Outcome, price: Price): boolean {
  return price % market.tick === 0 || price % tickAt(market, outcome, price) === 0
}

export function shareStepOf(market: Market): Shares {
  return market.shareStep ?? SHARE_STEP
}

/** The worst price on the tick that lies within `percent` of the best one. */
export function slippedPrice(market: Market, side: Side, best: Price, percent: number): Price {
  const { tick } = market
  const slack = floorTo((best * percent) / 100, tick)
  const limit = side === 'buy' ? Math.ceil(best / tick) * tick + slack : floorTo(best, tick) - slack
  // With finer ticks at the edges, the best price may lie beyond the last whole one.
  if (market.finerTicks && (side === 'buy' ? best > SCALE - tick : best < tick)) return best
  return Math.min(SCALE - tick, Math.max(tick, limit)) as Price
}
