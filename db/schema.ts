import { sql } from 'drizzle-orm'
import {
  bigint,
  boolean,
  doublePrecision,
  index,
  integer,
  pgTable,
  primaryKey,
  smallint,
  text,
  uuid,
} from 'drizzle-orm/pg-core'
import type { FundedAccount } from '@/lib/core/account'
import type { DeskConfig } from '@/lib/core/config'
import type { Decision } from '@/lib/core/intent'
import type { LeveragedPosition } from '@/lib/core/leverage'
import type { Market, Outcome, Side } from '@/lib/core/market'
import type { Cash, Price, Shares } from '@/lib/core/money'
import type { FillStatus, Liquidity, OrderStatus, TimeInForce } from '@/lib/core/order'
import type { LedgerEntry, TradeEnding } from '@/lib/core/position'
import type { ReasonCode } from '@/lib/core/reasons'
import type { DeskMemory } from '@/lib/engine/checkpoint'
import { amount, anyJson, anyJsonb, anyText } from './columns'
import type { DeskOrigin, OrderAnswer } from './records'

const cash = () => amount().$type<Cash>().notNull()
const price = () => amount().$type<Price>().notNull()
const shares = () => amount().$type<Shares>().notNull()
const serial = () => bigint({ mode: 'number' })
/** Milliseconds since 1970. A desk's clock follows its tape, which need not count in whole ones. */
const time = () => doublePrecision()
const reason = () => text().$type<ReasonCode>()
const outcome = () => smallint().$type<Outcome>().notNull()
const desk = () =>
  text()
    .notNull()
    .references(() => desks.id)

/** A venue's id may be longer than an index entry can be, so indexes hold its hash. */
const market = () => ({
  market: anyText().notNull(),
  marketKey: uuid().notNull().generatedAlwaysAs(sql`md5(market)::uuid`),
})

const deskRow = () => ({ desk: desk(), id: serial().notNull(), strategy: text().notNull(), ...market() })

const terms = () => ({
  outcome: outcome(),
  side: text().$type<Side>().notNull(),
  price: price(),
  shares: shares(),
  timeInForce: text().$type<TimeInForce>().notNull(),
  postOnly: boolean().notNull(),
  expiresAt: time(),
})

export const desks = pgTable('desks', {
  id: text().primaryKey(),
  name: anyText().notNull(),
  execution: text().$type<'paper' | 'real'>().notNull(),
  accounts: anyJsonb().$type<readonly FundedAccount[]>().notNull().default(sql`'[]'`),
  origin: anyJsonb().$type<DeskOrigin>().notNull(),
  latencyMs: integer().notNull(),
  cashStart: cash(),
  createdAt: time().notNull(),
  archived: boolean().notNull(),
  recording: boolean().notNull().default(true),
  fault: anyText(),
  now: time().notNull(),
  cash: cash(),
  memory: anyJsonb().$type<DeskMemory>().notNull(),
  /** Tells a retry that its commit has already landed, and a writer that another has taken over. */
  lastCommit: uuid().notNull(),
})

export const configVersions = pgTable(
  'config_versions',
  {
    desk: desk(),
    version: serial().notNull(),
    config: anyJson().$type<DeskConfig>().notNull(),
    at: time().notNull(),
    actor: anyText().notNull(),
    note: anyText(),
  },
  (t) => [primaryKey({ columns: [t.desk, t.version] })],
)

export const markets = pgTable(
  'markets',
  {
    desk: desk(),
    ...market(),
    definition: anyJsonb().$type<Market>().notNull(),
    resolvedAt: time(),
    winner: anyText(),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.marketKey] }),
    index('markets_by_slug').on(t.desk, sql`md5(definition ->> 'slug')`),
    index('markets_unresolved').on(t.desk).where(sql`resolved_at is null`),
  ],
)

export const decisions = pgTable(
  'decisions',
  {
    ...deskRow(),
    t: time().notNull(),
    actor: anyText().notNull(),
    configVersion: serial().notNull(),
    /** A document, since a refused intent may hold values that no column would. Amounts are millionths. */
    intent: anyJsonb().$type<Decision['intent']>().notNull(),
    inputs: anyJson().$type<Decision['inputs']>().notNull(),
    votes: anyJsonb().$type<Decision['votes']>().notNull(),
    result: text().$type<Decision['result']>().notNull(),
    refusal: reason(),
    order: serial(),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.id] }),
    index('decisions_by_strategy_and_result').on(t.desk, t.strategy, t.result, t.id),
    index('decisions_by_market_and_result').on(t.desk, t.marketKey, t.result, t.id),
    index('decisions_by_result').on(t.desk, t.result, t.id),
  ],
)

export const orders = pgTable(
  'orders',
  {
    ...deskRow(),
    ...terms(),
    clientId: anyText(),
    decision: serial().notNull(),
    reason: reason().notNull(),
    createdAt: time().notNull(),
    updatedAt: time().notNull(),
    status: text().$type<OrderStatus>().notNull(),
    filled: shares(),
    cancelRequested: boolean().notNull(),
    endReason: reason(),
    venueId: text(),
    waiting: reason(),
    detail: anyText(),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.id] }),
    index('orders_by_strategy_and_status').on(t.desk, t.strategy, t.status, t.id),
    index('orders_by_market_and_status').on(t.desk, t.marketKey, t.status, t.id),
    index('orders_by_status').on(t.desk, t.status, t.id),
  ],
)

export const orderRequests = pgTable(
  'order_requests',
  {
    desk: desk(),
    key: anyText().notNull(),
    fingerprint: text().notNull(),
    answer: anyJson().$type<OrderAnswer>().notNull(),
    at: time().notNull(),
  },
  (t) => [primaryKey({ columns: [t.desk, t.key] })],
)

export const fills = pgTable(
  'fills',
  {
    ...deskRow(),
    t: time().notNull(),
    order: serial().notNull(),
    decision: serial().notNull(),
    outcome: outcome(),
    side: text().$type<Side>().notNull(),
    price: price(),
    shares: shares(),
    fee: cash(),
    withheld: shares().default(sql`0`),
    liquidity: text().$type<Liquidity>().notNull(),
    status: text().$type<FillStatus>().notNull().default('confirmed'),
    venueId: anyText(),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.id] }),
    index('fills_by_strategy').on(t.desk, t.strategy, t.id),
    index('fills_by_market').on(t.desk, t.marketKey, t.id),
    index('fills_by_order').on(t.desk, t.order),
  ],
)

export const ledgerEntries = pgTable(
  'ledger_entries',
  {
    ...deskRow(),
    t: time().notNull(),
    kind: text().$type<LedgerEntry['kind']>().notNull(),
    amount: cash(),
    fill: serial(),
  },
  (t) => [primaryKey({ columns: [t.desk, t.id] })],
)

export const trades = pgTable(
  'trades',
  {
    ...deskRow(),
    outcome: outcome(),
    openedAt: time().notNull(),
    closedAt: time().notNull(),
    shares: shares(),
    entryPrice: price(),
    exitPrice: price(),
    fees: cash(),
    pnl: cash(),
    closedBy: text().$type<TradeEnding>().notNull(),
    entryReason: reason().notNull(),
    exitReason: reason().notNull(),
    entryDecision: serial().notNull(),
    exitDecision: serial(),
    /** In basis points. */
    leverage: integer(),
    /** Its ending and result in one value, such as `sale win`, so that one index serves a filter on either. */
    kind: text()
      .notNull()
      .generatedAlwaysAs(sql`closed_by || case when pnl > 0 then ' win' when pnl < 0 then ' loss' else ' even' end`),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.id] }),
    index('trades_by_strategy').on(t.desk, t.strategy, t.id),
    index('trades_by_market_and_kind').on(t.desk, t.marketKey, t.kind, t.id),
    index('trades_by_kind').on(t.desk, t.kind, t.id),
    index('trades_by_strategy_and_kind').on(t.desk, t.strategy, t.kind, t.id),
    index('trades_by_time').on(t.desk, t.closedAt),
  ],
)

/** Open positions only. One that closes becomes a trade. */
export const positions = pgTable(
  'positions',
  {
    ...deskRow(),
    outcome: outcome(),
    openedAt: time().notNull(),
    entryDecision: serial().notNull(),
    entryReason: reason().notNull(),
    lastFillAt: time().notNull(),
    shares: shares(),
    cost: cash(),
    mark: price(),
    bought: shares(),
    spent: cash(),
    received: cash(),
    fees: cash(),
  },
  (t) => [primaryKey({ columns: [t.desk, t.id] })],
)

/** Every one that was asked for, as of its last change of status or money. The desk's memory has the open ones' marks. */
export const leveragedPositions = pgTable(
  'leveraged_positions',
  {
    ...deskRow(),
    ended: boolean().notNull(),
    /** Amounts are millionths. */
    position: anyJsonb().$type<LeveragedPosition>().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.id] }),
    index('leveraged_by_state').on(t.desk, t.ended, t.id),
    index('leveraged_by_strategy_and_state').on(t.desk, t.strategy, t.ended, t.id),
    index('leveraged_by_market_and_state').on(t.desk, t.marketKey, t.ended, t.id),
  ],
)

export const accounts = pgTable(
  'accounts',
  {
    desk: desk(),
    strategy: text().notNull(),
    realised: cash(),
    fees: cash(),
    trades: serial().notNull(),
    wins: serial().notNull(),
  },
  (t) => [primaryKey({ columns: [t.desk, t.strategy] })],
)

export const equityPoints = pgTable(
  'equity_points',
  {
    desk: desk(),
    t: time().notNull(),
    equity: cash(),
    drawdown: cash(),
    /** Each strategy's P&L, in millionths. */
    strategies: anyJsonb().$type<Readonly<Record<string, Cash>>>().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.desk, t.t] }),
    index('equity_points_by_equity').on(t.desk, t.equity),
    index('equity_points_by_drawdown').on(t.desk, t.drawdown),
  ],
)
