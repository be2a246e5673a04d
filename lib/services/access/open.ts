import { shareNonceKey } from '@/db/queries/access'
import { AUDIT_KINDS } from '@/lib/core/access'
import { coalesce } from '@/lib/engine/host/sharing/coalesce'
import { within } from '@/lib/engine/host/within'
import { onAccessChanged, readDatabase } from '@/lib/services/engine'
import { prune, save } from './outbox'
import { reloadAccess } from './share'
import { type AccessSettings, accessState, emptyState, setAccessState } from './state'

const PATIENCE_MS = 2000
/** In case another process's notice was lost. */
const RELOAD_MS = 5000

/** Reads who may come in, and keeps up with the other processes. The engine must have been started. */
export async function openAccess(settings: AccessSettings): Promise<void> {
  const fresh = emptyState(settings)
  const state = { ...fresh, nonceKey: await readDatabase((db) => shareNonceKey(db, fresh.nonceKey)) }
  await reloadAccess(state)
  for (const kind of AUDIT_KINDS) await prune(state, kind)
  const reload = coalesce(() => reloadAccess(state).catch(() => {}))
  const stopListening = onAccessChanged(reload)
  const timer = settings.password === undefined ? undefined : setInterval(reload, RELOAD_MS).unref()
  state.stopReloading = () => {
    stopListening()
    clearInterval(timer)
  }
  setAccessState(state)
}

/** Stores what is waiting, if the database is there. Never for long, since the engine's stop, which cancels orders, comes after it. */
export async function closeAccess(): Promise<void> {
  const state = accessState()
  state.stopReloading?.()
  await within(PATIENCE_MS, save(state), undefined)
  clearTimeout(state.outbox.retry)
}
