import type { RiskTier } from '@/lib/core/allocation'
import type { BookView } from '@/lib/core/book'
import type { BudgetRule } from '@/lib/core/budget'
import type { ParamValues } from '@/lib/core/config'
import type { Intent } from '@/lib/core/intent'
import type { MacroSignal } from '@/lib/core/macro'
import type { Market, Outcome } from '@/lib/core/market'
import type { Cash, Price, Shares } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import type { ParamsSchema } from '@/lib/core/params'
import type { ExitPlan, Position } from '@/lib/core/position'
import type { Print } from '@/lib/core/print'
import type { ReasonCode } from '@/lib/core/reasons'
import type { Bar } from '@/lib/signals/bars'
import type { BarOptions, IndicatorName, IndicatorValues } from '@/lib/signals/indicators'
import type { Need, Signals } from '@/lib/signals/signals'

/** One market, with the strategy's own stake in it. */
export interface MarketContext {
  readonly market: Market
  readonly book: BookView
  readonly bookFresh: boolean
  readonly signals: Signals
  /** By outcome. */
  readonly positions: readonly [Readonly<Position> | undefined, Readonly<Position> | undefined]
  readonly orders: readonly Readonly<Order>[]
}

/** The present, and nothing of the future. Valid only during the call. */
export interface Context<Params = ParamValues, State = unknown> extends MarketContext {
  readonly now: number
  readonly params: Params
  /** What the last advice on this set of markets asked to keep. */
  readonly state: State | undefined
  /** The known markets of this one's event, or just this one. */
  readonly set: readonly MarketContext[]
  readonly equity: Cash
  /** The desk's limit, in percent of the best price. */
  readonly slippage: number
  /** The most shares that the budget leaves for one more resting bid. */
  affordable(outcome: Outcome, price: Price): Shares
  /** The signals that the strategy needs are fresh. When they are not, it is asked only about what it holds. */
  readonly needsMet: boolean
  /** What the strategy's learner makes of this moment, from 0 to 1. Null without one, or while it cannot say. */
  readonly forecast: number | null
  /** How its learner's model stands. */
  readonly model: ModelStatus | null
  /** Null while the tower's macro signal is off or stale, and on a demo desk. */
  readonly macro: MacroSignal | null
  /** This market's last 50 trades between others, oldest first. */
  readonly prints: readonly Print[]
  /** The last `period` closed bars (20 unless given), oldest first. Fewer while the price is younger than that. */
  bars(options?: BarOptions): readonly Bar[]
  /** Over closed bars, and null until there are enough. It throws on an option that is out of range. */
  indicator<Name extends IndicatorName>(name: Name, options?: BarOptions): IndicatorValues[Name] | null
}

export interface Advice<State = unknown> {
  /** Why it acts or holds. */
  readonly reason: ReasonCode
  /** The same with figures. Called only when someone looks, so it must not read the context. */
  readonly detail?: () => string
  readonly intents?: readonly Intent[]
  /**
   * `legs` go out together at one size, or not at all. In a `sequence` each waits for the one before it to end, and
   * is scaled to the part of it that filled. Default: each intent stands alone.
   */
  readonly group?: 'legs' | 'sequence'
  readonly cancel?: readonly Readonly<Order>[]
  /** Turn this market's complete pairs into cash. */
  readonly merge?: boolean
  /** Plain JSON to keep, across restarts too. Null forgets it. */
  readonly state?: State | null
}

export interface ParamWarning {
  readonly key: string
  readonly message: string
}

/** Settings that belong together, offered on the strategy's card. */
interface ParamPreset {
  readonly id: string
  readonly name: string
  readonly description: string
  readonly params: ParamValues
}

/** `lib/views/model.ts` explains each field. */
export interface ModelStatus {
  readonly state: 'warming-up' | 'training' | 'proven' | 'unproven'
  readonly examples: number
  readonly examplesNeeded: number
  readonly score: Readonly<
    Record<'logLoss' | 'baseLogLoss' | 'baseRate' | 'examples' | 'trainedAt' | 'trainedOn', number>
  > | null
}

/** The part of a strategy that changes with what it sees. Only the desk's time drives it, so a replay learns the same. */
export interface Learner<Params = ParamValues> {
  /** Called each second for each open market whose book and signals are fresh. */
  study(context: Context<Params>): void
  /** Called each second, for a bounded slice of work. Gives a model to store, as text, when that has changed. */
  work(now: number, params: Params): string | null
  /** Neither of these two may change anything. */
  forecast(context: Context<Params>): number | null
  describe(params: Params): ModelStatus
}

export interface Strategy<Params = ParamValues, State = unknown> {
  readonly id: string
  readonly name: string
  readonly description: string
  /** Absent for the main ones, which the presets switch on. The others start off, and a user's own in `shadow`. */
  readonly shelf?: 'library' | 'own'
  /** Of a user's code. The state and the quarantine that other code left behind are dropped. */
  readonly fingerprint?: string
  /** It makes no entry, and its bids are pulled, while one of these is missing or stale. */
  readonly needs: readonly Need[]
  readonly budgetRule: BudgetRule
  /** Until an operator sets another. Default: medium. */
  readonly tier?: RiskTier
  /** Has a `budget` in dollars. */
  readonly params: ParamsSchema
  readonly presets?: readonly ParamPreset[]
  /** Each desk gets one of its own, from what the last one gave to store. Built-in strategies only. */
  learner?(stored: string | null): Learner<Params>
  /** Settings that are each in range, yet together make entry impossible. */
  warnings?(params: Params): ParamWarning[]
  /** The desk carries this out, even while the strategy is off or quarantined. */
  exitPlan?(position: Readonly<Position>, market: Market, params: Params): ExitPlan
  /** Pure. Called for each open market whenever something that it reads may have changed. */
  decide(context: Context<Params, State>): Advice<State>
}

/** What it takes to configure a strategy, without running it. */
export type StrategyShape = Omit<Strategy, 'decide' | 'exitPlan'>
