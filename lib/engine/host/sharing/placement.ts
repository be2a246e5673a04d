import { DESK_LEASE } from '@/db/queries/leases'
import { loadDesk, selectDeskRecords } from '@/db/queries/load-desks'
import { evictSilent, type SeenProcess, type Survey, surveyTower } from '@/db/queries/processes'
import type { DeskRecord } from '@/db/records'
import { messageOf, TowerError } from '@/lib/core/errors'
import type { Host } from '@/lib/engine/host/host'
import type { HealthView } from '@/lib/views/tower'
import { coalesce } from './coalesce'
import { hindranceOf } from './hindrance'

/**
 * Knows which process has each desk, and takes those that are free. A desk that it cannot run it only keeps: it can
 * then be read, halted and archived, until a process that can run it takes it away.
 */
export class Placement {
  private survey: Survey = { processes: [], desks: [], strategyVersions: 0 }
  private strategyVersions: number | null = null
  /** Processes that let a call lie, each with its last sign of life before that. */
  private readonly silent = new Map<string, number>()

  constructor(private readonly host: Host) {}

  /** The other processes, oldest first. */
  get peers(): SeenProcess[] {
    return this.survey.processes.filter(({ id }) => id !== this.host.process.id)
  }

  /** Those of all processes. The stored ones come first, oldest first. */
  get deskIds(): string[] {
    const { desks, damaged } = this.host
    return [...new Set([...this.survey.desks.map(({ id }) => id), ...desks.keys(), ...damaged.keys()])]
  }

  holderOf(desk: string): string | null {
    const { id } = this.host.process
    if (this.host.has(desk)) return id
    const holder = this.survey.desks.find((seen) => seen.id === desk)?.holder ?? null
    return holder === id ? null : holder
  }

  /** It is worth asking. */
  answers(process: string): boolean {
    if (process === this.host.process.id) return true
    const seen = this.peers.find(({ id }) => id === process)
    if (!seen?.isConnected || seen.hasExpired || !this.host.store.up) return false
    return this.silent.get(process) !== seen.expiresAt.getTime()
  }

  /** Spares later calls the wait, until it shows life again. */
  noteSilence(process: string): void {
    const seen = this.peers.find(({ id }) => id === process)
    if (seen) this.silent.set(process, seen.expiresAt.getTime())
  }

  view(): HealthView['processes'] {
    const { desks, process } = this.host
    const runs = (desk: string): boolean =>
      desks.has(desk) ? !desks.get(desk)?.hindrance : this.survey.desks.some(({ id, runs }) => id === desk && runs)
    return this.survey.processes.map(({ id, name, role, startedAt, leads }) => ({
      name,
      role,
      state: this.answers(id) ? 'up' : 'silent',
      startedAt: startedAt.getTime(),
      self: id === process.id,
      background: leads,
      desks: this.deskIds.filter((desk) => this.holderOf(desk) === id && runs(desk)),
    }))
  }

  readonly refresh: () => Promise<void> = coalesce(async () => {
    const { store, process, leases } = this.host
    this.survey = await store.run((db) => surveyTower(db, process.id, leases.reach))
    for (const id of this.silent.keys()) if (!this.peers.some((peer) => peer.id === id)) this.silent.delete(id)
  })

  /** Takes what has come free. */
  readonly look: () => Promise<void> = coalesce(async () => {
    const { store, leases, own, process, signal } = this.host
    await this.refresh()
    if (signal.aborted) return
    if (leases.reach !== 'released' && this.peers.some(({ hasExpired }) => hasExpired)) await store.run(evictSilent)
    const { strategyVersions } = this.survey
    if (strategyVersions !== this.strategyVersions) await own.refresh()
    this.strategyVersions = strategyVersions
    const hasEngine = this.peers.some(({ id, role }) => role !== 'pages' && this.answers(id))
    if (await (process.role === 'pages' && hasEngine ? this.handBack() : this.takeDesks())) {
      await this.refresh()
      this.host.tell({ kind: 'moved' })
    }
  })

  /** A process for pages keeps desks only while there is no other, which would know better why one cannot run. */
  private async handBack(): Promise<boolean> {
    const { host } = this
    const kept = this.deskIds.filter((id) => host.has(id))
    for (const id of kept) {
      if ((await host.desks.get(id)?.flush()) === false) return false
      host.drop(id)
      await host.leases.release(DESK_LEASE + id)
    }
    return kept.length > 0
  }

  private async takeDesks(): Promise<boolean> {
    const { host } = this
    const { role } = host.process
    const wanted = this.survey.desks.filter(({ id, runs, isFree }) => {
      if (host.damaged.has(id)) return false
      const isOnlyKept = host.desks.has(id) ? host.desks.get(id)?.hindrance : !runs
      return (isFree && !host.desks.has(id)) || (isOnlyKept && role !== 'pages')
    })
    if (wanted.length === 0) return false
    let hasTaken = false
    const records = await host.store.run(selectDeskRecords)
    // Real money first.
    for (const record of records.sort((a, b) => Number(b.execution === 'real') - Number(a.execution === 'real'))) {
      const seen = wanted.find(({ id }) => id === record.id)
      if (!seen || host.signal.aborted) continue
      const hindrance = await hindranceOf(record, role, host.venues)
      if (hindrance && (!seen.isFree || host.has(record.id))) continue
      if (await this.take(record, hindrance)) hasTaken = true
    }
    return hasTaken
  }

  private async take({ id }: DeskRecord, hindrance: string | null): Promise<boolean> {
    const { host } = this
    const kept = host.desks.get(id)
    if (kept && !(await kept.flush())) return false
    if (host.signal.aborted) return false
    if (kept) host.drop(id)
    const token = await host.leases.take(DESK_LEASE + id, hindrance === null)
    if (token === null) return false
    try {
      // Only now, when no commit of the former holder can land any more.
      const stored = await host.store.run((db) => loadDesk(db, id))
      if (!host.signal.aborted) host.admit({ ...stored, token, hindrance })
    } catch (error) {
      const isOutage = error instanceof TowerError && error.kind === 'unavailable'
      if (isOutage || !host.isOpen) {
        host.leases.forget(DESK_LEASE + id)
        throw error
      }
      host.noteDamage(id, messageOf(error))
    }
    return true
  }
}
