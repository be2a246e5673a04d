import { and, desc, eq, inArray, isNull, lt, not, or, type SQL, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { drafts, draftVersions as versions } from '@/db/drafts-schema'
import { labRuns } from '@/db/lab-schema'
import { DRAFT_LIMITS, type DraftState, UNDER_WAY } from '@/lib/core/drafts'
import { IS_WAITING } from './lab-runs'

export type DraftVersion = typeof versions.$inferSelect
export type NewVersion = Pick<DraftVersion, 'from' | 'request' | 'desk' | 'actor' | 'at'>
export type VersionHead = Pick<DraftVersion, 'draft' | 'request' | 'name' | 'state' | 'at'>

const isVersion = ({ draft, version }: Pick<DraftVersion, 'draft' | 'version'>): SQL | undefined =>
  and(eq(versions.draft, draft), eq(versions.version, version))

/** Gives its id, or null when there is no room for another. */
export function insertDraft(db: Database, first: NewVersion): Promise<number | null> {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('oddstower drafts'))`)
    if ((await tx.$count(drafts)) >= DRAFT_LIMITS.drafts) return null
    const [{ id } = { id: 0 }] = await tx.insert(drafts).values({}).returning()
    await tx.insert(versions).values({ ...first, draft: id, version: 1 })
    return id
  })
}

export function insertVersion(
  db: Database,
  draft: number,
  next: NewVersion,
): Promise<'added' | 'gone' | 'busy' | 'full'> {
  return db.transaction(async (tx) => {
    await tx.select().from(drafts).where(eq(drafts.id, draft)).for('update')
    const last = (await selectVersions(tx, draft)).at(-1)
    if (!last) return 'gone'
    if (UNDER_WAY.includes(last.state)) return 'busy'
    if (last.version >= DRAFT_LIMITS.versions) return 'full'
    await tx.insert(versions).values({ ...next, draft, version: last.version + 1 })
    return 'added'
  })
}

/** Oldest first. */
export function selectVersions(db: Database, draft: number): Promise<DraftVersion[]> {
  return db.select().from(versions).where(eq(versions.draft, draft)).orderBy(versions.version)
}

/** Of every draft, newest first. */
export function selectVersionHeads(db: Database): Promise<VersionHead[]> {
  const { draft, name, state, at } = versions
  const request = sql`left(${versions.request}, 100)`.mapWith(versions.request)
  return db.select({ draft, request, name, state, at }).from(versions).orderBy(desc(draft), desc(versions.version))
}

/** With its backtests. */
export function deleteDraft(db: Database, id: number): Promise<void> {
  return db.transaction(async (tx) => {
    const runs = tx.select({ run: versions.run }).from(versions).where(eq(versions.draft, id))
    await tx.delete(labRuns).where(inArray(labRuns.id, runs))
    await tx.delete(drafts).where(eq(drafts.id, id))
  })
}

/** Takes the version that has waited longest. Only one process gets it. */
export function claimVersion(db: Database, now: number): Promise<DraftVersion | undefined> {
  return db.transaction(async (tx) => {
    const [next] = await tx
      .select()
      .from(versions)
      .where(eq(versions.state, 'queued'))
      .orderBy(versions.at)
      .limit(1)
      .for('update', { skipLocked: true })
    if (!next) return undefined
    const claim = { state: 'writing' as const, attempts: next.attempts + 1, heardAt: now }
    await tx.update(versions).set(claim).where(isVersion(next))
    return { ...next, ...claim }
  })
}

/** False, and nothing is changed, when the version has moved on or gone since `seen` was read. */
export async function changeVersion(db: Database, seen: DraftVersion, change: Partial<DraftVersion>): Promise<boolean> {
  const changed = await db
    .update(versions)
    .set(change)
    .where(and(isVersion(seen), eq(versions.state, seen.state), eq(versions.attempts, seen.attempts)))
    .returning({ version: versions.version })
  return changed.length > 0
}

async function failWhere(db: Database, states: DraftState[], also: SQL, failure: string): Promise<void> {
  await db
    .update(versions)
    .set({ state: 'failed', failure })
    .where(and(inArray(versions.state, states), also))
}

export function failUnwritten(db: Database, draft: number, failure: string): Promise<void> {
  return failWhere(db, ['queued', 'writing'], eq(versions.draft, draft), failure)
}

export function failSilent(db: Database, since: number, failure: string): Promise<void> {
  return failWhere(db, ['writing'], lt(versions.heardAt, since), failure)
}

/** Those whose first backtest has ended, or has been deleted. */
export async function selectTested(db: Database): Promise<{ version: DraftVersion; warnings: string[] }[]> {
  const rows = await db
    .select({ version: versions, report: labRuns.report })
    .from(versions)
    .leftJoin(labRuns, eq(labRuns.id, versions.run))
    .where(and(eq(versions.state, 'testing'), or(isNull(versions.run), not(IS_WAITING))))
  return rows.map(({ version, report }) => ({ version, warnings: report?.warnings ?? [] }))
}
