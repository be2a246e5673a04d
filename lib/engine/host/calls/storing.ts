import { TowerError } from '@/lib/core/errors'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { within } from '@/lib/engine/host/within'

const COMMIT_PATIENCE_MS = 10_000
const BRIEF_PATIENCE_MS = 1000

function requireHeld({ lost, record }: HostedDesk): void {
  if (lost.signal.aborted) throw deskMoved(record.id)
}

export function deskMoved(id: string): TowerError {
  const message = `Desk ${id} has just moved to another process. What was asked may not have taken effect: look, and ask again.`
  return new TowerError('unavailable', 'DESK_MOVED', message)
}

/** Refuses a command before it changes anything, if it could not be stored. */
export function requireStorage(host: Host, hosted: HostedDesk): void {
  requireHeld(hosted)
  if (!hosted.canStore) throw host.store.unavailable
}

/** Waits until what a command did is stored. */
export async function commit(hosted: HostedDesk): Promise<void> {
  const { desk } = hosted
  if (await within(COMMIT_PATIENCE_MS, hosted.flush(), false)) return
  requireHeld(hosted)
  const { fault } = hosted.record
  if (fault && desk !== hosted.desk)
    throw new TowerError('conflict', 'DESK_FAULT', `A fault stopped the desk: ${fault}`)
  const message = 'This took effect, but the database went away before it was stored. It is stored when that is back.'
  throw new TowerError('unavailable', 'NOT_STORED_YET', message)
}

/** For a command that lowers risk, which must work with no database. */
export async function commitIfPossible(hosted: HostedDesk): Promise<void> {
  const isStored = hosted.canStore && (await within(COMMIT_PATIENCE_MS, hosted.flush(), false))
  if (!isStored) requireHeld(hosted)
}

/** Holds a view back until what it shows is stored, so that it agrees with the history. Never for long. */
export async function onceStored<View>(hosted: HostedDesk, view: View): Promise<View> {
  if (hosted.canStore) await within(BRIEF_PATIENCE_MS, hosted.flush(), false)
  return view
}
