import { setTimeout as sleep } from 'node:timers/promises'
import type { Commit } from '@/db/queries/commit-desk'
import { DESK_LEASE } from '@/db/queries/leases'
import type { ProcessIdentity } from '@/db/queries/processes'
import type { DeskSnapshot } from '@/db/records'
import { deskNotFound, messageOf, TowerError } from '@/lib/core/errors'
import type { RecordingSettings } from '@/lib/feeds/tape/recordings'
import { changedView } from '@/lib/views/tower'
import { deskMoved } from './calls/storing'
import { Loop } from './gateway/loop'
import { PACE, type Pace } from './gateway/pace'
import { tendGuests } from './guests'
import { HostedDesk } from './hosted-desk'
import { Lending } from './leverage/lending'
import { amongDesks, openFirstDesk, openTapeDesk } from './new-desks'
import { OwnShelf } from './own-shelf'
import type { Announcement, Committed, HostSettings } from './protocol'
import { serve } from './sharing/ask'
import { Exchange, type Notice } from './sharing/exchange'
import { Leases } from './sharing/leases'
import { Placement } from './sharing/placement'
import { passOnHalt } from './sharing/route'
import { StandIns } from './sharing/stand-ins'
import { LEASE_TIMING } from './sharing/timing'
import { Store } from './store'
import type { DeskStart, HostEvents } from './surroundings'
import { Tickets } from './tickets'
import { topicsOf } from './topics'
import { VenueAccess } from './venue-access'
import { within } from './within'

const TICK_MS = 25
const ALL_TOPICS = changedView.shape.topics.element.options
/** A tape that has far to go to its cursor must not keep the other desks out of reach. */
const READY_PATIENCE_MS = 3000
/** How long stopping waits for a database that is away. */
const LAST_CHANCE_MS = 5000

/** The desks of one process, on one thread. */
export class Host {
  readonly process: ProcessIdentity
  readonly store: Store
  readonly leases: Leases
  readonly exchange: Exchange
  readonly placement: Placement = new Placement(this)
  readonly standIns: StandIns = new StandIns(this)
  readonly venues: VenueAccess
  readonly lending: Lending
  readonly pace: Pace
  readonly own: OwnShelf
  readonly tickets = new Tickets()
  /** Those whose lease it holds. */
  readonly desks = new Map<string, HostedDesk>()
  /** Desks that could not be loaded, and why. Their rows are left as they are. */
  readonly damaged = new Map<string, string>()
  private readonly stopping = new AbortController()
  /** Leases are renewed until the desks have stopped. */
  private readonly stopped = new AbortController()
  private timer: NodeJS.Timeout | undefined
  private opening: Promise<unknown> = Promise.resolve()
  private wasUp = true

  constructor(
    private readonly settings: HostSettings,
    readonly events: HostEvents,
  ) {
    const { databaseUrl, session: id, name = id, role = 'all', leaseTiming = LEASE_TIMING } = settings
    this.process = { id, name, role }
    this.store = new Store(databaseUrl, id, () => this.rejoin())
    this.leases = new Leases(this.store, this.process, leaseTiming, (lease) => this.loseLease(lease))
    this.exchange = new Exchange(databaseUrl, id, {
      serve: (request) => serve(this, request),
      hear: (notice) => this.hear(notice),
      listening: () => this.catchUpOnNotices(),
      isThere: (process) => this.placement.answers(process),
    })
    this.venues = new VenueAccess(process.env, settings.timing)
    this.lending = new Lending(this.venues, this.signal)
    this.pace = settings.pace ?? PACE
    this.own = new OwnShelf(
      this.store,
      settings.strategiesFolder,
      role !== 'pages',
      (line) => events.report(line),
      (saved) => {
        for (const hosted of this.desks.values()) {
          hosted.seatOwn(saved)
          this.publish({ desk: hosted.record.id, topics: ['catalog', 'config'] })
        }
      },
    )
  }

  get databaseUp(): boolean {
    return this.store.up && !this.leases.failing && [...this.desks.values()].every((hosted) => hosted.canStore)
  }

  get recordings(): RecordingSettings | undefined {
    return this.settings.recordings
  }

  get signal(): AbortSignal {
    return this.stopping.signal
  }

  get isOpen(): boolean {
    return this.timer !== undefined
  }

  /** A lone tower that has lost its database keeps its resting exits at the venue. */
  get mayBeat(): boolean {
    const isAlone = this.placement.peers.every(({ role }) => role === 'pages')
    return this.leases.maySend || (isAlone && (this.leases.failing || !this.store.up))
  }

  open(): Promise<{ openedDesk: string }> {
    const opened = this.load()
    this.opening = opened.catch(() => {})
    return opened
  }

  has(id: string): boolean {
    return this.desks.has(id) || this.damaged.has(id)
  }

  find(id: string): HostedDesk {
    const hosted = this.desks.get(id)
    if (hosted) return hosted
    const damage = this.damaged.get(id)
    if (damage) throw new TowerError('conflict', 'DESK_DAMAGED', damage)
    if (this.placement.deskIds.includes(id)) throw deskMoved(id)
    throw deskNotFound(id)
  }

  /** For a desk whose lease has just been taken. */
  admit(start: DeskStart): void {
    const { id } = start.record
    try {
      this.desks.set(id, new HostedDesk(start, this))
    } catch (error) {
      this.noteDamage(id, messageOf(error))
      return
    }
    if (start.hindrance && !start.record.archived)
      this.events.report(`Desk ${id} does not run. ${start.hindrance}`, { desk: id })
    if (!this.isOpen) return
    if (!start.hindrance && !start.record.archived)
      this.events.report(`Desk ${id} runs in this process now.`, { level: 'info', desk: id })
    this.desks.get(id)?.start()
    this.publish({ desk: id, topics: ALL_TOPICS })
  }

  noteDamage(id: string, cause: string): void {
    const damage = `Desk ${id} could not be loaded: ${cause}`
    this.damaged.set(id, damage)
    this.events.report(damage, { level: 'error', desk: id })
  }

  /** Forgets a desk, with all that it has not stored. */
  drop(id: string): void {
    this.desks.get(id)?.letGo()
    this.desks.delete(id)
    this.damaged.delete(id)
    this.leases.forget(DESK_LEASE + id)
  }

  lose(hosted: HostedDesk): void {
    const { id } = hosted.record
    if (this.desks.get(id) !== hosted) return
    this.drop(id)
    if (!hosted.hindrance)
      this.events.report(`Another process has taken desk ${id}. This one has let go of it.`, { desk: id })
    void passOnHalt(this, hosted)
  }

  noteCommit(commit: Commit, before: DeskSnapshot): void {
    const desk = commit.record.id
    const topics = topicsOf(commit, before)
    if (commit.base === null) {
      this.leases.keep(DESK_LEASE + desk)
      this.tell({ kind: 'moved' })
    }
    if (topics.length > 0) this.publish({ desk, topics })
  }

  /** Passes the main thread's news on to the other processes. */
  announce(announcement: Announcement): void {
    if (announcement.type === 'access') this.tell({ kind: 'access' })
    else if (this.placement.peers.length > 0) this.exchange.tellOfCommit(announcement.committed)
  }

  tell(notice: Notice): void {
    if (this.placement.peers.length > 0) this.exchange.tell(notice)
  }

  /** Ends every open order, stores that, and hands the desks over. Throws if the database stays away. */
  async stop(): Promise<void> {
    this.stopping.abort(new TowerError('unavailable', 'ENGINE_UNAVAILABLE', 'The tower is stopping.'))
    await this.opening
    clearInterval(this.timer)
    const desks = [...this.desks.values()]
    const released = Promise.all(desks.map((hosted) => hosted.stop()))
    await Promise.all(desks.map((hosted) => hosted.stopping))
    const flush = async (): Promise<boolean> => (await Promise.all(desks.map((each) => each.flush()))).every(Boolean)
    const deadline = performance.now() + LAST_CHANCE_MS
    let stored = await flush()
    while (!stored && performance.now() < deadline) stored = await sleep(200).then(flush)
    const { code, message } = this.store.unavailable
    this.stopped.abort()
    // If this fails, the leases run out.
    await released.then(() => this.leases.leave()).catch(() => {})
    await Promise.all([released, this.exchange.close(), this.store.close(), this.venues.close(), this.own.close()])
    if (!stored)
      throw new TowerError('unavailable', code, `${message}. What happened since it went away is not stored.`)
  }

  private async load(): Promise<{ openedDesk: string }> {
    await this.store.open()
    await this.exchange.open()
    await this.leases.renew()
    this.repeat(() => this.leases.renew())
    // It may store a file's new version.
    await this.leases.inTurn('strategies', () => this.own.open(), { signal: this.signal, patienceMs: Infinity })
    await this.placement.look()
    const openedDesk = await this.openDesks()
    this.signal.throwIfAborted()
    for (const hosted of this.desks.values()) hosted.start()
    this.timer = setInterval(() => this.tick(), TICK_MS)
    this.leases.noteStarted()
    this.repeat(() => this.lookAround())
    const desks = [...this.desks.values()]
    await within(READY_PATIENCE_MS, Promise.all(desks.map(({ ready }) => ready)), null)
    await Promise.all(desks.map((hosted) => hosted.flush()))
    return { openedDesk }
  }

  /** Of processes that start together, one makes the first desk while the others wait. */
  private async openDesks(): Promise<string> {
    const { tape } = this.settings
    const { placement } = this
    const patienceMs = Number.POSITIVE_INFINITY
    if (this.process.role !== 'pages' && placement.deskIds.length === 0)
      await amongDesks(this, async (all) => (all.length > 0 ? undefined : openFirstDesk(this)), patienceMs)
    const opened = tape && (await amongDesks(this, (all) => openTapeDesk(this, tape, all), patienceMs))
    await placement.look()
    return opened ?? placement.deskIds[0] ?? 'demo'
  }

  /** A failure shows in `databaseUp`, and the next round tries again. */
  private repeat(work: () => Promise<void>): void {
    const pause = (): number => this.leases.timing.lookMs
    new Loop(
      () => work().then(pause, pause),
      this.stopped.signal,
      () => {},
    )
  }

  private async lookAround(): Promise<void> {
    if (this.store.up && !this.exchange.isOpen) await this.exchange.open()
    if (this.placement.peers.length > 0) this.exchange.poll().catch(() => {})
    await this.placement.look()
  }

  private rejoin(): void {
    if (this.stopped.signal.aborted) return
    this.leases.noteOutage()
    this.leases.renew().catch(() => {})
    void this.exchange.open()
  }

  private loseLease(lease: string): void {
    if (!lease.startsWith(DESK_LEASE)) return
    const id = lease.slice(DESK_LEASE.length)
    const hosted = this.desks.get(id)
    if (hosted) this.lose(hosted)
    else this.damaged.delete(id)
  }

  private publish(committed: Committed): void {
    this.events.committed(committed)
    this.announce({ type: 'committed', committed })
  }

  private hear(notice: Notice): void {
    if (notice.kind === 'committed') for (const committed of notice.commits) this.events.committed(committed)
    else if (notice.kind === 'access') this.events.accessChanged?.()
    else if (this.isOpen) this.placement.look().catch(() => {})
  }

  private catchUpOnNotices(): void {
    if (!this.isOpen || this.placement.peers.length === 0) return
    this.hear({ kind: 'committed', commits: this.placement.deskIds.map((desk) => ({ desk, topics: ALL_TOPICS })) })
    this.hear({ kind: 'access' })
  }

  private tick(): void {
    for (const hosted of this.desks.values()) {
      hosted.tick()
      this.lending.tend(hosted)
      tendGuests(hosted)
    }
    if (this.databaseUp === this.wasUp) return
    this.wasUp = this.databaseUp
    const lost = `${this.store.unavailable.message}. Entries stop until it is back.`
    this.events.report(this.wasUp ? 'The database is back.' : lost, { level: this.wasUp ? 'info' : 'error' })
  }
}
