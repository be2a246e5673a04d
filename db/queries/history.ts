import { and, desc, eq, gt, type SQL, sql } from 'drizzle-orm'
import type { PgColumn } from 'drizzle-orm/pg-core'
import type { Database } from '@/db/connect'
import { decisions, fills, leveragedPositions, markets, orders, trades } from '@/db/schema'
import { DECISION_RESULTS, type Decision } from '@/lib/core/intent'
import type { LeveragedPosition } from '@/lib/core/leverage'
import { OPEN_STATUSES, ORDER_STATUSES, type OrderStatus } from '@/lib/core/order'
import { TRADE_ENDINGS, type TradeEnding } from '@/lib/core/position'
import { type MarketNames, viewDecision, viewFill, viewOrder, viewTrade } from '@/lib/views/record-views'
import type { DecisionView, FillView, OrderView, TradeView } from '@/lib/views/records'
import { below, isMarket, marketKeyOf, matches, type Slice } from './filters'
import { isNewest, type Lanes } from './newest'

export interface HistoryFilter {
  readonly desk: string
  readonly strategy?: string
  readonly market?: string
}

export interface OrderFilter extends HistoryFilter {
  /** `open` takes in orders still on their way to the venue. */
  readonly status?: OrderStatus
}

export interface TradeFilter extends HistoryFilter {
  readonly result?: 'win' | 'loss'
  readonly closedBy?: TradeEnding
}

export interface DecisionFilter extends HistoryFilter {
  readonly result?: Decision['result']
}

export interface LeveragedFilter extends HistoryFilter {
  readonly state?: 'active' | 'ended'
}

type History = typeof leveragedPositions | typeof orders | typeof fills | typeof trades | typeof decisions

/** A refused order may name a market that the desk never knew. */
const UNKNOWN_MARKET: MarketNames = {
  question: 'Unknown market',
  outcomes: [
    { name: 'Unknown', assetId: '' },
    { name: 'Unknown', assetId: '' },
  ],
}

/** The column that a list's own filter tests. It has an index by itself, one after the strategy and one after the market. */
interface Kinds {
  readonly column: PgColumn
  readonly all: readonly (string | boolean)[]
  /** Absent when the filter was not given. */
  readonly wanted?: readonly (string | boolean)[]
}

/** A market's rules and other terms are most of its definition. */
const NAMES = sql`jsonb_build_object('question', definition -> 'question', 'outcomes', definition -> 'outcomes')`

function lanesOf(table: History, { desk, strategy, market }: HistoryFilter, kinds?: Kinds): Lanes {
  if (kinds && (kinds.wanted ?? strategy ?? market) !== undefined)
    return { column: kinds.column, values: kinds.wanted ?? kinds.all }
  if (market !== undefined) return { column: table.marketKey, values: marketKeyOf(table, market) }
  return strategy === undefined
    ? { column: table.desk, values: [desk] }
    : { column: table.strategy, values: [strategy] }
}

/** True of the rows of one page. Only a strategy together with a market can make it read more than a page of each lane. */
function onPage(table: History, query: HistoryFilter & Slice, kinds?: Kinds): SQL | undefined {
  const { desk, strategy, market, before, limit } = query
  const lanes = lanesOf(table, query, kinds)
  const unlessLane = (column: PgColumn, condition?: SQL): SQL | undefined =>
    column === lanes.column ? undefined : condition
  const where = and(
    unlessLane(table.desk, eq(table.desk, desk)),
    unlessLane(table.strategy, matches(table.strategy, strategy)),
    unlessLane(table.marketKey, market === undefined ? undefined : isMarket(table, market)),
    below(table.id, before),
  )
  return and(eq(table.desk, desk), isNewest(table, lanes, where, limit))
}

function kindsOfTrades({ closedBy, result }: TradeFilter): Kinds {
  const results = result ? [result] : ['win', 'loss', 'even']
  const all = (closedBy ? [closedBy] : TRADE_ENDINGS).flatMap((ending) => results.map((one) => `${ending} ${one}`))
  return { column: trades.kind, all, wanted: closedBy || result ? all : undefined }
}

/** Looks the markets up once a page. A join would send each market's definition with every row. */
async function withNames<Row extends { marketKey: string }, View>(
  db: Database,
  desk: string,
  rows: Row[],
  view: (row: Row, names: MarketNames) => View,
): Promise<View[]> {
  if (rows.length === 0) return []
  const keys = [...new Set(rows.map((row) => row.marketKey))]
  const found = await db
    .select({ key: markets.marketKey, names: NAMES.mapWith(markets.definition) })
    .from(markets)
    .where(and(eq(markets.desk, desk), sql`${markets.marketKey} = any(array(select unnest(${`{${keys}}`}::uuid[])))`))
  const names = new Map<string, MarketNames>(found.map(({ key, names }) => [key, names]))
  return rows.map((row) => view(row, names.get(row.marketKey) ?? UNKNOWN_MARKET))
}

export async function selectOrders(db: Database, query: OrderFilter & Slice): Promise<OrderView[]> {
  const wanted = query.status && (query.status === 'open' ? OPEN_STATUSES : [query.status])
  const where = onPage(orders, query, { column: orders.status, all: ORDER_STATUSES, wanted })
  return withNames(db, query.desk, await db.select().from(orders).where(where).orderBy(desc(orders.id)), viewOrder)
}

export async function selectFills(db: Database, query: HistoryFilter & Slice): Promise<FillView[]> {
  const rows = await db.select().from(fills).where(onPage(fills, query)).orderBy(desc(fills.id))
  return withNames(db, query.desk, rows, viewFill)
}

export async function selectFillsOf(db: Database, desk: string, order: number): Promise<FillView[]> {
  const where = and(eq(fills.desk, desk), eq(fills.order, order))
  return withNames(db, desk, await db.select().from(fills).where(where).orderBy(desc(fills.id)), viewFill)
}

export async function selectTrades(db: Database, query: TradeFilter & Slice): Promise<TradeView[]> {
  const where = onPage(trades, query, kindsOfTrades(query))
  return withNames(db, query.desk, await db.select().from(trades).where(where).orderBy(desc(trades.id)), viewTrade)
}

export async function selectDecisions(db: Database, query: DecisionFilter & Slice): Promise<DecisionView[]> {
  const wanted = query.result && [query.result]
  const where = onPage(decisions, query, { column: decisions.result, all: DECISION_RESULTS, wanted })
  const rows = await db.select().from(decisions).where(where).orderBy(desc(decisions.id))
  return withNames(db, query.desk, rows, viewDecision)
}

export async function selectLeveraged(db: Database, query: LeveragedFilter & Slice): Promise<LeveragedPosition[]> {
  const { id, ended, position } = leveragedPositions
  const wanted = query.state && [query.state === 'ended']
  const where = onPage(leveragedPositions, query, { column: ended, all: [false, true], wanted })
  const rows = await db.select({ position }).from(leveragedPositions).where(where).orderBy(desc(id))
  return rows.map((row) => row.position)
}

export async function findOrder(db: Database, desk: string, id: number): Promise<OrderView | undefined> {
  const [order] = await selectOrders(db, { desk, before: id + 1, limit: 1 })
  return order?.id === String(id) ? order : undefined
}

export async function findDecision(db: Database, desk: string, id: number): Promise<DecisionView | undefined> {
  const [decision] = await selectDecisions(db, { desk, before: id + 1, limit: 1 })
  return decision?.id === String(id) ? decision : undefined
}

/** Oldest first, for those who follow a desk with a cursor. */
export async function selectFillsAfter(db: Database, desk: string, id: number, limit: number): Promise<FillView[]> {
  const where = and(eq(fills.desk, desk), gt(fills.id, id))
  return withNames(db, desk, await db.select().from(fills).where(where).orderBy(fills.id).limit(limit), viewFill)
}

export async function selectTradesAfter(db: Database, desk: string, id: number, limit: number): Promise<TradeView[]> {
  const where = and(eq(trades.desk, desk), gt(trades.id, id))
  return withNames(db, desk, await db.select().from(trades).where(where).orderBy(trades.id).limit(limit), viewTrade)
}
