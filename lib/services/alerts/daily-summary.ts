import { z } from 'zod'
import { insertAlerts } from '@/db/queries/alerts'
import { type DayResults, selectDayResults } from '@/db/queries/day-results'
import { readMark, writeMark } from '@/db/queries/marks'
import type { Incident, NewAlert } from '@/lib/core/alert'
import { subtract, sum, toCash } from '@/lib/core/money'
import { reasonText } from '@/lib/core/reasons'
import { DAY_MS, utcDate } from '@/lib/core/time'
import { counted, inDollars, inSignedDollars } from '@/lib/core/words'
import { callEngine, readDatabase } from '@/lib/services/engine'
import type { DeskView } from '@/lib/views/tower'
import { alertOf } from './of-desk'
import { traderName } from './trading-news'

export const SUMMARY_MARK = 'alerts: summary'
/** So that the day's last rows are stored. */
const SETTLING_MS = 60_000
const MOST_STRATEGIES = 10

function summarise(desk: DeskView, day: number, results: DayResults): Incident {
  const { strategies, refusals, equityBefore = toCash(desk.cashStart), equityAfter = equityBefore } = results
  const date = utcDate(day * DAY_MS)
  const total = (pick: (row: (typeof strategies)[number]) => number): number =>
    strategies.reduce((all, row) => all + pick(row), 0)
  const refused = refusals.reduce((all, { count }) => all + count, 0)
  const lines = [
    `Equity went from ${inDollars(equityBefore)} to ${inDollars(equityAfter)}, with open positions at the bid.`,
    strategies.length === 0
      ? 'No trade ended.'
      : `${counted(
          total(({ trades }) => trades),
          'trade',
        )} ended and ${total(({ wins }) => wins)} won: ${inSignedDollars(sum(strategies, ({ pnl }) => pnl))} after ${inDollars(sum(strategies, ({ fees }) => fees))} in fees.`,
    ...strategies
      .slice(0, MOST_STRATEGIES)
      .map(
        ({ strategy, trades, pnl }) =>
          `${traderName(strategy)}: ${inSignedDollars(pnl)} in ${counted(trades, 'trade')}`,
      ),
    strategies.length > MOST_STRATEGIES && `…and ${strategies.length - MOST_STRATEGIES} more.`,
    refused > 0 && `Guards refused ${counted(refused, 'order')}. Most often: ${reasonText(refusals[0]?.code ?? '')}`,
    desk.state !== 'active' && `It is ${desk.state} now.`,
  ]
  return {
    name: `summary ${date}`,
    kind: 'summary',
    severity: 'info',
    title: `${date} (UTC): ${inSignedDollars(subtract(equityAfter, equityBefore))}`,
    body: lines.filter(Boolean).join('\n'),
    link: '/',
  }
}

/** Once a day has ended, in UTC as for the loss limit. A tower that was off at midnight tells of the last day that it ran. */
export async function summariseEndedDay(now: number): Promise<void> {
  const today = Math.floor((now - SETTLING_MS) / DAY_MS)
  const { day } = await readDatabase((db) =>
    readMark(db, SUMMARY_MARK, z.object({ day: z.number().nullable() }).default({ day: null })),
  )
  if (day !== null && day >= today) return
  const alerts: NewAlert[] = []
  for (const desk of await callEngine('listDesks', null)) {
    if (day === null || desk.archived || desk.data === 'tape' || desk.createdAt >= (day + 1) * DAY_MS) continue
    const results = await readDatabase((db) => selectDayResults(db, desk.id, day * DAY_MS, (day + 1) * DAY_MS))
    alerts.push(alertOf(desk, now, summarise(desk, day, results)))
  }
  await readDatabase((db) =>
    db.transaction(async (tx) => {
      await insertAlerts(tx, alerts)
      await writeMark(tx, SUMMARY_MARK, { day: today })
    }),
  )
}
