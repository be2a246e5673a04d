import type { VenueAccount } from '@/lib/core/account'
import type { Market } from '@/lib/core/market'
import type { Shares } from '@/lib/core/money'
import type { Floor } from '@/lib/engine/floor'
import type { ChoreStep, Problem, Statement, TradingAdapter, VenueNews } from '@/lib/venues/trading'
import { type ChoreMemory, Chores } from './chores'
import type { Expectation } from './expectation'
import type { FollowedOrder } from './followed-order'
import { OrderMachine, type OrderProgress } from './order-machine'
import { Reconciliation } from './reconciliation'

const MOST_ALERTS = 20

/** Where a problem can lie, gravest first. All but the last stop entries. */
const TOPICS = ['password', 'access', 'restriction', 'venue', 'stream', 'heartbeat', 'statement', 'chores'] as const
export type Topic = (typeof TOPICS)[number]

export interface AccountMemory {
  readonly followed: readonly FollowedOrder[]
  readonly chores: ChoreMemory
  readonly others: Record<string, Shares>
}

/** All that reaches a real desk from its gateway. */
export type AccountNews =
  | VenueNews
  | OrderProgress
  | { readonly kind: 'problem'; readonly topic: Topic; readonly problem: Problem | null }
  | { readonly kind: 'halt'; readonly problem: Problem }
  | { readonly kind: 'connected'; readonly doesChores: boolean; readonly holdings: TradingAdapter['holdings'] }
  | { readonly kind: 'statement'; readonly statement: Statement; readonly before: Expectation }
  /** The venue has lowered a resting order's size. */
  | { readonly kind: 'shrunk'; readonly order: number; readonly shares: Shares }
  | { readonly kind: 'chore'; readonly chore: number; readonly step: ChoreStep }

interface AccountEvents {
  work(): void
  raise(problem: Problem): void
}

/** The part of a real desk that deals with one venue account. Like the rest of the desk, it does no I/O. */
export class RealAccount {
  readonly machine: OrderMachine
  readonly chores: Chores
  readonly reconciliation: Reconciliation
  /** Newest first. */
  alerts: readonly (Problem & { readonly t: number })[] = []
  private readonly standing = new Map<Topic, Problem>()

  constructor(
    private readonly floor: Floor,
    readonly account: VenueAccount,
    private readonly options: AccountEvents,
    memory: AccountMemory | undefined,
  ) {
    this.machine = new OrderMachine(floor, memory?.followed ?? [], {
      work: options.work,
      alert: (problem) => this.alert(problem),
    })
    this.chores = new Chores(floor, account.venue, memory?.chores)
    this.reconciliation = new Reconciliation(floor, account.venue, memory?.others)
  }

  get memory(): AccountMemory {
    return {
      followed: [...this.machine.followed.values()],
      chores: this.chores.memory,
      others: this.reconciliation.others,
    }
  }

  get markets(): Market[] {
    return this.floor.data.markets.map(({ market }) => market).filter(({ venue }) => venue === this.account.venue)
  }

  get hasOpenOrders(): boolean {
    return this.floor.orders.open.some(({ id }) => this.machine.followed.has(id))
  }

  /** Gravest first. */
  get problems(): (Problem & { readonly stopsEntries: boolean })[] {
    const { mismatches, current } = this.reconciliation
    const stopping = TOPICS.flatMap((topic) => (topic !== 'chores' && this.standing.get(topic)) || [])
    if (mismatches.length > 0)
      stopping.push({ code: 'RISK_MISMATCH', detail: mismatches.map(({ text }) => text).join(' ') })
    if (stopping.length === 0 && !current)
      stopping.push({ code: 'RISK_NOT_RECONCILED', detail: 'This takes a few seconds.' })
    const chores = this.standing.get('chores')
    return [
      ...stopping.map((problem) => ({ ...problem, stopsEntries: true })),
      ...(chores ? [{ ...chores, stopsEntries: false }] : []),
    ]
  }

  hear(news: AccountNews): void {
    const { reconciliation } = this
    if (news.kind === 'order' || news.kind === 'trade') this.machine.hear(news)
    else if (news.kind === 'problem') this.setProblem(news.topic, news.problem)
    else if (news.kind === 'shrunk') this.machine.shrunk(news.order, news.shares)
    else if (news.kind === 'connected') {
      this.chores.canSend = news.doesChores
      reconciliation.holdings = news.holdings
    } else if (news.kind === 'chore') this.chores.step(news.chore, news.step)
    else if (news.kind === 'halt') {
      this.floor.risk.halt(news.problem.code)
      this.alert(news.problem)
    } else if (news.kind === 'statement') {
      const known = reconciliation.mismatches.map(({ key }) => key)
      reconciliation.compare(news.statement, news.before)
      for (const { key, text } of reconciliation.mismatches)
        if (!known.includes(key)) this.options.raise({ code: 'RISK_MISMATCH', detail: text })
    } else this.machine.progress(news)
    this.review()
  }

  acceptMismatch(): void {
    this.reconciliation.accept()
    this.floor.journal.askForCheckpoint()
    this.review()
  }

  alert(problem: Problem): void {
    const repeated = this.alerts[0]?.detail === problem.detail
    const { code, detail } = problem
    this.alerts = [{ code, detail, t: this.floor.now }, ...this.alerts.slice(Number(repeated), MOST_ALERTS - 1)]
    if (!repeated) this.options.raise(problem)
  }

  private setProblem(topic: Topic, problem: Problem | null): void {
    if (problem && problem.code !== this.standing.get(topic)?.code) this.options.raise(problem)
    if (problem) this.standing.set(topic, { code: problem.code, detail: problem.detail })
    else this.standing.delete(topic)
    if (topic === 'stream') this.reconciliation.current = false
  }

  /** Tells the guards what keeps this account from entries. */
  review(): void {
    const { risk } = this.floor
    const { venue } = this.account
    const block = this.problems.find(({ stopsEntries }) => stopsEntries) ?? null
    const known = risk.venueBlocks?.get(venue)
    if (known !== undefined && known?.code === block?.code && known?.detail === block?.detail) return
    risk.venueBlocks = new Map(risk.venueBlocks).set(venue, block)
  }
}
