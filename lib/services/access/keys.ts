import type { ApiKey } from '@/db/access-schema'
import { insertKey, updateKey } from '@/db/queries/access'
import { quote, TowerError } from '@/lib/core/errors'
import { announceAccess, readDatabase } from '@/lib/services/engine'
import { type Paging, pageWhole } from '@/lib/services/paging'
import type { KeyView, NewKeyView } from '@/lib/views/access'
import type { Page } from '@/lib/views/tower'
import { isInRanges } from './addresses'
import { Denied } from './denied'
import { save } from './outbox'
import { hashOf, newToken } from './secrets'
import { fetchKey } from './share'
import { accessState } from './state'

const MOST_ACTIVE = 100
const PREFIX_LENGTH = 10
const USE_NOTED_EVERY_MS = 60_000

export function statusOf({ revokedAt, expiresAt }: ApiKey): KeyView['status'] {
  if (revokedAt !== null) return 'revoked'
  return expiresAt !== null && expiresAt <= Date.now() ? 'expired' : 'active'
}

function viewKey(key: ApiKey): KeyView {
  const { hash, id, ...shown } = key
  return { id: String(id), ...shown, status: statusOf(key) }
}

export function listKeys(paging: Paging): Page<KeyView> {
  return pageWhole([...accessState().keys.values()].map(viewKey), paging, ({ id }) => Number(id))
}

export async function createKey(
  terms: Pick<ApiKey, 'name' | 'scopes' | 'allowedFrom' | 'expiresAt'>,
): Promise<NewKeyView> {
  const { keys } = accessState()
  const active = [...keys.values()].filter((key) => statusOf(key) === 'active')
  if (active.length >= MOST_ACTIVE) {
    throw new TowerError('conflict', 'TOO_MANY_KEYS', `At most ${MOST_ACTIVE} keys are active. Revoke one first.`)
  }
  // The audit log tells keys apart by name.
  if (active.some(({ name }) => name === terms.name)) {
    throw new TowerError('conflict', 'KEY_NAME_TAKEN', `An active key is already named ${quote(terms.name)}.`)
  }
  const key = `otk_${newToken()}`
  const secret = { hash: hashOf(key), prefix: key.slice(0, PREFIX_LENGTH) }
  const times = { createdAt: Date.now(), revokedAt: null, lastUsedAt: null }
  const stored = await readDatabase((db) => insertKey(db, { ...terms, ...secret, ...times }))
  if (!keys.has(stored.hash)) keys.set(stored.hash, stored)
  announceAccess()
  return { ...viewKey(stored), key }
}

/** Revoking a key twice is no error. */
export async function revokeKey(id: string): Promise<KeyView> {
  const key = [...accessState().keys.values()].find((held) => String(held.id) === id)
  if (!key) throw new TowerError('not-found', 'KEY_NOT_FOUND', 'There is no key with this id.')
  const revokedAt = key.revokedAt ?? Date.now()
  await readDatabase((db) => updateKey(db, key.id, { revokedAt }))
  key.revokedAt = revokedAt
  announceAccess()
  return viewKey(key)
}

export function findKey(given: string): ApiKey | undefined {
  return accessState().keys.get(hashOf(given))
}

/** Finds one that another process has made a moment ago. */
export async function learnKey(given: string): Promise<ApiKey | undefined> {
  await fetchKey(accessState(), hashOf(given))
  return findKey(given)
}

/** Why the key is no good from this address, if it is not. */
export function faultOf(key: ApiKey, address: string): Denied | undefined {
  const status = statusOf(key)
  if (status === 'revoked') return new Denied(401, 'KEY_REVOKED', 'This API key has been revoked.')
  if (status === 'expired') return new Denied(401, 'KEY_EXPIRED', 'This API key has expired.')
  if (key.allowedFrom.length === 0 || isInRanges(address, key.allowedFrom)) return undefined
  return new Denied(403, 'ADDRESS_NOT_ALLOWED', `This API key may not be used from ${address}.`)
}

export function noteUse(key: ApiKey): void {
  if (Date.now() - (key.lastUsedAt ?? 0) < USE_NOTED_EVERY_MS) return
  const state = accessState()
  key.lastUsedAt = Date.now()
  state.outbox.usedKeys.add(key)
  void save(state)
}
