import type { ApiKey } from '@/db/access-schema'
import { loadAccess, selectKey, selectSessions } from '@/db/queries/access'
import { within } from '@/lib/engine/host/within'
import { readDatabase } from '@/lib/services/engine'
import type { AccessState } from './state'

/** A database that is away must not hold up the answer to a wrong key. */
const PATIENCE_MS = 1000

/** Open streams hold the key that is in memory, so that one is changed in place. */
function takeKey({ keys }: AccessState, stored: ApiKey): void {
  const held = keys.get(stored.hash)
  if (!held) keys.set(stored.hash, stored)
  else {
    held.revokedAt ??= stored.revokedAt
    if ((stored.lastUsedAt ?? 0) > (held.lastUsedAt ?? 0)) held.lastUsedAt = stored.lastUsedAt
  }
}

/** Takes up what other processes have stored. What this one changes meanwhile, or has yet to store, stands. */
export async function reloadAccess(state: AccessState): Promise<void> {
  const { sessions, outbox, walletEdits } = state
  const known = new Set([...sessions.keys(), ...outbox.sessions.keys()])
  const unstored = new Set(outbox.sessions.keys())
  const stored = await readDatabase((db) => loadAccess(db, Date.now()))
  for (const key of stored.keys) takeKey(state, key)
  const lasting = new Set(stored.sessions.map(({ hash }) => hash))
  for (const hash of known) if (!lasting.has(hash) && !unstored.has(hash)) sessions.delete(hash)
  for (const session of stored.sessions)
    if (!known.has(session.hash) && !outbox.sessions.has(session.hash)) sessions.set(session.hash, session)
  if (state.walletEdits !== walletEdits) return
  state.anyWalletMayTrade = stored.anyWalletMayTrade
  state.wallets.clear()
  for (const wallet of stored.wallets) state.wallets.set(wallet.address, wallet)
}

/** For a key that another process may have made a moment ago. */
export async function fetchKey(state: AccessState, hash: string): Promise<void> {
  const found = readDatabase((db) => selectKey(db, hash)).catch(() => undefined)
  const key = await within(PATIENCE_MS, found, undefined)
  if (key) takeKey(state, key)
}

/** The same for a session. */
export async function fetchSession({ sessions, outbox }: AccessState, hashes: readonly string[]): Promise<void> {
  const isEnding = (): boolean => hashes.some((hash) => outbox.sessions.has(hash))
  if (isEnding()) return
  const found = readDatabase((db) => selectSessions(db, hashes)).catch(() => [])
  for (const session of await within(PATIENCE_MS, found, [])) if (!isEnding()) sessions.set(session.hash, session)
}
