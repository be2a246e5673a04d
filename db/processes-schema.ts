import { bigint, boolean, customType, pgTable, text, timestamp, uuid } from 'drizzle-orm/pg-core'
import type { ProcessRole } from '@/lib/core/process-role'
import { anyText } from './columns'

/** Always by the database's clock, since those of two machines differ. */
const moment = () => timestamp({ withTimezone: true }).notNull()
const bytes = customType<{ data: Buffer }>({ dataType: () => 'bytea' })

/** The tower's processes that share this database. */
export const processes = pgTable('processes', {
  /** Also the name of its engine's session, and of the channel that it listens on. */
  id: text().primaryKey(),
  name: anyText().notNull(),
  role: text().$type<ProcessRole>().notNull(),
  startedAt: moment(),
  expiresAt: moment(),
})

/** What only one process may do at a time: run a desk, or the background loops. */
export const leases = pgTable('leases', {
  name: text().primaryKey(),
  holder: text(),
  /** Rises each time that the lease is taken. A commit with an older one stores nothing. */
  token: bigint({ mode: 'number' }).notNull(),
  /** False while its holder only keeps a desk that it cannot run. Any process that can may take it. */
  runs: boolean().notNull(),
  /** Unless it renews, the holder sends no order after this. */
  quietAt: moment(),
  expiresAt: moment(),
})

/** Calls on their way from one process to another. */
export const engineCalls = pgTable('engine_calls', {
  id: uuid().primaryKey(),
  sender: text().notNull(),
  target: text().notNull(),
  /** Null once the target has taken it. */
  request: bytes(),
  answer: bytes(),
  /** It is not taken after this. */
  expiresAt: moment(),
})

/** Sign-in messages that a wallet has used. */
export const spentNonces = pgTable('spent_nonces', {
  nonce: text().primaryKey(),
  expiresAt: bigint({ mode: 'number' }).notNull(),
})
