import type { DeskState } from '@/lib/core/config'
import { TowerError } from '@/lib/core/errors'
import { joined } from '@/lib/core/joined'
import { type Cash, subtract, toCash } from '@/lib/core/money'
import type { ReasonCode } from '@/lib/core/reasons'
import { DAY_MS } from '@/lib/core/time'
import { venueName } from '@/lib/core/venues'
import { inDollars } from '@/lib/core/words'
import type { RiskLimits } from './limits'

export interface Block {
  readonly code: ReasonCode
  readonly detail: string
}

/** A wind-down that is `pending` or has `ended` stops entries. While it is `selling`, no strategy's exit runs either. */
export type WindDownHold = 'pending' | 'selling' | 'ended'

export interface RiskMemory {
  readonly state: DeskState
  readonly stateReason: ReasonCode | null
  /** Days since 1970, in UTC, and the equity at the start of that day. */
  readonly day: number | null
  readonly dayBaseline: Cash
  readonly lossTripped: boolean
  readonly failures: number
  /** Per strategy: its last trade's end, and whether a stop ended it. */
  readonly lastTrades: Readonly<Record<string, { readonly t: number; readonly stopped: boolean }>>
}

export function freshRiskMemory(cash: Cash): RiskMemory {
  return {
    state: 'active',
    stateReason: null,
    day: null,
    dayBaseline: cash,
    lossTripped: false,
    failures: 0,
    lastTrades: {},
  }
}

/** The kill switch, and what throws it. `memory` is replaced on every change, and is what survives a restart. */
export class RiskState {
  /** The loss limit as last read, since it is looked at on every event. */
  private limit = { text: '0', cash: toCash('0') }
  storageUp = true
  /** For each account of a real desk, what keeps it from entries. Replaced on every change, and null on paper. */
  venueBlocks: ReadonlyMap<string, Block | null> | null = null
  /** By strategy, and under null for the whole desk. */
  windDownHolds: ReadonlyMap<string | null, WindDownHold> = new Map()

  constructor(public memory: RiskMemory) {}

  /** Why no entry can go out now at any venue, or null. */
  get entryBlock(): ReasonCode | null {
    const { state, lossTripped } = this.memory
    if (state === 'halted') return 'RISK_HALTED'
    if (state === 'reducing') return lossTripped ? 'RISK_DAILY_LOSS' : 'RISK_REDUCING'
    if (!this.storageUp) return 'RISK_STORAGE_DOWN'
    if (!this.venueBlocks) return null
    const blocks = [...this.venueBlocks.values()]
    return blocks.includes(null) ? null : (blocks[0]?.code ?? null)
  }

  /** What keeps entries from this venue alone. */
  blockAt(venue: string): Block | null {
    const block = this.venueBlocks ? this.venueBlocks.get(venue) : null
    if (block !== undefined) return block
    return { code: 'RISK_NO_ACCOUNT', detail: `Create a real desk that has one at ${venueName(venue)}.` }
  }

  holdOn(strategy: string): WindDownHold | undefined {
    const { windDownHolds: holds } = this
    if (holds.size === 0) return undefined
    return holds.get(null) === 'selling' ? 'selling' : (holds.get(strategy) ?? holds.get(null))
  }

  get isStopped(): boolean {
    return this.memory.state !== 'active' || !this.storageUp
  }

  todayPnl(equity: Cash): Cash {
    return subtract(equity, this.memory.dayBaseline)
  }

  /** A sentence on the loss, when it has reached the limit. */
  lossPastLimit(equity: Cash, limits: RiskLimits): string | null {
    const loss = subtract(this.memory.dayBaseline, equity)
    if (this.limit.text !== limits.dailyLoss) this.limit = { text: limits.dailyLoss, cash: toCash(limits.dailyLoss) }
    if (loss <= 0 || loss < this.limit.cash) return null
    return `Today’s loss is ${inDollars(loss)} and the limit is $${limits.dailyLoss}. Raise the limit and resume, or wait for midnight UTC.`
  }

  /** Starts a new day when one is due, and trips the daily loss limit. */
  review(now: number, equity: Cash, limits: RiskLimits): void {
    const day = Math.floor(now / DAY_MS)
    if (this.memory.day === null) this.update({ day })
    else if (day > this.memory.day) {
      this.update({ day, dayBaseline: equity, lossTripped: false })
      if (this.memory.stateReason === 'RISK_DAILY_LOSS') this.update({ state: 'active', stateReason: null })
    }
    if (this.memory.lossTripped || this.lossPastLimit(equity, limits) === null) return
    this.update({ lossTripped: true })
    if (this.memory.state === 'active') this.update({ state: 'reducing', stateReason: 'RISK_DAILY_LOSS' })
  }

  /** Past the loss limit, resuming a halted desk gets as far as `reducing`, so that its exits run. */
  setByOperator(state: DeskState, equity: Cash, limits: RiskLimits): void {
    if (state !== 'halted') this.update({ failures: 0 })
    if (state !== 'active') {
      this.update({ state, stateReason: 'GOV_OPERATOR' })
      return
    }
    const loss = this.lossPastLimit(equity, limits)
    if (loss === null) this.update({ state, stateReason: null, lossTripped: false })
    else if (this.memory.state === 'halted') this.update({ state: 'reducing', stateReason: 'RISK_DAILY_LOSS' })
    else throw new TowerError('conflict', 'RISK_DAILY_LOSS', loss)
  }

  orderFailed(limits: RiskLimits): void {
    const failures = this.memory.failures + 1
    this.update({ failures })
    if (failures >= limits.breakerFailures) this.halt('RISK_BREAKER')
  }

  halt(stateReason: ReasonCode): void {
    this.update({ state: 'halted', stateReason })
  }

  reduce(stateReason: ReasonCode): void {
    this.update({ state: 'reducing', stateReason })
  }

  orderAccepted(): void {
    if (this.memory.failures > 0) this.update({ failures: 0 })
  }

  /** When the strategy's pause after its last trade ends. */
  cooldownEndsAt(strategy: string, limits: RiskLimits): number {
    const last = this.memory.lastTrades[strategy]
    return last ? last.t + 1000 * Math.max(limits.cooldownSeconds, last.stopped ? limits.stopCooldownSeconds : 0) : 0
  }

  soldOut(strategy: string, t: number, stopped: boolean): void {
    this.update({ lastTrades: { ...this.memory.lastTrades, [strategy]: { t, stopped } } })
  }

  private update(change: Partial<RiskMemory>): void {
    this.memory = joined(this.memory, change)
  }
}
