import { and, desc, eq, gte, inArray, lt, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { macroDecisions, macroItems, macroTheses } from '@/db/macro-schema'
import { DAY_MS } from '@/lib/core/time'
import type { Label, MacroDecisionView, MacroOutcome, ThesisView } from '@/lib/views/macro'
import { below, type Slice } from './filters'

const KEPT_MS = { log: 180 * DAY_MS, items: 7 * DAY_MS }

export type Item = typeof macroItems.$inferSelect
export type NewItem = Omit<Item, 'label' | 'failures' | 'failedAt'>
/** A decision without its grounds, which are most of its size. */
export type PastCall = Omit<typeof macroDecisions.$inferSelect, 'grounds'>

const { id, at, score, confidence, call, decision, failure, invalidation, outcome } = macroDecisions
const BRIEF = { id, at, score, confidence, call, decision, failure, invalidation, outcome }

export async function listMacroDecisions(db: Database, { limit, before }: Slice): Promise<MacroDecisionView[]> {
  const rows = await db.select().from(macroDecisions).where(below(id, before)).orderBy(desc(id)).limit(limit)
  return rows.map(({ grounds, ...row }) => ({ ...row, ...grounds, id: String(row.id) }))
}

export async function readLastCall(db: Database): Promise<PastCall | undefined> {
  return (await db.select(BRIEF).from(macroDecisions).orderBy(desc(id)).limit(1))[0]
}

/** Oldest first. */
export function readCallsSince(db: Database, since: number): Promise<PastCall[]> {
  return db.select(BRIEF).from(macroDecisions).where(gte(at, since)).orderBy(at)
}

/** Oldest first. */
export function readBiases(db: Database): Promise<Pick<PastCall, 'at' | 'call' | 'outcome'>[]> {
  const isBias = inArray(call, ['long_bias', 'short_bias'])
  return db.select({ at, call, outcome }).from(macroDecisions).where(isBias).orderBy(at)
}

export async function insertMacroDecision(
  db: Database,
  { reason, parts, evidence, risk, ...row }: Omit<MacroDecisionView, 'id'>,
): Promise<string> {
  const grounds = { reason, parts, evidence, risk }
  const [stored] = await db
    .insert(macroDecisions)
    .values({ ...row, grounds })
    .returning({ id })
  return String(stored?.id)
}

export async function writeOutcome(db: Database, of: number, found: MacroOutcome): Promise<void> {
  await db.update(macroDecisions).set({ outcome: found }).where(eq(id, of))
}

/** One that is known already keeps its label. A market's time moves on, and a repeated headline's does not. */
export async function insertItems(db: Database, items: readonly NewItem[]): Promise<void> {
  const distinct = [...new Map(items.map((item) => [item.key, item])).values()]
  if (distinct.length === 0) return
  await db
    .insert(macroItems)
    .values(distinct)
    .onConflictDoUpdate({
      target: macroItems.key,
      set: { at: sql`excluded.at` },
      setWhere: eq(macroItems.kind, 'market'),
    })
}

/** Newest first. */
export function readItems(db: Database, kind: Item['kind'], since: number): Promise<Item[]> {
  const isWanted = and(eq(macroItems.kind, kind), gte(macroItems.at, since))
  return db.select().from(macroItems).where(isWanted).orderBy(desc(macroItems.at), macroItems.key)
}

export async function writeLabel(db: Database, key: string, label: Label): Promise<void> {
  await db.update(macroItems).set({ label }).where(eq(macroItems.key, key))
}

export async function countFailure(db: Database, keys: string[], failedAt: number): Promise<void> {
  await db
    .update(macroItems)
    .set({ failures: sql`${macroItems.failures} + 1`, failedAt })
    .where(inArray(macroItems.key, keys))
}

export async function insertThesis(db: Database, thesis: ThesisView): Promise<void> {
  await db.insert(macroTheses).values({ at: thesis.at, thesis })
}

export async function listTheses(db: Database, slice: Slice): Promise<{ id: number; thesis: ThesisView }[]> {
  return db
    .select()
    .from(macroTheses)
    .where(below(macroTheses.id, slice.before))
    .orderBy(desc(macroTheses.id))
    .limit(slice.limit)
}

export async function pruneMacro(db: Database, now: number): Promise<void> {
  await db.delete(macroDecisions).where(lt(at, now - KEPT_MS.log))
  await db.delete(macroTheses).where(lt(macroTheses.at, now - KEPT_MS.log))
  await db.delete(macroItems).where(lt(macroItems.at, now - KEPT_MS.items))
}
