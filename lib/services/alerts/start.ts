import { pruneAlerts } from '@/db/queries/alerts'
import type { Background } from '@/lib/services/background/background'
import { callEngine, onCommitted, readDatabase } from '@/lib/services/engine'
import { repeatOnNews } from '@/lib/services/on-news'
import { summariseEndedDay } from './daily-summary'
import { ConditionWatch } from './watch-conditions'
import { tellOfTrading, whenAlertsBegan } from './watch-trading'

const LOOK_MS = 1000
const KEPT_OF_EACH_KIND = 2000

function followTrading(background: Background): void {
  const upToDate = new Set<string>()
  const startedAt = Date.now()
  let began: number | undefined
  const stopListening = onCommitted(({ desk, topics }) => {
    if (topics.includes('fills') || topics.includes('trades')) upToDate.delete(desk)
  })
  background.signal.addEventListener('abort', stopListening)
  repeatOnNews(background, { name: 'Alerts of trading', pauseMs: LOOK_MS, topics: ['fills', 'trades'] }, async () => {
    began ??= await whenAlertsBegan(startedAt)
    const desks = await callEngine('listDesks', null)
    for (const desk of desks) {
      if (upToDate.has(desk.id)) continue
      // Marked first, so that a commit which lands meanwhile takes the mark away.
      upToDate.add(desk.id)
      let isBehind = true
      try {
        isBehind = await tellOfTrading(desk, began, Date.now())
      } finally {
        if (isBehind) upToDate.delete(desk.id)
      }
    }
    return desks.some(({ id }) => !upToDate.has(id))
  })
}

export function startAlerts(background: Background): void {
  const watch = new ConditionWatch()
  followTrading(background)
  background.repeat('Alerts of conditions', LOOK_MS, () => watch.look(Date.now()))
  background.repeat('The daily summary', 30_000, () => summariseEndedDay(Date.now()))
  background.repeat('Clearing old alerts', 600_000, () => readDatabase((db) => pruneAlerts(db, KEPT_OF_EACH_KIND)))
}
