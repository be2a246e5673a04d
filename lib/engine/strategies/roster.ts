import type { DeskConfig } from '@/lib/core/config'
import type { StrategyMemory } from '@/lib/engine/checkpoint'
import type { Floor } from '@/lib/engine/floor'
import type { StrategySource } from '@/lib/engine/own/source'
import type { Strategy } from '@/lib/strategies/contract'
import { StrategyRunner } from './runner'

export interface OwnStrategies {
  readonly sources: readonly StrategySource[]
  strategyOf(source: StrategySource): Strategy
}

interface RosterOptions {
  readonly strategies: readonly Strategy[]
  readonly own: OwnStrategies | undefined
  readonly stopwatch: (() => number) | undefined
  readonly models: Readonly<Record<string, string>> | undefined
}

/** A desk's strategies: those that it was built with, then its users' own, which come and go. */
export class Roster {
  runners: readonly StrategyRunner[]
  sources: readonly StrategySource[] = []
  private readonly fixed: readonly StrategyRunner[]
  private atWork: { readonly version: number; readonly runners: readonly StrategyRunner[] } | null = null

  constructor(
    private readonly floor: Floor,
    private readonly options: RosterOptions,
    private memories: Readonly<Record<string, StrategyMemory>> = {},
  ) {
    const { strategies, own, stopwatch, models } = options
    this.fixed = strategies.map(
      (strategy) => new StrategyRunner(floor, strategy, memories[strategy.id], stopwatch, models?.[strategy.id]),
    )
    this.runners = this.fixed
    this.seat(own?.sources ?? [])
    this.memories = {}
  }

  get models(): Record<string, string> {
    return Object.fromEntries(this.fixed.flatMap(({ id, model }) => (model === null ? [] : [[id, model]])))
  }

  /** Those that are on, or still have something at stake. Most are neither, and need not be woken. */
  get working(): readonly StrategyRunner[] {
    const { journal, ledger, orders } = this.floor
    if (this.atWork?.version !== journal.version) {
      const stakes = new Set([...ledger.positions, ...orders.open].map(({ strategy }) => strategy))
      const runners = this.runners.filter(({ id, enabled }) => enabled || stakes.has(id))
      this.atWork = { version: journal.version, runners }
    }
    return this.atWork.runners
  }

  configure({ strategies }: DeskConfig): void {
    for (const runner of this.runners) {
      const settings = strategies[runner.id]
      if (settings) runner.configure(settings)
    }
    this.atWork = null
  }

  /** Leaves alone every strategy whose code is as it was, unless it is the one just `saved`, which gets a new try. */
  seat(sources: readonly StrategySource[], saved?: string): void {
    const seated = sources.map((source) => {
      const before = this.sources.find(({ id }) => id === source.id)
      const runner = before && this.runners.find(({ id }) => id === source.id)
      if (runner && before.code === source.code && source.id !== saved) return runner
      const strategy = this.options.own?.strategyOf(source)
      if (!strategy) throw new Error(`it ran ${source.id}, a user’s own strategy, which cannot be run here`)
      runner?.replace(strategy)
      // Such a strategy times its own calls, without counting the wait for a new sandbox.
      return runner ?? new StrategyRunner(this.floor, strategy, this.memories[source.id], undefined)
    })
    const next = [...this.fixed.filter(({ id }) => !sources.some((source) => source.id === id)), ...seated]
    for (const runner of this.runners) if (!next.includes(runner)) runner.withdrawEntries('STRAT_OWN_GONE')
    this.runners = next
    this.sources = sources
    this.atWork = null
  }
}
