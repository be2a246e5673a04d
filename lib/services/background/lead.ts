import { setTimeout as sleep } from 'node:timers/promises'
import { BACKGROUND_LEASE, type LeaseTerms, releaseLeases, renewLeases, takeLease } from '@/db/queries/leases'
import type { Env } from '@/lib/core/settings'
import { coalesce } from '@/lib/engine/host/sharing/coalesce'
import { LEASE_TIMING, type LeaseTiming, reachOf } from '@/lib/engine/host/sharing/timing'
import { readDatabase } from '@/lib/services/engine'
import { Background } from './background'

interface LeadOptions {
  /** This process's id. */
  readonly holder: string
  readonly parts: readonly ((background: Background) => void)[]
  readonly env: Env
  readonly report: Background['report']
  readonly timing?: LeaseTiming
}

/**
 * Runs the background loops while this process holds their lease. With the database away they go on, since Telegram's
 * Halt needs none, and what they would do twice they cannot store.
 */
export class Lead {
  private readonly stopping = new AbortController()
  private readonly terms: LeaseTerms
  private readonly timing: LeaseTiming
  private background: Background | null = null
  private startedAt = 0
  private cutOffAt: number | null = null
  private lookedAt = 0
  private stopped: Promise<void> | null = null

  constructor(private readonly options: LeadOptions) {
    this.timing = options.timing ?? LEASE_TIMING
    this.terms = { ...this.timing, holder: options.holder }
  }

  /** Resolves once it is known whether this process leads at first. */
  async start(): Promise<void> {
    const { signal } = this.stopping
    const keepLooking = async (): Promise<void> => {
      while (await sleep(this.timing.lookMs, true, { signal }).catch(() => false)) await this.look()
    }
    this.startedAt = performance.now()
    await this.look()
    void keepLooking()
  }

  /** Ends the loops and hands them over. It may be called again, to wait. */
  stop(): Promise<void> {
    this.stopping.abort()
    this.stopped ??= this.resign()
    return this.stopped
  }

  private async resign(): Promise<void> {
    if (!this.background) return
    await this.background.stop()
    // If this fails, the lease runs out.
    if (!this.isCutOff)
      await readDatabase((db) => releaseLeases(db, this.terms.holder, BACKGROUND_LEASE)).catch(() => {})
  }

  private get isCutOff(): boolean {
    return this.cutOffAt !== null && this.cutOffAt >= this.lookedAt
  }

  /** After a freeze, no loop begins a round before the lease has been asked for. */
  private async confirm(): Promise<void> {
    if (!this.isCutOff && performance.now() - this.lookedAt > this.timing.sendMs) await this.look()
  }

  private readonly look = coalesce(async () => {
    if (this.stopping.signal.aborted) return
    const askedAt = performance.now()
    try {
      // The first try may meet a connection that was ended while this process stood still.
      const leads = await this.ask().catch(() => this.ask())
      this.lookedAt = askedAt
      if (!this.stopping.signal.aborted) this.follow(leads)
    } catch {
      this.cutOffAt = performance.now()
    }
  })

  private ask(): Promise<boolean> {
    const reach = reachOf(this.startedAt, this.cutOffAt, this.timing)
    return readDatabase(async (db) =>
      this.background
        ? (await renewLeases(db, this.terms, [BACKGROUND_LEASE])).length > 0
        : (await takeLease(db, this.terms, { name: BACKGROUND_LEASE, reach })) !== null,
    )
  }

  private follow(leads: boolean): void {
    const { env, report, parts } = this.options
    if (leads && !this.background) {
      this.background = new Background(env, report, () => this.confirm())
      for (const start of parts) start(this.background)
    } else if (!leads && this.background) {
      report('Another process has taken over the background loops.')
      void this.background.stop()
      this.background = null
    }
  }
}
