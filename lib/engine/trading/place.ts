import { walletOf } from '@/lib/core/access'
import { quote, TowerError } from '@/lib/core/errors'
import type { Decision, Intent, Vote } from '@/lib/core/intent'
import { joined } from '@/lib/core/joined'
import { freshMacro } from '@/lib/core/macro'
import { least } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import type { CommandResult } from '@/lib/engine/commands'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { type Ballot, type Borrowing, reject } from '@/lib/risk/guard'
import { wouldCross } from '@/lib/risk/guards/self-trade'
import { type Budget, commit, type Holdings, only } from '@/lib/risk/holdings'
import { runGuards, type Tally } from '@/lib/risk/vote'
import type { Need } from '@/lib/signals/signals'
import { decisionInputs } from './decision-inputs'
import { freeCashAt } from './free-cash'

/** Who asks, and under which rules. */
export interface Requester {
  readonly strategy: string
  readonly actor: string
  /** Null for a person's own order. */
  readonly rules: { readonly budget: Budget; readonly needs: readonly Need[] } | null
  readonly clientId?: string | null
  /** A signature covers the intents, so a guard that would reshape one refuses it. */
  readonly signed?: boolean
  /** What passes then goes to a provider of leverage, which is the caller's to do. */
  readonly borrowing?: Borrowing
  /** All the legs must pass, and only the first is sent. */
  readonly staged?: boolean
  readonly loneLeg?: Ballot['loneLeg']
  /** The strategy's own word, recorded before the guards'. If it refuses, they are not asked. */
  readonly vote?: Vote
}

/** What becomes of intents that pass. */
type Result = Exclude<Decision['result'], 'refused'>

interface Judged extends Tally {
  readonly ballot: Ballot
  readonly tracked: TrackedMarket
}

export function requireMarket(floor: Floor, id: string): TrackedMarket {
  const tracked = floor.data.find(id)
  if (tracked) return tracked
  throw new TowerError('not-found', 'RISK_UNKNOWN_MARKET', `The desk has no unresolved market ${quote(id)}.`)
}

function ballotFor(
  floor: Floor,
  { strategy, rules, borrowing, loneLeg }: Requester,
  intent: Intent,
  tracked: TrackedMarket,
  desk: Holdings,
): Ballot {
  const { now, limits, ledger } = floor
  const fresh = rules ? tracked.bookFresh(now, limits) : tracked.bookKnown
  return {
    intent,
    now,
    strategy,
    byPerson: rules === null,
    limits,
    risk: floor.risk,
    market: tracked.market,
    set: tracked.set.map(({ market }) => market.id),
    book: tracked.book,
    staleBook: fresh ? null : tracked.whyBookIsStale(now),
    staleSignal: rules && tracked.unmet(rules.needs, now, limits),
    freeCash: freeCashAt(floor, tracked.market.venue, desk),
    cash: ledger.cash,
    equity: ledger.equity,
    desk,
    own: only(desk, (item) => item.strategy === strategy),
    budget: rules?.budget ?? null,
    borrowing: borrowing ?? null,
    loneLeg,
  }
}

function asSigned(intent: Intent, tally: Tally): Tally {
  if (tally.refusal || tally.intent.shares === intent.shares) return tally
  const refusal = {
    verdict: 'reject',
    code: 'SEC_TERMS_CHANGED',
    detail: `${tally.votes[0]?.detail} Nothing was sent.`,
  } as const
  return { intent, refusal, votes: [...tally.votes, { guard: 'signature', ...refusal }] }
}

function tallyOf({ signed, vote }: Requester, ballot: Ballot): Tally {
  const { intent } = ballot
  if (vote?.code) return { intent, votes: [vote], refusal: reject(vote.code, vote.detail ?? '') }
  const tally = signed ? asSigned(intent, runGuards(ballot)) : runGuards(ballot)
  return vote ? { ...tally, votes: [vote, ...tally.votes] } : tally
}

/** Each leg is judged as if those before it were already open orders. */
export function judge(floor: Floor, requester: Requester, intents: readonly Intent[]): Judged[] {
  let desk = floor.orders.holdings
  if (intents.some(({ purpose }) => purpose === 'entry')) desk = floor.pairs.withHedges(desk)
  return intents.map((intent) => {
    const tracked = requireMarket(floor, intent.market)
    const ballot = ballotFor(floor, requester, intent, tracked, desk)
    const tally = tallyOf(requester, ballot)
    if (!tally.refusal) {
      desk = {
        ...desk,
        commitments: [...desk.commitments, commit(null, requester.strategy, tally.intent, tracked.market.fee)],
      }
    }
    return joined(tally, { ballot, tracked })
  })
}

/** When a guard cuts one leg down, all go again at that size. */
function judgeLegs(floor: Floor, requester: Requester, intents: readonly Intent[]): Judged[] {
  const legs = judge(floor, requester, intents)
  const shares = legs.map((leg) => leg.intent.shares).reduce(least)
  const smallest = legs.find((leg) => leg.intent.shares === shares)
  if (legs.some((leg) => leg.refusal) || legs.every((leg) => leg.intent.shares === shares)) return legs
  const reshapes = smallest?.votes.filter((vote) => vote.verdict === 'reshape') ?? []
  const again = judge(
    floor,
    requester,
    intents.map((intent) => ({ ...intent, shares })),
  )
  return again.map((leg) => ({ ...leg, votes: [...reshapes, ...leg.votes] }))
}

const LEG_REFUSED = {
  guard: 'legs',
  verdict: 'reject',
  code: 'RISK_LEG_REFUSED',
  detail: 'Legs go out together or not at all. The decision on the other leg has the cause.',
} as const satisfies Vote

function send(
  floor: Floor,
  { strategy, clientId }: Requester,
  { intent, tracked }: Judged,
  id: number,
  decision: number,
): Order {
  const { purpose, confidence, targetGain, ...terms } = intent
  // Paper orders never meet each other, so a trader's sale leaves other people's alone.
  const sparesOthers = !floor.real && walletOf(strategy) !== null
  const isInTheWay = (own: Readonly<Order>) =>
    wouldCross(intent, own, tracked.book.kind) && (own.strategy === strategy || !sparesOthers)
  // The cancel is ahead of the exit all the way to the venue.
  if (purpose === 'exit') floor.orders.cancelWhere(isInTheWay, 'RISK_SELF_TRADE')
  floor.real?.sent(intent.reason, strategy, tracked.market)
  return floor.orders.send(joined(terms, { id, decision, strategy, clientId: clientId ?? null }))
}

/**
 * The one road to an order. The guards vote, a decision is recorded whatever they say, and what passes is sent.
 * Several intents are the legs of one set.
 */
export function place(
  floor: Floor,
  requester: Requester,
  intents: readonly Intent[],
  passed: Result = 'sent',
): CommandResult {
  const { journal, now } = floor
  const judged = requester.staged ? judge(floor, requester, intents) : judgeLegs(floor, requester, intents)
  const refused = judged.some((leg) => leg.refusal)
  const legs = requester.staged && !refused ? judged.slice(0, 1) : judged
  const decisions: Decision[] = []
  const orders: Order[] = []
  for (const [index, leg] of legs.entries()) {
    const decision: Decision = {
      id: journal.nextId('decision'),
      t: now,
      strategy: requester.strategy,
      actor: requester.actor,
      configVersion: floor.config.version,
      intent: intents[index] ?? leg.intent,
      inputs: decisionInputs(leg.ballot, leg.tracked.signalsAt(now), freshMacro(floor.data.macro, now)),
      votes: refused && !leg.refusal ? [...leg.votes, LEG_REFUSED] : leg.votes,
      result: refused ? 'refused' : passed,
      refusal: refused ? (leg.refusal ?? LEG_REFUSED).code : null,
      order: refused || passed !== 'sent' || requester.borrowing ? null : journal.nextId('order'),
    }
    journal.add({ kind: 'decision', decision })
    decisions.push(decision)
    if (decision.refusal) journal.count('rejections', decision.refusal)
    if (decision.order !== null) orders.push(send(floor, requester, leg, decision.order, decision.id))
  }
  return { decisions, orders, approved: refused ? [] : legs.map((leg) => leg.intent) }
}
