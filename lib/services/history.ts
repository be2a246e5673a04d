import type { Database } from '@/db/connect'
import type { Slice } from '@/db/queries/filters'
import {
  type DecisionFilter,
  findDecision,
  findOrder,
  type HistoryFilter,
  type OrderFilter,
  selectDecisions,
  selectFills,
  selectFillsOf,
  selectOrders,
  selectTrades,
  type TradeFilter,
} from '@/db/queries/history'
import { findLastDecisionId } from '@/db/queries/retention/decisions'
import { findLastPrunableOrder } from '@/db/queries/retention/orders'
import { TowerError } from '@/lib/core/errors'
import type { DecisionView, FillView, OrderView, TradeView } from '@/lib/views/records'
import type { DecisionDetail, Page } from '@/lib/views/tower'
import { isSeen, type Only } from './access/sight'
import { readDatabase, readDesk } from './engine'
import { notFound, readId } from './ids'
import { type Paging, pageOf, sliceOf } from './paging'

async function list<Filter extends HistoryFilter, Row extends { id: string }>(
  select: (db: Database, query: Filter & Slice) => Promise<Row[]>,
  query: Filter & Paging,
): Promise<Page<Row>> {
  const rows = await readDesk(query.desk, (db) => select(db, { ...query, ...sliceOf(query) }))
  return pageOf(rows, query, ({ id }) => id)
}

export function listOrders(query: OrderFilter & Paging): Promise<Page<OrderView>> {
  return list(selectOrders, query)
}

export function listFills(query: HistoryFilter & Paging): Promise<Page<FillView>> {
  return list(selectFills, query)
}

export function listTrades(query: TradeFilter & Paging): Promise<Page<TradeView>> {
  return list(selectTrades, query)
}

export function listDecisions(query: DecisionFilter & Paging): Promise<Page<DecisionView>> {
  return list(selectDecisions, query)
}

export async function getOrder(desk: string, id: string, only?: Only): Promise<OrderView> {
  const number = readId('order', id)
  const order = await readDesk(desk, (db) => findOrder(db, desk, number))
  if (!order && number <= (await readDatabase((db) => findLastPrunableOrder(db, desk))))
    throw new TowerError('gone', 'ORDER_PRUNED', `Paper order ${id} ended with no fill, and was pruned to save room.`)
  if (!order || !isSeen(only, order)) throw notFound('order', id)
  return order
}

export async function getDecision(desk: string, id: string, only?: Only): Promise<DecisionDetail> {
  const number = readId('decision', id)
  const detail = await readDesk(desk, async (db) => {
    const decision = await findDecision(db, desk, number)
    if (!decision?.order) return decision && { ...decision, sent: null, fills: [] }
    const order = Number(decision.order)
    const [sent = null, fills] = await Promise.all([findOrder(db, desk, order), selectFillsOf(db, desk, order)])
    return { ...decision, sent, fills }
  })
  if (!detail && number <= (await readDatabase((db) => findLastDecisionId(db, desk)))) {
    const message = `Decision ${id} was pruned to save room. Any fill and trade that came of it is kept, with its order.`
    throw new TowerError('gone', 'DECISION_PRUNED', message)
  }
  if (!detail || !isSeen(only, detail)) throw notFound('decision', id)
  return detail
}
