import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { TowerError } from '@/lib/core/errors'
import type { Shares } from '@/lib/core/money'
import { type Problem, type SignedOrder, type TradingAdapter, VenueError, type VenueNews } from '@/lib/venues/trading'
import { Canceller } from './canceller'
import { ChoreRunner } from './chore-runner'
import type { DeskLink, Link } from './link'
import { LookUp } from './look-up'
import { Loop } from './loop'
import { backoff } from './pace'
import { Sender } from './sender'
import { asSent } from './sent-orders'
import { Watch } from './watch'

const DRAIN_STEP_MS = 20

interface Connection {
  readonly adapter: TradingAdapter
  readonly sender: Sender
  readonly canceller: Canceller
  readonly watch: Watch
}

/** All of a real desk's I/O with one venue. It reads what the desk wants done, and tells it what came of that. */
export class Gateway {
  private readonly ending = new AbortController()
  private readonly link: DeskLink
  private readonly connecting: Loop
  private connection: Connection | null = null
  private lockedOut: Problem = { code: 'SEC_LOCKED', detail: 'It is still connecting.' }
  private failures = 0
  private isPumpDue = false

  constructor(link: DeskLink, connect: () => Promise<TradingAdapter>) {
    const { signal } = this.ending
    setMaxListeners(0, signal)
    this.link = {
      ...link,
      tell: (...news) => (signal.aborted || news.length === 0 ? undefined : link.tell(...news)),
      commit: async () => !signal.aborted && (await link.commit()) && !signal.aborted,
      fault: (error) => (signal.aborted ? undefined : link.fault(error)),
    }
    this.connecting = new Loop(() => this.connect(connect), signal, this.link.fault)
  }

  /** Throws while the account is out of reach. */
  get adapter(): TradingAdapter {
    if (this.connection) return this.connection.adapter
    throw new TowerError(
      'conflict',
      this.lockedOut.code,
      `The desk is not connected to its account. ${this.lockedOut.detail}`,
    )
  }

  /** For when credentials have come. */
  reconnect(): void {
    this.connecting.wake()
  }

  reconcileSoon(): void {
    this.connection?.watch.reconcileSoon()
  }

  /** Lowers a resting order's size. If the answer is lost, the desk keeps counting with the larger one. */
  async shrink(order: number, shares: Shares): Promise<void> {
    const followed = this.link.real.machine.followed.get(order)
    const [sent] = asSent(this.link, followed ? [followed] : [])
    const { adapter } = this
    if (!sent || !adapter.shrink) throw new VenueError('EXEC_REJECTED', 'The venue cannot change this order.')
    await adapter.shrink(sent, shares)
    this.link.tell({ kind: 'shrunk', order, shares })
  }

  /** Call before yielding, after the command that placed the order. */
  attachSignature(order: number, signed: SignedOrder): void {
    this.connection?.sender.presigned.set(order, signed)
  }

  /** Safe to call in the middle of an event: the work is done right after it. */
  work(): void {
    if (this.isPumpDue) return
    this.isPumpDue = true
    queueMicrotask(() => {
      this.isPumpDue = false
      try {
        if (!this.ending.signal.aborted) this.pump()
      } catch (error) {
        this.link.fault(error)
      }
    })
  }

  /** Waits for the desk's orders to end, but not for ever: the next start looks up what is left. */
  async drain(): Promise<void> {
    const { real, pace } = this.link
    const deadline = performance.now() + pace.drainMs
    while (this.connection && !this.ending.signal.aborted && real.hasOpenOrders && performance.now() < deadline) {
      this.work()
      await sleep(DRAIN_STEP_MS)
    }
    this.ending.abort()
  }

  /** For a desk that can no longer be trusted. If this cancel is lost too, the end of a heartbeat does the same, where the venue has one. */
  abandon(): void {
    const open = asSent(
      this.link,
      [...this.link.real.machine.followed.values()].filter(({ closed }) => !closed),
    )
    if (open.length > 0 && !this.ending.signal.aborted) this.connection?.adapter.cancel(open).catch(() => undefined)
    this.ending.abort()
  }

  /** Ends all I/O, and leaves the desk's orders to its next process. */
  letGo(): void {
    this.ending.abort()
  }

  private pump(): void {
    const followed = [...this.link.real.machine.followed.values()]
    if (this.connection) {
      const { sender, canceller } = this.connection
      canceller.pump(followed.filter((order) => sender.hasLeft(order)))
      sender.pump(!canceller.isBehind)
      return
    }
    const ending = {
      status: 'rejected',
      reason: this.lockedOut.code,
      detail: this.lockedOut.detail,
      failure: false,
    } as const
    this.link.tell(
      ...followed.filter(({ ref }) => ref === null).map(({ order }) => ({ kind: 'unplaced' as const, order, ending })),
    )
  }

  private async connect(connect: () => Promise<TradingAdapter>): Promise<number> {
    const { pace, tell } = this.link
    if (this.connection) return pace.restrictionMs
    try {
      const adapter = await connect()
      if (!this.ending.signal.aborted) this.connection = this.open({ ...this.link, adapter })
      tell(
        { kind: 'connected', doesChores: adapter.doesChores, holdings: adapter.holdings },
        { kind: 'problem', topic: 'access', problem: null },
      )
      this.work()
    } catch (error) {
      if (!(error instanceof VenueError || error instanceof TowerError)) throw error
      this.lockedOut = error instanceof VenueError ? error : { code: 'SEC_LOCKED', detail: `${error.message}.` }
      tell({ kind: 'problem', topic: 'access', problem: this.lockedOut })
    }
    return backoff(pace, this.failures++)
  }

  private open(link: Link): Connection {
    const { adapter, desk, real, pace, tell, fault } = link
    const { signal } = this.ending
    const canceller = new Canceller(link)
    const sender: Sender = new Sender(link, {
      work: () => this.work(),
      restricted: (problem) => watch.restricted(problem),
    })

    const hear = (all: readonly VenueNews[]): void => {
      const ours = new Map([...real.machine.followed.values()].map((followed) => [followed.ref, followed]))
      const news = all.filter(({ ref }) => ours.has(ref))
      for (const item of news) {
        const followed = ours.get(item.ref)
        const order = [...desk.orders.open, ...desk.orders.lingering].find(({ venueId }) => venueId === item.ref)
        if (!followed || !order) continue
        if (item.kind === 'order') canceller.hurry(followed)
        else if (item.status === 'confirmed' && followed.trades[item.trade]?.status !== 'confirmed') {
          void sender.refresh({ ...order, side: order.side === 'buy' ? 'sell' : 'buy' })
        }
      }
      tell(...news)
      this.work()
    }
    const watch = new Watch(link, new LookUp(link, (followed) => sender.hasLeft(followed), hear))
    const chores = new ChoreRunner(link)
    const repeat = (task: () => Promise<number>): Loop => new Loop(task, signal, fault)
    const account = repeat(() => watch.watchAccount())
    repeat(() => watch.watchOrders())
    repeat(() => chores.run().then(() => pace.choreMs))
    if (adapter.heartbeat) repeat(() => watch.keepBeating())
    adapter.refreshBalance().catch(() => undefined)
    const down = (problem: string | null): void => {
      watch.streamChanged(problem)
      account.wake()
    }
    adapter.listen({ sent: () => asSent(link, real.machine.followed.values()), news: hear, down }, signal)
    return { adapter, sender, canceller, watch }
  }
}
