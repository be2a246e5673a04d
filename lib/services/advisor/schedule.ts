import { z } from 'zod'
import { selectLastTrades } from '@/db/queries/advisor-history'
import { selectAdvisorRuns } from '@/db/queries/advisor-runs'
import { selectLabStatus } from '@/db/queries/lab-queue'
import { readMark, writeMark } from '@/db/queries/marks'
import type { Background } from '@/lib/services/background/background'
import { getDesk } from '@/lib/services/desks'
import { callEngine, readDatabase } from '@/lib/services/engine'
import { modelName } from '@/lib/services/model/ask'
import type { AdvisorSettings, AdvisorView } from '@/lib/views/advisor'
import { failSilentRuns, SILENCE_MS } from './endings'
import { runAdvisor, stopping } from './run-advisor'
import { getSettings } from './settings'

const LOOK_MS = 20_000
/** A run that fell due while the tower was down waits this long, so that it does not compete with the start. */
const SETTLE_MS = 300_000

const looked = z.object({ at: z.number() }).optional()
const markOf = (desk: string): string => `advisor.looked.${desk}`

/** One period after the schedule last looked or a run last began. Null before either. */
async function dueAt(desk: string, { everyMinutes }: AdvisorSettings): Promise<number | null> {
  const [mark, [last]] = await readDatabase((db) =>
    Promise.all([readMark(db, markOf(desk), looked), selectAdvisorRuns(db, desk, { limit: 1 })]),
  )
  return mark || last ? Math.max(mark?.at ?? 0, last?.startedAt ?? 0) + everyMinutes * 60_000 : null
}

/** It has enough trades, and one at least that the last run did not get through. */
async function hasNews(desk: string, settings: AdvisorSettings): Promise<boolean> {
  const [trades, [last]] = await readDatabase((db) =>
    Promise.all([selectLastTrades(db, desk, settings.trades), selectAdvisorRuns(db, desk, { limit: 1 })]),
  )
  return trades.length >= settings.trades && (last?.status !== 'done' || last.review?.lastTrade !== trades[0]?.id)
}

/** Runs the first desk that is due. The others, and all while a person has runs in the lab, wait for a later call. */
export async function runDue(startedAt: number, now: number): Promise<void> {
  await failSilentRuns(Math.max(startedAt, now - SILENCE_MS), now)
  for (const { id: desk, archived } of await callEngine('listDesks', null)) {
    const settings = await getSettings(desk)
    if (archived || !settings.scheduled) continue
    const due = await dueAt(desk, settings)
    if (due !== null && now < Math.max(due, startedAt + SETTLE_MS)) continue
    if (due !== null && (await readDatabase(selectLabStatus)).waiting > 0) return
    if (due !== null && (await hasNews(desk, settings)))
      return void (await runAdvisor({ desk, actor: 'schedule' }, { scheduled: true, now }))
    await readDatabase((db) => writeMark(db, markOf(desk), { at: now }))
  }
}

export function startAdvisor(background: Background): void {
  const startedAt = Date.now()
  stopping().signal = background.signal
  // The loops may move to another process, while this one goes on serving pages.
  background.signal.addEventListener('abort', () => {
    stopping().signal = new AbortController().signal
  })
  background.repeat('Advisor', LOOK_MS, () => runDue(startedAt, Date.now()))
}

export async function getAdvisor(desk: string): Promise<AdvisorView> {
  const [{ archived }, settings] = await Promise.all([getDesk(desk), getSettings(desk)])
  const nextAt = settings.scheduled && !archived ? await dueAt(desk, settings) : null
  return { settings, model: modelName(), nextAt }
}
