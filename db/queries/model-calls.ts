import { count, desc, eq, gte, lt, min, type SQL, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { modelCalls } from '@/db/model-calls-schema'
import type { ModelPurpose } from '@/lib/core/language-model'
import { DAY_MS } from '@/lib/core/time'

const KEPT_MS = 400 * DAY_MS

export type ModelCall = typeof modelCalls.$inferSelect
export type CallResult = Pick<ModelCall, 'state' | 'inputTokens' | 'outputTokens' | 'cost' | 'atMost' | 'failure'>

export interface PurposeTotal {
  readonly purpose: ModelPurpose
  readonly calls: number
  readonly failed: number
  readonly tokens: number
  readonly cost: number
}

const totalCost = (): SQL<number> => sql`coalesce(sum(${modelCalls.cost}), 0)`.mapWith(modelCalls.cost)

export async function readCostSince(db: Database, since: number): Promise<number> {
  const [row] = await db.select({ cost: totalCost() }).from(modelCalls).where(gte(modelCalls.at, since))
  return row?.cost ?? 0
}

/**
 * Books a call at the most that it can cost, unless that passes `budget` counted from `since`. The lock makes calls
 * from any process take turns at this.
 */
export function reserveCall(
  db: Database,
  call: Pick<ModelCall, 'at' | 'purpose' | 'model' | 'cost'>,
  { budget, since }: { budget: number; since: number },
): Promise<{ id: number } | { spent: number }> {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('oddstower model budget'))`)
    const spent = await readCostSince(tx, since)
    if (call.cost > 0 && spent + call.cost > budget) return { spent }
    await tx.delete(modelCalls).where(lt(modelCalls.at, call.at - KEPT_MS))
    const [row] = await tx.insert(modelCalls).values(call).returning({ id: modelCalls.id })
    return row ?? { spent }
  })
}

export async function settleCall(db: Database, id: number, result: CallResult): Promise<void> {
  await db.update(modelCalls).set(result).where(eq(modelCalls.id, id))
}

export function readPurposeTotals(db: Database, since: number): Promise<PurposeTotal[]> {
  return db
    .select({
      purpose: modelCalls.purpose,
      calls: count(),
      failed: sql`count(*) filter (where ${modelCalls.state} = 'failed')`.mapWith(Number),
      tokens: sql`sum(${modelCalls.inputTokens}) + sum(${modelCalls.outputTokens})`.mapWith(Number),
      cost: totalCost(),
    })
    .from(modelCalls)
    .where(gte(modelCalls.at, since))
    .groupBy(modelCalls.purpose)
    .orderBy(modelCalls.purpose)
}

export async function readFirstPaidAt(db: Database): Promise<number | null> {
  const [row] = await db
    .select({ at: min(modelCalls.at) })
    .from(modelCalls)
    .where(sql`${modelCalls.cost} > 0`)
  return row?.at ?? null
}

export function readLastCalls(db: Database, limit: number): Promise<ModelCall[]> {
  return db.select().from(modelCalls).orderBy(desc(modelCalls.id)).limit(limit)
}
