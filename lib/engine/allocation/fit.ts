import { CENT, inExactDollars, wholeCents } from '@/lib/core/allocation'
import type { DeskConfig } from '@/lib/core/config'
import { type Cash, floorTo, least, mulDiv, percentOf, SCALE, sum } from '@/lib/core/money'
import { capitalised } from '@/lib/core/words'
import { allotmentOf, availableTo, type Budgets, type Funds, type Share, withBudgets } from './allotment'

const FILL_PERCENT = 95
const DOLLAR = SCALE as Cash

/** A config, and what was done to its budgets, as the end of a sentence. */
export interface Fitted {
  readonly config: DeskConfig
  readonly cut: string | null
}

/** The note of a config's version, with what was done to its budgets. */
export function noteWith(note: string | null, cut: string | null): string | null {
  if (cut === null) return note
  return note === null ? capitalised(cut) : `${note}; ${cut}`
}

/** How much the tower allocates by itself. Filled to the last cent, a desk would be over-allocated by its next fee. */
export function fillOf(deployable: Cash): Cash {
  const fill = percentOf(deployable, FILL_PERCENT)
  return floorTo(fill, fill >= 20 * DOLLAR ? DOLLAR : CENT)
}

/** Lower is served first. */
function rankOf({ enabled, shelf }: Share): number {
  if (enabled) return 0
  return shelf === undefined ? 1 : 2
}

/** Each within its policy limit, and all within what is deployable. Those that are off give way first. */
export function fitShares(shares: readonly Share[], deployable: Cash): Budgets {
  const budgets = new Map(shares.map(({ id, allocated, policyLimit }) => [id, least(allocated, policyLimit)]))
  const budgetOf = ({ id }: Share): Cash => budgets.get(id) as Cash
  if (sum(shares, budgetOf) <= deployable) return budgets
  let room: number = fillOf(deployable)
  for (const rank of [0, 1, 2]) {
    const peers = shares.filter((share) => rankOf(share) === rank)
    const wanted = sum(peers, budgetOf)
    if (wanted > room)
      for (const share of peers) budgets.set(share.id, wholeCents(mulDiv(budgetOf(share), room, wanted, 'down')))
    room = Math.max(0, room - wanted)
  }
  return budgets
}

/** For a config whose budgets nobody chose for this desk: a preset, or a version from richer days. */
export function fitConfig(config: DeskConfig, funds: Funds): Fitted {
  const { shares, allocated, deployable } = allotmentOf(config, funds)
  const budgets = fitShares(shares, deployable)
  const total = sum(budgets.values(), (budget) => budget)
  if (total === allocated) return { config, cut: null }
  const limit = allocated > deployable ? `the deployable ${inExactDollars(deployable)}` : 'the policy limits'
  const cut = `budgets of ${inExactDollars(allocated)} were scaled to ${inExactDollars(total)}, to fit ${limit}`
  return { config: withBudgets(config, budgets), cut }
}

/** New code, or a strategy that is new to the desk, gets no more than is available. `held` is what each had before. */
export function fitArrivals(config: DeskConfig, held: Budgets, funds: Funds): Fitted {
  const cuts = []
  let fitted = withBudgets(config, held)
  for (const { id, allocated: wanted } of allotmentOf(config, funds).shares) {
    if (!held.has(id)) continue
    const allotment = allotmentOf(fitted, funds)
    const share = allotment.shares.find((other) => other.id === id) as Share
    const given = least(wanted, (share.allocated + availableTo(share, allotment)) as Cash)
    if (given < wanted)
      cuts.push(`the budget of ${id} was cut from ${inExactDollars(wanted)} to ${inExactDollars(given)}`)
    fitted = withBudgets(fitted, new Map([[id, given]]))
  }
  return { config: fitted, cut: cuts.length > 0 ? `${cuts.join(', ')}, as no more was available` : null }
}
