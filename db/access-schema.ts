import { bigint, boolean, index, integer, pgTable, smallint, text } from 'drizzle-orm/pg-core'
import type { Address, AuditKind, Credential, Role, Scope } from '@/lib/core/access'
import { anyText } from './columns'

/** Wall-clock milliseconds since 1970. */
const moment = () => bigint({ mode: 'number' })

/** One row at most. */
export const accessPolicy = pgTable('access_policy', {
  id: boolean().primaryKey().default(true),
  anyWalletMayTrade: boolean().notNull(),
})

export const listedWallets = pgTable('listed_wallets', {
  address: text().$type<Address>().primaryKey(),
  role: text().$type<Role>().notNull(),
  label: anyText().notNull(),
  createdAt: moment().notNull(),
})

export const apiKeys = pgTable('api_keys', {
  id: integer().primaryKey().generatedAlwaysAsIdentity(),
  hash: text().notNull().unique(),
  name: anyText().notNull(),
  prefix: text().notNull(),
  scopes: text().array().$type<Scope[]>().notNull(),
  allowedFrom: text().array().notNull(),
  createdAt: moment().notNull(),
  expiresAt: moment(),
  revokedAt: moment(),
  lastUsedAt: moment(),
})

export const sessions = pgTable('sessions', {
  hash: text().primaryKey(),
  /** Null for the password. */
  wallet: text().$type<Address>(),
  expiresAt: moment().notNull(),
})

export const auditLog = pgTable(
  'audit_log',
  {
    id: bigint({ mode: 'number' }).primaryKey().generatedAlwaysAsIdentity(),
    at: moment().notNull(),
    kind: text().$type<AuditKind>().notNull(),
    actor: anyText(),
    credential: text().$type<Credential>().notNull(),
    address: text().notNull(),
    action: text(),
    method: text().notNull(),
    path: anyText().notNull(),
    desk: anyText(),
    status: smallint().notNull(),
    code: text(),
    input: anyText(),
  },
  (table) => [index().on(table.kind, table.id), index().on(table.actor, table.kind, table.id)],
)

export type ListedWallet = typeof listedWallets.$inferSelect
export type ApiKey = typeof apiKeys.$inferSelect
export type Session = typeof sessions.$inferSelect
export type AuditEntry = Omit<typeof auditLog.$inferSelect, 'id'>
