import { z } from 'zod'
import { insertAlerts } from '@/db/queries/alerts'
import { messageOf } from '@/lib/core/errors'
import { toFloat } from '@/lib/core/money'
import { DAY_MS } from '@/lib/core/time'
import type { Outage } from '@/lib/feeds/live/outage'
import { type Connection, converse } from '@/lib/feeds/live/socket'
import { retryDelay, TIMING, type Timing } from '@/lib/feeds/live/timing'
import { readDatabase } from '@/lib/services/engine'
import { withoutSecrets } from '@/lib/venues/secrets'
import { addGap, type PolynodeMark, readPolynodeMark, writePolynodeMark } from './marks'
import { type News, readEvent } from './polynode-frames'
import { recordFindings } from './record'
import type { PolynodeSettings } from './settings'
import { walletAlert } from './trade-alerts'
import { changeTracking, readWatched, type Watched } from './watched'

/** How often Polynode sends a heartbeat is not published. */
const SOCKET: Timing = { ...TIMING, silenceMs: 90_000 }
/** A spent allowance or a bad key does not mend soon. */
const AFTER_REFUSAL: Timing = { ...TIMING, firstRetryMs: 15_000, longestRetryMs: 900_000 }
/** A replay starts this much early, since the two clocks differ. */
const REPLAY_MARGIN_MS = 2000
/** The fills of one transaction come one after another. */
const GATHER_MS = 25
/** While the database is slow. What is let go comes from Polymarket. */
const MOST_WAITING = 10_000

const control = z.object({
  type: z.string(),
  subscription_id: z.union([z.string(), z.number()]).optional(),
  events: z.array(z.unknown()).optional().catch(undefined),
  message: z.string().optional().catch(undefined),
})

interface Subscription {
  readonly type: string
  readonly filters: object
}

/** One connection. */
interface Session {
  readonly connection: Connection
  readonly openedAt: number
  /** When Polynode was last heard before it, if ever. */
  readonly leftAt: number | null
  subscriptions: readonly Subscription[]
  ids: (string | number)[]
  /** Given up once those that replace them have begun, so that nothing falls between. */
  oldIds: (string | number)[]
  sentAt: number
  isLive: boolean
  replayWasCut: boolean
}

/** An empty list of wallets would match everyone. The `dome` form is the one whose fills are documented. */
function subscriptionsFor({ wallets: followed, large }: Watched): Subscription[] {
  const wallets = followed.map(({ address }) => address)
  const ofWallets = [
    { type: 'dome', filters: { wallets } },
    { type: 'wallets', filters: { wallets, event_types: ['status_update'] } },
  ]
  const ofLarge = large ? [{ type: 'dome', filters: { min_size: toFloat(large.minCash) } }] : []
  return [...(wallets.length > 0 ? ofWallets : []), ...ofLarge]
}

/** `status` is the handshake's, or the code with which the socket was closed. */
function isRefusal({ status }: Outage): boolean {
  return status !== null && ([401, 402, 403, 429, 1008].includes(status) || status >= 4000)
}

interface Surroundings {
  readonly signal: AbortSignal
  readonly clock: () => number
  /** Called when trades may be waiting for the desks. */
  readonly recorded: () => void
}

/** Hears trades before their block. Nothing rests on it alone: whatever it misses, the poller finds. */
export class Polynode {
  private session: Session | null = null
  private mark: PolynodeMark | null = null
  private saved = ''
  private waiting: News[] = []
  private storing: Promise<void> | null = null
  private failures = 0
  /** Polynode's last words, if they were an error. */
  private refusal: string | null = null

  constructor(
    private readonly settings: PolynodeSettings,
    private readonly around: Surroundings,
  ) {}

  /** Holds one connection until it ends, if there is anything to follow and it is time to try. */
  async follow(): Promise<void> {
    const { clock, signal } = this.around
    const subscriptions = subscriptionsFor(await readDatabase(readWatched))
    // A restart tries at once, since the key may be a new one.
    this.mark ??= { ...(await readDatabase(readPolynodeMark)), state: 'connecting', problem: null, retryAt: null }
    if (subscriptions.length === 0) return this.note({ state: 'idle', problem: null, heardAt: null, retryAt: null })
    if (signal.aborted || clock() < (this.mark.retryAt ?? 0)) return
    if (this.mark.state === 'idle') this.note({ state: 'connecting' })
    const { url, key } = this.settings
    this.refusal = null
    const outage = await converse(
      { signal, timing: SOCKET, fault: (error) => this.note({ problem: `${messageOf(error).replace(/\.$/, '')}.` }) },
      {
        service: { name: 'Polynode', url: `${url}/ws?${new URLSearchParams({ key })}` },
        opened: (connection) => this.open(connection, subscriptions),
        received: (frame) => this.receive(frame),
      },
    )
    const { session } = this
    this.session = null
    this.store()
    await this.storing
    if (!signal.aborted && session?.subscriptions.length !== 0) await this.backOff(outage, session)
    await this.save()
  }

  /** Keeps the connection in step with what is followed, and stores its state. */
  async tend(): Promise<void> {
    const { session } = this
    const subscriptions = subscriptionsFor(await readDatabase(readWatched))
    // A connection that opened during the reading may know a newer list.
    if (session && session === this.session) {
      const quietMs = this.around.clock() - session.sentAt
      if (subscriptions.length === 0) {
        session.subscriptions = []
        session.connection.drop('Nothing is followed.')
      } else if (session.ids.length < session.subscriptions.length) {
        if (quietMs > SOCKET.silenceMs) session.connection.drop('Polynode did not take up a subscription.')
      } else if (JSON.stringify(subscriptions) !== JSON.stringify(session.subscriptions)) {
        this.subscribe(session, subscriptions)
      } else if (quietMs >= SOCKET.pingMs) this.send(session, { action: 'ping' })
    }
    await this.save()
  }

  private open(connection: Connection, subscriptions: readonly Subscription[]): void {
    const [openedAt, leftAt] = [this.around.clock(), this.mark?.heardAt ?? null]
    const blank = { subscriptions: [], ids: [], oldIds: [], sentAt: openedAt, isLive: false, replayWasCut: false }
    this.session = { ...blank, connection, openedAt, leftAt }
    this.subscribe(this.session, subscriptions)
  }

  private subscribe(session: Session, subscriptions: readonly Subscription[]): void {
    const since = Math.floor(((session.isLive ? null : session.leftAt) ?? this.around.clock()) - REPLAY_MARGIN_MS)
    Object.assign(session, { subscriptions, oldIds: session.ids, ids: [] })
    for (const { type, filters } of subscriptions)
      this.send(session, { action: 'subscribe', type, filters: { ...filters, since } })
  }

  private send(session: Session, message: object): void {
    session.sentAt = this.around.clock()
    session.connection.send(message)
  }

  private receive(frame: unknown): boolean {
    const { session } = this
    const { data } = control.safeParse(frame)
    if (!session || !data) return false
    if (data.type === 'error') {
      this.refusal = `Polynode said: ${withoutSecrets(data.message ?? 'error', [this.settings.key])}`
      // It may concern only a ping or an unsubscription. If it ends the stream, the socket closes next.
      if (session.ids.length < session.subscriptions.length) session.connection.drop(this.refusal)
      else this.note({ problem: this.refusal })
      return false
    }
    this.refusal = null
    if (data.type === 'subscribed') this.subscribed(session, data.subscription_id ?? '')
    if (session.isLive) this.note({ heardAt: this.around.clock() })
    const events = data.type === 'snapshot' ? (data.events ?? []) : [frame]
    if (data.type === 'snapshot' && events.length >= this.settings.snapshotSize) session.replayWasCut = true
    for (const event of events) this.hear(event)
    // A replay is stored whole, so that a trade whose confirmation is in it never passes for pending.
    if (session.isLive) this.store()
    return true
  }

  private hear(event: unknown): void {
    try {
      const news = readEvent(event)
      if (news && this.waiting.length < MOST_WAITING) this.waiting.push(news)
    } catch (error) {
      this.note({ problem: `${messageOf(error)}.` })
    }
  }

  private subscribed(session: Session, id: string | number): void {
    if (session.ids.push(id) < session.subscriptions.length) return
    for (const old of session.oldIds.splice(0)) this.send(session, { action: 'unsubscribe', subscription_id: old })
    if (session.isLive) return
    session.isLive = true
    this.note({ state: 'live', problem: null, retryAt: null })
    const { leftAt: from, replayWasCut } = session
    const to = this.around.clock()
    if (from === null || (to - from <= this.settings.windowMs && !replayWasCut)) return
    changeTracking((db) => addGap(db, { from, to, state: 'open', wallet: null })).catch((error) =>
      this.note({ problem: messageOf(error) }),
    )
  }

  private store(): void {
    if (this.storing || this.waiting.length === 0) return
    const work = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS))
      const news = this.waiting.splice(0)
      const sightings = news.flatMap((each) => ('sighting' in each ? each.sighting : [])).sort((a, b) => a.at - b.at)
      const receipts = news.flatMap((each) => ('receipt' in each ? each.receipt : []))
      await changeTracking((db, watched) => recordFindings(db, watched, { sightings, receipts }, this.around.clock()))
      this.around.recorded()
    }
    this.storing = work()
      .catch((error: unknown) => this.note({ problem: messageOf(error) }))
      .finally(() => {
        this.storing = null
        if (this.session?.isLive) this.store()
      })
  }

  private async backOff(outage: Outage, session: Session | null): Promise<void> {
    const now = this.around.clock()
    // A server that greets us and hangs up is still failing.
    const lasted = session?.isLive && now - session.openedAt > SOCKET.longestRetryMs
    this.failures = lasted ? 1 : this.failures + 1
    const refused = this.refusal !== null || isRefusal(outage)
    const delay = Math.max(outage.retryAfterMs, retryDelay(refused ? AFTER_REFUSAL : SOCKET, this.failures))
    const problem = this.refusal ?? outage.message
    this.note({ state: refused ? 'refused' : 'down', problem, retryAt: Math.round(now + delay) })
    if (!refused) return
    const alert = walletAlert({
      key: `polynode-refused:${Math.floor(now / DAY_MS)}`,
      at: now,
      severity: 'warning',
      title: 'Polynode refused the tower',
      body: `Trades now come from Polymarket alone, which is slower. ${problem}`,
    })
    await readDatabase((db) => insertAlerts(db, [alert]))
  }

  private note(change: Partial<PolynodeMark>): void {
    if (this.mark) this.mark = { ...this.mark, ...change }
  }

  private async save(): Promise<void> {
    const { mark } = this
    if (!mark || JSON.stringify(mark) === this.saved) return
    await changeTracking((db) => writePolynodeMark(db, mark))
    this.saved = JSON.stringify(mark)
  }
}
