import { setTimeout as sleep } from 'node:timers/promises'
import { loadDesks, type StoredDesk } from '@/db/queries/load-desks'
import { messageOf, quote, TowerError } from '@/lib/core/errors'
import type { RecordingSettings } from '@/lib/feeds/tape/recordings'
import { PACE, type Pace } from './gateway/pace'
import { tendGuests } from './guests'
import { type HostEvents, HostedDesk } from './hosted-desk'
import { Lending } from './leverage/lending'
import { openFirstDesk, openTapeDesk } from './new-desks'
import { OwnShelf } from './own-shelf'
import type { HostSettings } from './protocol'
import { Store } from './store'
import { Tickets } from './tickets'
import { VenueAccess } from './venue-access'
import { within } from './within'

const TICK_MS = 25
/** A tape that has far to go to its cursor must not keep the other desks out of reach. */
const READY_PATIENCE_MS = 3000
/** How long stopping waits for a database that is away. */
const LAST_CHANCE_MS = 5000

/** All desks of one tower, on one thread. */
export class Host {
  readonly store: Store
  readonly venues: VenueAccess
  readonly lending: Lending
  readonly pace: Pace
  readonly own: OwnShelf
  readonly tickets = new Tickets()
  /** Oldest first. */
  readonly desks = new Map<string, HostedDesk>()
  /** Desks that could not be loaded, and why. Their rows are left as they are. */
  readonly damaged = new Map<string, string>()
  private readonly stopping = new AbortController()
  private timer: NodeJS.Timeout | undefined
  private opening: Promise<unknown> = Promise.resolve()
  private wasUp = true

  constructor(
    private readonly settings: HostSettings,
    readonly events: HostEvents,
  ) {
    this.store = new Store(settings.databaseUrl, settings.session)
    this.venues = new VenueAccess(process.env, settings.timing)
    this.lending = new Lending(this.venues, this.signal)
    this.pace = settings.pace ?? PACE
    this.own = new OwnShelf(
      this.store,
      settings.strategiesFolder,
      (line) => events.report(line),
      (saved) => {
        for (const hosted of this.desks.values()) {
          hosted.seatOwn(saved)
          events.committed({ desk: hosted.record.id, topics: ['catalog', 'config'] })
        }
      },
    )
  }

  get databaseUp(): boolean {
    return this.store.up && [...this.desks.values()].every((hosted) => hosted.canStore)
  }

  get recordings(): RecordingSettings | undefined {
    return this.settings.recordings
  }

  get signal(): AbortSignal {
    return this.stopping.signal
  }

  open(): Promise<{ openedDesk: string }> {
    const opened = this.load()
    this.opening = opened.catch(() => {})
    return opened
  }

  find(id: string): HostedDesk {
    const hosted = this.desks.get(id)
    if (hosted) return hosted
    const damage = this.damaged.get(id)
    if (damage) throw new TowerError('conflict', 'DESK_DAMAGED', damage)
    throw new TowerError('not-found', 'DESK_NOT_FOUND', `There is no desk ${quote(id)}.`)
  }

  /** Ends every open order and stores that. Throws if the database stays away. */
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
    await Promise.all([released, this.store.close(), this.venues.close(), this.own.close()])
    if (!stored)
      throw new TowerError('unavailable', code, `${message}. What happened since it went away is not stored.`)
  }

  private async load(): Promise<{ openedDesk: string }> {
    await this.store.open()
    await this.own.open()
    const stored = await this.store.run(loadDesks)
    for (const desk of stored) this.restore(desk)
    const first = stored[0]?.record.id ?? (await openFirstDesk(this))
    const { tape } = this.settings
    const openedDesk = tape ? await openTapeDesk(this, tape) : first
    this.signal.throwIfAborted()
    for (const hosted of this.desks.values()) hosted.start()
    this.timer = setInterval(() => this.tick(), TICK_MS)
    const desks = [...this.desks.values()]
    await within(READY_PATIENCE_MS, Promise.all(desks.map(({ ready }) => ready)), null)
    await Promise.all(desks.map((hosted) => hosted.flush()))
    return { openedDesk }
  }

  private restore(stored: StoredDesk): void {
    const { id } = stored.record
    try {
      this.desks.set(id, new HostedDesk(stored, this))
    } catch (error) {
      const damage = `Desk ${id} could not be loaded: ${messageOf(error)}`
      this.damaged.set(id, damage)
      this.events.report(damage, { level: 'error', desk: id })
    }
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
