import { sql } from 'drizzle-orm'
import type { HealthView } from '@/lib/views/tower'
import { callEngine, readDatabase } from './engine'
import { probe } from './probe'

export async function getHealth(): Promise<HealthView> {
  const [engine, answered] = await Promise.all([
    probe(callEngine('getHealth', null)),
    probe(readDatabase((db) => db.execute(sql`select 1`))),
  ])
  const { feeds = [], faults = [], processes = [], databaseUp = true } = engine ?? {}
  const database = answered && databaseUp ? 'up' : 'down'
  const troubled = faults.length > 0 || feeds.some(({ state }) => state === 'down' || state === 'stale')
  const status = !engine || database === 'down' ? 'down' : troubled ? 'degraded' : 'ok'
  return { status, engine: engine ? 'up' : 'down', database, feeds, faults, processes }
}
