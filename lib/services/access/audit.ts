import type { AuditEntry } from '@/db/access-schema'
import { type AuditFilter, selectAudit } from '@/db/queries/audit'
import { within } from '@/lib/engine/host/within'
import { readDatabase } from '@/lib/services/engine'
import { log } from '@/lib/services/log'
import { type Paging, pageOf, sliceOf } from '@/lib/services/paging'
import type { AuditView } from '@/lib/views/access'
import type { Page } from '@/lib/views/tower'
import { save } from './outbox'
import { describeInput, scrub } from './redact'
import { accessState } from './state'

/** Of each kind, while the database is away. */
const MOST_WAITING = 10_000
const PATIENCE_MS = 1000

interface Happening extends Omit<AuditEntry, 'at' | 'input'> {
  readonly body?: unknown
}

/** Does not wait for the database, so that the log can never hold up a halt. */
export function record({ body, path, desk, ...entry }: Happening): void {
  const state = accessState()
  const waiting = state.outbox.audit[entry.kind]
  if (waiting.length >= MOST_WAITING) return
  waiting.push({ ...entry, at: Date.now(), path: scrub(path), desk: desk && scrub(desk), input: describeInput(body) })
  if (waiting.length === MOST_WAITING)
    log(`The audit log drops ${entry.kind} rows until it can be stored.`, { level: 'error' })
  void save(state)
}

export async function listAudit(query: AuditFilter & Paging): Promise<Page<AuditView>> {
  await within(PATIENCE_MS, save(accessState()), undefined)
  const rows = await readDatabase((db) => selectAudit(db, { ...query, ...sliceOf(query) }))
  return pageOf(rows, query, ({ id }) => id)
}
