import { and, eq, gt, gte, inArray, sql } from 'drizzle-orm'
import { z } from 'zod'
import type { Database } from '@/db/connect'
import { below } from '@/db/queries/filters'
import { readMark, writeMark } from '@/db/queries/marks'
import { decisionCounts } from '@/db/retention-schema'
import { decisions, desks, orders, positions } from '@/db/schema'
import { OPEN_STATUSES } from '@/lib/core/order'
import { DAY_MS } from '@/lib/core/time'
import { type Batch, leadingOld, type Pruned } from './batch'

export interface RefusalCount {
  readonly strategy: string
  readonly code: string
  readonly count: number
}

/** The last decision that was looked at, so that those which stay are not gone through again. */
const cursorMark = z.object({ id: z.number(), configVersion: z.number() }).default({ id: 0, configVersion: -1 })

async function selectInUse(db: Database, desk: string): Promise<Set<number>> {
  const held = await db.select({ id: positions.entryDecision }).from(positions).where(eq(positions.desk, desk))
  const isOpen = and(eq(orders.desk, desk), inArray(orders.status, OPEN_STATUSES))
  const open = await db.select({ id: orders.decision }).from(orders).where(isOpen)
  return new Set([...held, ...open].map(({ id }) => id))
}

/** One statement, so a row is counted once however many processes try. */
async function rollUp(db: Database, desk: string, ids: readonly number[]): Promise<void> {
  await db.execute(sql`
    with gone as (delete from decisions where desk = ${desk} and id = any(${`{${ids}}`}::bigint[])
      returning t, strategy, result, refusal)
    insert into decision_counts (desk, day, strategy, result, refusal, count)
    select ${desk}, floor(t / ${DAY_MS}), strategy, result, coalesce(refusal, ''), count(*) from gone group by 2, 3, 4, 5
    on conflict (desk, day, strategy, result, refusal) do update set count = decision_counts.count + excluded.count`)
}

/**
 * Turns the oldest decisions into counts. These stay: all that a real desk sent, those of open orders and positions,
 * and the first under each config version, from which the version of every pruned one can be told.
 */
export async function pruneDecisions(db: Database, { desk, before, size }: Batch): Promise<Pruned> {
  const mark = `retention: decisions of ${desk.id}`
  const cursor = await readMark(db, mark, cursorMark)
  const next = await db
    .select({ id: decisions.id, t: decisions.t, result: decisions.result, configVersion: decisions.configVersion })
    .from(decisions)
    .where(and(eq(decisions.desk, desk.id), gt(decisions.id, cursor.id)))
    .orderBy(decisions.id)
    .limit(size)
  const old = leadingOld(next, before)
  const last = old.at(-1)
  if (!last) return { rows: 0, hasMore: false }

  const inUse = await selectInUse(db, desk.id)
  const ids = old
    .filter(({ configVersion }, index) => configVersion === (old[index - 1] ?? cursor).configVersion)
    .filter(({ id, result }) => !inUse.has(id) && !(desk.execution === 'real' && result === 'sent'))
    .map(({ id }) => id)
  await rollUp(db, desk.id, ids)
  await writeMark(db, mark, { id: last.id, configVersion: last.configVersion })
  return { rows: ids.length, hasMore: old.length === size }
}

/** Adds to counts of stored refusals those that were pruned, on the whole days of the span. Most frequent first. */
export async function withPruned(
  db: Database,
  { desk, from, to }: { desk: string; from: number; to?: number },
  stored: readonly RefusalCount[],
): Promise<RefusalCount[]> {
  const { day, strategy, refusal, result, count } = decisionCounts
  const inSpan = and(gte(day, Math.ceil(from / DAY_MS)), below(day, to && Math.floor(to / DAY_MS)))
  const pruned = await db
    .select({ strategy, code: refusal, count: sql`sum(${count})`.mapWith(Number) })
    .from(decisionCounts)
    .where(and(eq(decisionCounts.desk, desk), eq(result, 'refused'), inSpan))
    .groupBy(strategy, refusal)
  const totals = new Map<string, RefusalCount>()
  for (const one of [...stored, ...pruned]) {
    const key = `${one.strategy} ${one.code}`
    totals.set(key, { ...one, count: one.count + (totals.get(key)?.count ?? 0) })
  }
  return [...totals]
    .sort(([a, first], [b, second]) => second.count - first.count || (a < b ? -1 : 1))
    .map(([, total]) => total)
}

/** Ids are counted without a gap, so one up to this that has no row was pruned. */
export async function findLastDecisionId(db: Database, desk: string): Promise<number> {
  const id = sql`${desks.memory} -> 'lastIds' ->> 'decision'`.mapWith(Number)
  const [row] = await db.select({ id }).from(desks).where(eq(desks.id, desk))
  return row?.id ?? 0
}
