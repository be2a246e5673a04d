import { loadDesk } from '@/db/queries/load-desks'
import type { Host } from '@/lib/engine/host/host'
import { HostedDesk } from '@/lib/engine/host/hosted-desk'

const KEPT_MS = 1000
const BETWEEN_PROCESSES = 'The process that had it does not answer. Another takes it over within 15 s, if one can.'
/** No lease has it, so a stand-in could store nothing. */
const NO_TOKEN = 0

/** Desks as their last commit left them, to be shown while no process answers for them. They never run. */
export class StandIns {
  private readonly loaded = new Map<string, Promise<HostedDesk>>()

  constructor(private readonly host: Host) {}

  of(id: string): Promise<HostedDesk> {
    const known = this.loaded.get(id)
    if (known) return known
    const standIn = this.host.store
      .run((db) => loadDesk(db, id))
      .then((stored) => new HostedDesk({ ...stored, token: NO_TOKEN, hindrance: BETWEEN_PROCESSES }, this.host))
    this.loaded.set(id, standIn)
    setTimeout(() => this.loaded.delete(id), KEPT_MS).unref()
    return standIn
  }

  /** For every desk but these. Those that cannot be loaded are left out. */
  async besides(answered: readonly string[]): Promise<HostedDesk[]> {
    const missing = this.host.placement.deskIds.filter((id) => !answered.includes(id))
    const found = await Promise.all(missing.map((id) => this.of(id).catch(() => null)))
    return found.filter((standIn) => standIn !== null)
  }
}
