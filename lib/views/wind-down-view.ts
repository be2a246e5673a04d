import { type Cash, NO_CASH, subtract, sum, toDecimal } from '@/lib/core/money'
import {
  type Holding,
  type LiquidityStep,
  reachesLiquidity,
  standingOf,
  type WindDown,
  type WindDownTerms,
} from '@/lib/core/wind-down'
import { counted, inDollars, inTime } from '@/lib/core/words'
import { orNull } from './or-null'
import { viewReason } from './record-views'
import type { WindDownView } from './wind-down'

/** What only its desk can say of a wind-down. */
export interface Surroundings {
  readonly now: number
  readonly isHalted: boolean
  /** The wind-downs whose scopes have not been resumed. */
  readonly holding: readonly number[]
}

export interface WindDownRecord {
  readonly windDown: WindDown
  readonly liquidity: LiquidityStep | null
  readonly reportedAt: number | null
}

type HoldingView = WindDownView['holdings'][number]
type NamedKey = 'kind' | 'id' | 'strategy' | 'venue' | 'market' | 'question' | 'floor' | 'needsWallet'

/** Of those that are known. Null when there are some, and none is. */
export function totalOf(amounts: readonly (Cash | null)[]): string | null {
  if (amounts.length > 0 && amounts.every((amount) => amount === null)) return null
  return toDecimal(sum(amounts, (amount) => amount ?? NO_CASH))
}

export function viewWindDownTerms(terms: WindDownTerms): WindDownView['terms'] {
  return { ...terms, minPrice: orNull(terms.minPrice) }
}

export function viewNamed(named: Pick<Holding, NamedKey | 'outcomeName'>): Pick<HoldingView, NamedKey | 'outcome'> {
  const { kind, id, strategy, venue, market, question, outcomeName: outcome, floor, needsWallet } = named
  return { kind, id: String(id), strategy, venue, market, question, outcome, floor: orNull(floor), needsWallet }
}

function stateOfHolding(holding: Holding, { endedAt, skipsWallet }: WindDown): HoldingView['state'] {
  const standing = standingOf(holding)
  if (holding.left === 0) return 'closed'
  if (endedAt !== null || standing === 'kept') return 'left'
  if (standing === 'wallet') return skipsWallet ? 'left' : 'waiting'
  return holding.status === null ? 'queued' : 'working'
}

function viewHolding(holding: Holding, windDown: WindDown): HoldingView {
  const { status, detail, closed, left, expected, worth } = holding
  return {
    ...viewNamed(holding),
    state: stateOfHolding(holding, windDown),
    status: status && viewReason(status, status === 'EXEC_RETRYING' ? detail : null),
    closed: toDecimal(closed.shares),
    left: toDecimal(left),
    expected: orNull(expected),
    recovered: toDecimal(closed.cash),
    pnl: toDecimal(subtract(closed.cash, closed.cost)),
    worth: orNull(worth),
  }
}

/** It says nothing of the liquidity's worth, which is real money whatever the desk's is. */
function describeResult({ windDown: { ending, holdings }, liquidity }: WindDownRecord): string {
  if (ending === 'called-off') return 'Called off before it cancelled or sold anything.'
  const left = holdings.filter((holding) => holding.left > 0).length
  const parked = liquidity?.positions.filter(({ state }) => state === 'left').length ?? 0
  const rest = [left > 0 && counted(left, 'position'), parked > 0 && counted(parked, 'Uniswap position')].filter(
    Boolean,
  )
  const recovered = `Recovered ${inDollars(sum(holdings, ({ closed }) => closed.cash))} after fees.`
  const said = `${recovered} ${rest.length > 0 ? `Left: ${rest.join(' and ')}.` : 'Nothing is left.'}`
  return ending === 'stopped' ? `Stopped. ${said}` : said
}

type Standing = Pick<WindDownView, 'state' | 'step' | 'summary' | 'deadline'>

function standingAfterDesk(record: WindDownRecord): Omit<Standing, 'deadline'> {
  const { windDown, liquidity, reportedAt } = record
  if (reportedAt !== null || !reachesLiquidity(windDown))
    return { state: windDown.ending ?? 'finished', step: null, summary: describeResult(record) }
  const waiting = liquidity?.positions.filter(({ state }) => state === 'waiting').length
  if (!waiting) return { state: 'running', step: 'liquidity', summary: 'Looking for liquidity positions.' }
  return {
    state: 'waiting',
    step: 'liquidity',
    summary: `Close ${counted(waiting, 'Uniswap position')} with the wallet, or skip.`,
  }
}

function standingOnDesk(
  windDown: WindDown,
  holdings: readonly HoldingView[],
  { now, isHalted }: Surroundings,
): Standing {
  const { step, terms, clock, startsAt } = windDown
  const count = (state: HoldingView['state']) => holdings.filter((holding) => holding.state === state).length
  if (step === 'stopping')
    return {
      state: 'stopping',
      step: null,
      deadline: null,
      summary: 'Waiting for the venue’s word on its last orders.',
    }
  if (isHalted) return { state: 'paused', step, deadline: null, summary: 'The desk is halted. Resume it to carry on.' }
  const msLeft = terms.deadlineSeconds * 1000 - (clock.worked - clock.stepFrom)
  const deadline = step === 'positions' && terms.mode === 'graceful' && msLeft > 0 ? clock.at + msLeft : null
  if (count('waiting') > 0) {
    const summary = `Close ${counted(count('waiting'), 'position')} with the wallet, or skip.`
    return { state: 'waiting', step, deadline, summary }
  }
  const summaries = {
    countdown: `It starts in ${inTime(startsAt - now)}, unless you call it off.`,
    orders: 'Cancelling orders.',
    leverage: 'Closing leveraged positions.',
    positions: `Closing ${counted(count('working'), 'position')} ${deadline ? 'with limit orders' : 'into the bids'}.`,
  }
  return { state: 'running', step, deadline, summary: summaries[step] }
}

export function viewWindDown(record: WindDownRecord, around: Surroundings): WindDownView {
  const { windDown, liquidity } = record
  const { id, terms, trigger, actor, createdAt, startsAt, endedAt, ordersCancelled, holdings: all, log } = windDown
  const holdings = all.map((holding) => viewHolding(holding, windDown))
  const standing =
    endedAt === null ? standingOnDesk(windDown, holdings, around) : { ...standingAfterDesk(record), deadline: null }
  const left = all.filter((holding) => holding.left > 0)
  const [closed, unsold] = [sum(all, (holding) => holding.closed.shares), sum(left, (holding) => holding.left)]
  const recovered = sum(all, (holding) => holding.closed.cash)
  const waitedMs = liquidity ? liquidity.checkedAt - liquidity.from : 0
  const lastAt = endedAt === null || standing.step !== null ? null : endedAt + waitedMs
  const skipped = liquidity?.skippedBy
    ? [{ t: lastAt ?? 0, text: `${liquidity.skippedBy} skipped the liquidity.` }]
    : []
  return {
    id: String(id),
    terms: viewWindDownTerms(terms),
    trigger,
    actor,
    ...standing,
    now: around.now,
    createdAt,
    startsAt,
    endedAt: lastAt,
    holdsEntries: lastAt !== null && around.holding.includes(id),
    progress: closed + unsold > 0 ? Math.max(0, closed) / (closed + unsold) : Number(windDown.ending === 'finished'),
    ordersCancelled,
    expected: totalOf(all.map((holding) => holding.expected)),
    recovered: toDecimal(recovered),
    pnl: toDecimal(recovered - sum(all, (holding) => holding.closed.cost)),
    left: {
      count: left.length,
      worth: totalOf(left.map(({ worth }) => worth)),
      unavailable: left.filter(({ worth }) => worth === null).length,
    },
    holdings,
    liquidity: [...(liquidity?.positions ?? [])],
    log: [...log, ...skipped],
  }
}
