import { setTimeout as sleep } from 'node:timers/promises'
import { notifyEveryone } from '@/db/queries/engine-calls'
import { type LeaseTerms, type Reach, releaseLeases, renewLeases, takeLease } from '@/db/queries/leases'
import { forgetProcess, type ProcessIdentity, showPresence } from '@/db/queries/processes'
import { TowerError } from '@/lib/core/errors'
import type { Store } from '@/lib/engine/host/store'
import type { Notice } from './exchange'
import { type LeaseTiming, reachOf } from './timing'

const TURN_PATIENCE_MS = 15_000
const TURN_PAUSE_MS = 50
const MOVED: Notice = { kind: 'moved' }

/** The leases of one engine, and the deadline after which it must assume that they are another's. */
export class Leases {
  readonly terms: LeaseTerms
  /** The last renewal did not get through. */
  failing = false
  private readonly held = new Set<string>()
  private readonly turns = new Map<string, Promise<unknown>>()
  /** Its start lasts until its desks are open, however slow the machine. */
  private startedAt = Number.POSITIVE_INFINITY
  private cutOffAt: number | null = null
  private sendsUntil = { steady: 0, wall: 0 }

  constructor(
    private readonly store: Store,
    private readonly process: ProcessIdentity,
    readonly timing: LeaseTiming,
    private readonly lost: (name: string) => void,
  ) {
    this.terms = { holder: process.id, sendMs: timing.sendMs, leaseMs: timing.leaseMs }
  }

  /** By both clocks: the steady one stands still while a machine sleeps, and the wall's can be set back. */
  get maySend(): boolean {
    return this.store.up && performance.now() < this.sendsUntil.steady && Date.now() < this.sendsUntil.wall
  }

  get reach(): Reach {
    return reachOf(this.startedAt, this.cutOffAt, this.timing)
  }

  noteStarted(): void {
    this.startedAt = performance.now()
  }

  noteOutage(): void {
    this.cutOffAt = performance.now()
  }

  async renew(): Promise<void> {
    const { sendMs, leaseMs } = this.timing
    try {
      await this.store.run(async (db) => {
        // Counted from before the question, so that a late answer cannot stretch it.
        const until = { steady: performance.now() + sendMs, wall: Date.now() + sendMs }
        const names = [...this.held]
        const [kept, isNew] = await Promise.all([
          renewLeases(db, this.terms, names),
          showPresence(db, this.process, leaseMs),
        ])
        for (const name of names) if (!kept.includes(name) && this.held.delete(name)) this.lost(name)
        this.sendsUntil = until
        if (isNew) await notifyEveryone(db, MOVED)
      })
      this.failing = false
    } catch (error) {
      this.failing = true
      this.noteOutage()
      throw error
    }
  }

  /** Gives the token, or null while another process holds the lease. */
  async take(name: string, runs = true): Promise<number | null> {
    const token = await this.store.run((db) => takeLease(db, this.terms, { name, reach: this.reach, runs }))
    if (token !== null) this.held.add(name)
    return token
  }

  /** For one that a new desk's first commit has taken. */
  keep(name: string): void {
    this.held.add(name)
  }

  /** It is renewed no more. */
  forget(name: string): void {
    this.held.delete(name)
  }

  /** If this fails, the lease runs out. */
  async release(name: string): Promise<void> {
    this.forget(name)
    await this.store.run((db) => releaseLeases(db, this.process.id, name)).catch(() => {})
  }

  /** Runs `work` while no process of the tower runs other work of this name. */
  inTurn<Value>(
    name: 'desks' | 'strategies',
    work: () => Promise<Value>,
    { signal, patienceMs = TURN_PATIENCE_MS }: { signal: AbortSignal; patienceMs?: number },
  ): Promise<Value> {
    const deadline = performance.now() + patienceMs
    const done = (this.turns.get(name) ?? Promise.resolve()).then(async () => {
      while ((await this.take(name)) === null) {
        signal.throwIfAborted()
        const message = `Another process is changing the tower’s ${name}. Nothing was done. Try again shortly.`
        if (performance.now() > deadline) throw new TowerError('unavailable', 'ENGINE_UNAVAILABLE', message)
        await sleep(TURN_PAUSE_MS)
      }
      try {
        signal.throwIfAborted()
        return await work()
      } finally {
        await this.release(name)
      }
    })
    this.turns.set(
      name,
      done.catch(() => {}),
    )
    return done
  }

  /** Lets the other processes take over at once. */
  async leave(): Promise<void> {
    this.held.clear()
    this.sendsUntil = { steady: 0, wall: 0 }
    await this.store.run(async (db) => {
      await releaseLeases(db, this.process.id)
      await forgetProcess(db, this.process.id)
      await notifyEveryone(db, MOVED)
    })
  }
}
