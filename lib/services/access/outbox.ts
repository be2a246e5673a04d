import { spendNonce, storeSessions, updateKey } from '@/db/queries/access'
import { insertAudit, pruneAudit } from '@/db/queries/audit'
import { AUDIT_KINDS, type AuditKind } from '@/lib/core/access'
import { announceAccess, readDatabase } from '@/lib/services/engine'
import type { AccessState } from './state'

const ROWS_KEPT: Readonly<Record<AuditKind, number>> = { operator: 500_000, trader: 200_000, denied: 100_000 }
const BATCH = 1000
const RETRY_MS = 2000

export async function prune({ outbox }: AccessState, kind: AuditKind): Promise<void> {
  await readDatabase((db) => pruneAudit(db, kind, ROWS_KEPT[kind]))
  outbox.unpruned[kind] = 0
}

async function saveSessions({ outbox }: AccessState): Promise<void> {
  const changes = [...outbox.sessions].slice(0, BATCH)
  const begun = changes.flatMap(([, session]) => session ?? [])
  const ended = changes.flatMap(([hash, session]) => (session ? [] : hash))
  await readDatabase((db) => storeSessions(db, begun, ended))
  if (changes.length > 0) announceAccess()
  // One that ended while it was being stored stays, to be deleted next.
  for (const [hash, session] of changes) if (outbox.sessions.get(hash) === session) outbox.sessions.delete(hash)
}

async function saveAudit(state: AccessState): Promise<void> {
  const { audit, unpruned } = state.outbox
  const batches = AUDIT_KINDS.map((kind) => ({ kind, entries: audit[kind].slice(0, BATCH) }))
  const inOrder = batches.flatMap(({ entries }) => entries).sort((a, b) => a.at - b.at)
  if (inOrder.length > 0) await readDatabase((db) => insertAudit(db, inOrder))
  for (const { kind, entries } of batches) unpruned[kind] += audit[kind].splice(0, entries.length).length
  for (const kind of AUDIT_KINDS) if (unpruned[kind] >= BATCH) await prune(state, kind)
}

async function saveKeyUses({ outbox }: AccessState): Promise<void> {
  for (const key of outbox.usedKeys) {
    await readDatabase((db) => updateKey(db, key.id, { lastUsedAt: key.lastUsedAt }))
    outbox.usedKeys.delete(key)
  }
}

async function saveNonces({ outbox }: AccessState): Promise<void> {
  for (const [nonce, expiresAt] of outbox.nonces) {
    await readDatabase((db) => spendNonce(db, { nonce, expiresAt }, Date.now()))
    outbox.nonces.delete(nonce)
  }
}

function isEmpty({ outbox: { audit, sessions, usedKeys, nonces } }: AccessState): boolean {
  return sessions.size + usedKeys.size + nonces.size === 0 && AUDIT_KINDS.every((kind) => audit[kind].length === 0)
}

async function drain(state: AccessState): Promise<void> {
  const { outbox } = state
  try {
    do {
      await saveSessions(state)
      await saveNonces(state)
      await saveAudit(state)
      await saveKeyUses(state)
    } while (!isEmpty(state))
  } catch {
    // The engine reports a lost database, and /api/health shows it.
    clearTimeout(outbox.retry)
    outbox.retry = setTimeout(() => void save(state), RETRY_MS).unref()
  }
  outbox.saving = undefined
}

/** Stores what is waiting. It never fails: with the database away, it tries again by itself. */
export function save(state: AccessState): Promise<void> {
  state.outbox.saving ??= drain(state)
  return state.outbox.saving
}
