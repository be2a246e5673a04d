import { z } from 'zod'
import { insertAlerts } from '@/db/queries/alerts'
import { selectFillsAfter, selectTradesAfter } from '@/db/queries/history'
import { readMark, writeMark } from '@/db/queries/marks'
import { readDatabase } from '@/lib/services/engine'
import type { DeskView } from '@/lib/views/tower'
import { alertOf } from './of-desk'
import { tellOfFills, tellOfTrades } from './trading-news'

export const BEGAN_MARK = 'alerts: began'
const ROWS_AT_ONCE = 500
const cursorMark = z.object({ fill: z.number(), trade: z.number() }).default({ fill: 0, trade: 0 })

/** When this database first had alerts. What came before, such as the demo's simulated past, is no news. */
export async function whenAlertsBegan(now: number): Promise<number> {
  const stored = await readDatabase((db) => readMark(db, BEGAN_MARK, z.object({ at: z.number() }).optional()))
  if (!stored) await readDatabase((db) => writeMark(db, BEGAN_MARK, { at: now }))
  return stored?.at ?? now
}

/**
 * Tells of the fills and trades that a desk has stored since the last time. The cursor moves in the transaction of the
 * alerts, so a crash loses none and repeats none. True while more are waiting.
 */
export function tellOfTrading(desk: DeskView, began: number, now: number): Promise<boolean> {
  const mark = `alerts: trading on ${desk.id}`
  const isOnWallClock = desk.data !== 'tape'
  const from = isOnWallClock ? began : 0
  return readDatabase((db) =>
    db.transaction(async (tx) => {
      const cursor = await readMark(tx, mark, cursorMark)
      const fills = await selectFillsAfter(tx, desk.id, cursor.fill, ROWS_AT_ONCE)
      const trades = await selectTradesAfter(tx, desk.id, cursor.trade, ROWS_AT_ONCE)
      if (fills.length + trades.length === 0) return false
      const incidents = [
        ...tellOfFills(fills.filter(({ t }) => t >= from)),
        ...tellOfTrades(
          trades.filter(({ closedAt }) => closedAt >= from),
          desk.execution === 'real',
        ),
      ]
      await insertAlerts(
        tx,
        incidents.map((incident) => alertOf(desk, isOnWallClock ? incident.t : now, incident)),
      )
      await writeMark(tx, mark, {
        fill: Number(fills.at(-1)?.id ?? cursor.fill),
        trade: Number(trades.at(-1)?.id ?? cursor.trade),
      })
      return Math.max(fills.length, trades.length) === ROWS_AT_ONCE
    }),
  )
}
