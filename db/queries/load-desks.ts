import { and, eq, getTableColumns, inArray } from 'drizzle-orm'
import type { Database } from '@/db/connect'
import { models } from '@/db/model-schema'
import type { DeskRecord, DeskSnapshot } from '@/db/records'
import { accounts, desks, orders, positions } from '@/db/schema'
import { deskNotFound, TowerError } from '@/lib/core/errors'
import { OPEN_STATUSES } from '@/lib/core/order'
import { selectConfigs } from './configs'
import { withRulesTexts } from './rules-texts'

export interface StoredDesk extends DeskSnapshot {
  readonly lastCommit: string
}

/** Of every desk, oldest first. */
export function selectDeskRecords(db: Database): Promise<DeskRecord[]> {
  const { now, cash, memory, lastCommit, ...record } = getTableColumns(desks)
  return db.select(record).from(desks).orderBy(desks.createdAt, desks.id)
}

/** A desk as its last commit left it. */
export function loadDesk(db: Database, id: string): Promise<StoredDesk> {
  return db.transaction((tx) => readDesk(tx, id), { isolationLevel: 'repeatable read', accessMode: 'read only' })
}

async function readDesk(db: Database, id: string): Promise<StoredDesk> {
  const [row] = await db.select().from(desks).where(eq(desks.id, id))
  if (!row) throw deskNotFound(id)
  const { now, cash, memory, lastCommit, ...record } = row
  if (memory.format > 1) {
    throw new TowerError(
      'conflict',
      'DATABASE_TOO_NEW',
      `Desk ${record.id} was saved by a newer version of Oddstower. Upgrade to open it.`,
    )
  }
  const [latest] = await selectConfigs(db, record.id, { limit: 1 })
  if (!latest) throw new TowerError('conflict', 'DATABASE_DAMAGED', `Desk ${record.id} has no config in the database.`)

  const held = await db.select().from(positions).where(eq(positions.desk, record.id)).orderBy(positions.id)
  const results = await db.select().from(accounts).where(eq(accounts.desk, record.id)).orderBy(accounts.strategy)
  const learned = await db.select().from(models).where(eq(models.desk, record.id))
  const open = await db
    .select()
    .from(orders)
    .where(and(eq(orders.desk, record.id), inArray(orders.status, OPEN_STATUSES)))
    .orderBy(orders.id)
  return {
    record,
    config: latest.config,
    lastCommit,
    checkpoint: {
      now,
      cash,
      memory: await withRulesTexts(db, record.id, memory),
      models: Object.fromEntries(learned.map(({ strategy, model }) => [strategy, model])),
      positions: held.map(({ desk, marketKey, ...position }) => position),
      accounts: results.map(({ desk, ...account }) => account),
      openOrders: open.map(({ desk, marketKey, ...order }) => order),
    },
  }
}
