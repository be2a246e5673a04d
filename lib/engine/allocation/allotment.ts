import { LARGEST_ALLOCATION, type RiskTier, TIER_RULES, wholeCents } from '@/lib/core/allocation'
import type { DeskConfig } from '@/lib/core/config'
import { type Cash, greatest, least, NO_CASH, percentOf, subtract, sum, toCash, toDecimal } from '@/lib/core/money'
import { deployableOf } from '@/lib/risk/reserve'
import type { StrategyShape } from '@/lib/strategies/contract'

type Seated = Pick<StrategyShape, 'id' | 'shelf' | 'tier'>

/** What a config's budgets are measured against. */
export interface Funds {
  readonly reserve: Cash
  /** The desk's strategies. The settings that a config keeps of others count for nothing. */
  readonly strategies: readonly Seated[]
}

export interface Share {
  readonly id: string
  readonly shelf: Seated['shelf']
  readonly enabled: boolean
  readonly tier: RiskTier
  readonly policyLimit: Cash
  /** Its budget. */
  readonly allocated: Cash
}

/** How a desk's reserve is shared out. A strategy that is off counts too, so that switching it on is never refused. */
export interface Allotment {
  readonly deployable: Cash
  readonly allocated: Cash
  readonly available: Cash
  readonly shares: readonly Share[]
}

export type Budgets = ReadonlyMap<string, Cash>

export function allotmentOf(config: DeskConfig, { reserve, strategies }: Funds): Allotment {
  const shares = strategies.flatMap(({ id, shelf, tier: usual = 'medium' }) => {
    const settings = config.strategies[id]
    if (!settings) return []
    const tier = settings.tier ?? usual
    const policyLimit =
      settings.policyLimit === undefined
        ? least(wholeCents(percentOf(reserve, TIER_RULES[tier].limitPercent)), LARGEST_ALLOCATION)
        : toCash(settings.policyLimit)
    const allocated = toCash(String(settings.params.budget))
    return { id, shelf, enabled: settings.enabled, tier, policyLimit, allocated }
  })
  const deployable = deployableOf(reserve, Number(config.risk.deployFraction))
  const allocated = sum(shares, (share) => share.allocated)
  return { deployable, allocated, available: greatest(NO_CASH, subtract(deployable, allocated)), shares }
}

/** The most that can still be allocated to it. */
export function availableTo({ policyLimit, allocated }: Share, { available }: Allotment): Cash {
  return greatest(NO_CASH, least(subtract(policyLimit, allocated), available))
}

export function withBudgets(config: DeskConfig, budgets: Budgets): DeskConfig {
  const strategies = Object.entries(config.strategies).map(([id, settings]) => {
    const budget = budgets.get(id)
    if (budget === undefined) return [id, settings]
    return [id, { ...settings, params: { ...settings.params, budget: toDecimal(budget) } }]
  })
  return { ...config, strategies: Object.fromEntries(strategies) }
}
