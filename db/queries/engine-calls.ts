import { and, eq, isNotNull, lt, sql } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { engineCalls } from '@/db/processes-schema'
import { fromNow } from './leases'

/** The channel that every process listens on. Each also listens on its own id. */
export const EVERYONE = 'oddstower'
/** Longer than anyone waits for an answer. */
const KEPT_MS = 60_000

interface Call {
  readonly id: string
  readonly sender: string
  readonly target: string
  readonly request: Buffer
}

export async function notifyEveryone(db: Database, notice: object): Promise<void> {
  await db.execute(sql`select pg_notify(${EVERYONE}, ${JSON.stringify(notice)})`)
}

/** A notification only wakes its reader. It could not hold the call, and any user of the database could forge one. */
export async function sendCall(db: Database, { id, sender, target, request }: Call, withinMs: number): Promise<void> {
  await db.execute(sql`with sent as (insert into engine_calls (id, sender, target, request, expires_at)
      values (${id}, ${sender}, ${target}, ${request}, ${fromNow(withinMs)}) returning target)
    select pg_notify(target, 'call') from sent`)
}

/** Taking a call erases it, so it is carried out once at most. */
export async function takeCalls(db: Database, target: string): Promise<{ id: string; request: Buffer }[]> {
  return db.execute<{ id: string; request: Buffer }>(sql`with due as (select id, request from engine_calls
      where target = ${target} and request is not null and expires_at > now() for update skip locked)
    update engine_calls set request = null from due where engine_calls.id = due.id returning due.id, due.request`)
}

/** True when nobody had taken the call, and now nobody can. */
export async function withdrawCall(db: Database, id: string): Promise<boolean> {
  const untaken = and(eq(engineCalls.id, id), isNotNull(engineCalls.request))
  return (await db.delete(engineCalls).where(untaken).returning({ id: engineCalls.id })).length > 0
}

export async function answerCall(db: Database, id: string, answer: Buffer): Promise<void> {
  await db.execute(sql`with answered as (update engine_calls set answer = ${answer} where id = ${id} returning sender)
    select pg_notify(sender, 'answer') from answered`)
}

export function collectAnswers(db: Database, sender: string): Promise<{ id: string; answer: Buffer | null }[]> {
  return db
    .delete(engineCalls)
    .where(and(eq(engineCalls.sender, sender), isNotNull(engineCalls.answer)))
    .returning({ id: engineCalls.id, answer: engineCalls.answer })
}

export async function pruneCalls(db: Database): Promise<void> {
  await db.delete(engineCalls).where(lt(engineCalls.expiresAt, fromNow(-KEPT_MS)))
}
