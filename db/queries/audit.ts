import { and, desc, eq, lte } from 'drizzle-orm'
import { type AuditEntry, auditLog } from '@/db/access-schema'
import type { Database } from '@/db/connect'
import { AUDIT_KINDS, type AuditKind } from '@/lib/core/access'
import type { AuditView } from '@/lib/views/access'
import { below, matches, type Slice } from './filters'
import { isNewest } from './newest'

export interface AuditFilter {
  readonly kind?: AuditKind
  readonly actor?: string
}

export async function insertAudit(db: Database, entries: AuditEntry[]): Promise<void> {
  await db.insert(auditLog).values(entries)
}

export async function selectAudit(db: Database, query: AuditFilter & Slice): Promise<AuditView[]> {
  const { kind, actor, before, limit } = query
  const lanes = { column: auditLog.kind, values: kind ? [kind] : AUDIT_KINDS }
  const where = isNewest(auditLog, lanes, and(matches(auditLog.actor, actor), below(auditLog.id, before)), limit)
  const rows = await db.select().from(auditLog).where(where).orderBy(desc(auditLog.id))
  return rows.map((row) => ({ ...row, id: String(row.id) }))
}

/** Deletes all but the newest `kept` rows of one kind. */
export async function pruneAudit(db: Database, kind: AuditKind, kept: number): Promise<void> {
  const ofKind = eq(auditLog.kind, kind)
  const edge = db.select({ id: auditLog.id }).from(auditLog).where(ofKind).orderBy(desc(auditLog.id))
  await db.delete(auditLog).where(and(ofKind, lte(auditLog.id, edge.offset(kept).limit(1))))
}
