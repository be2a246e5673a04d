import { insertAlerts } from '@/db/queries/alerts'
import { type StoredWindDown, selectUnreported, updateUnreported } from '@/db/queries/wind-downs'
import type { Incident } from '@/lib/core/alert'
import { type LiquidityStep, reachesLiquidity, scopeName, WIND_DOWN_PAGE } from '@/lib/core/wind-down'
import { alertOf } from '@/lib/services/alerts/of-desk'
import type { Background } from '@/lib/services/background/background'
import { announce, callEngine, readDatabase } from '@/lib/services/engine'
import { repeatOnNews } from '@/lib/services/on-news'
import type { WindDownView } from '@/lib/views/wind-down'
import { viewWindDown } from '@/lib/views/wind-down-view'
import { followParked, skipParked } from './liquidity'

const LOOK_MS = 1000
/** A person may be days in coming, and the node is not asked as often for all that time. */
const CHECKS = { eagerForMs: 600_000, eagerMs: 3000, laterMs: 30_000 }
const MOST_REASONS = 5
const ENDINGS: Partial<Record<WindDownView['state'], string>> = {
  waiting: 'waits for a wallet',
  finished: 'has finished',
  stopped: 'was stopped',
  'called-off': 'was called off',
}

function isDue({ liquidity }: StoredWindDown, now: number): boolean {
  if (!liquidity) return true
  return now - liquidity.checkedAt >= (now - liquidity.from < CHECKS.eagerForMs ? CHECKS.eagerMs : CHECKS.laterMs)
}

function newsOf({ id, terms, state, summary, holdings, left, liquidity }: WindDownView): Incident {
  const kept = holdings.filter((holding) => holding.state === 'left').slice(0, MOST_REASONS)
  const reasons = kept.map(({ outcome, question, status }) => `${outcome} in “${question}”: ${status?.text}`)
  const isClean = left.count === 0 && liquidity.every((position) => position.state === 'closed')
  return {
    name: `wind-down ${id} ${state}`,
    kind: 'halt',
    severity: state === 'waiting' ? 'urgent' : isClean ? 'info' : 'warning',
    title: `The wind-down of ${scopeName(terms)} ${ENDINGS[state]}`,
    body: [summary, ...(state === 'waiting' ? [] : reasons)].join(' '),
    link: WIND_DOWN_PAGE,
  }
}

async function nextStep(stored: StoredWindDown, now: number, skippedBy: string | null): Promise<LiquidityStep> {
  const from = stored.liquidity?.from ?? now
  const found = await followParked(stored.desk, stored.liquidity, now)
  const isSkipped = skippedBy !== null && found.some(({ state }) => state === 'waiting')
  const positions = isSkipped ? found.map(skipParked) : found
  return { positions, from, checkedAt: now, skippedBy: isSkipped ? skippedBy : null }
}

/** Takes the liquidity step as far as wallets have. The report and its alert are stored together, once. */
export async function finishWindDown(stored: StoredWindDown, now: number, skippedBy: string | null): Promise<void> {
  const liquidity = reachesLiquidity(stored.windDown) ? await nextStep(stored, now, skippedBy) : null
  const isOver = !liquidity?.positions.some(({ state }) => state === 'waiting')
  const row = { ...stored, liquidity, reportedAt: isOver ? now : null }
  const desk = await callEngine('getDesk', { desk: stored.desk })
  const news = newsOf(viewWindDown(row, { now: desk.now, isHalted: false, holding: [] }))
  await readDatabase((db) =>
    db.transaction(async (tx) => {
      if (await updateUnreported(tx, row)) await insertAlerts(tx, [alertOf(desk, now, news)])
    }),
  )
  announce({ desk: stored.desk, topics: ['wind-downs'] })
}

/** One that fails holds up no other. Gives whether any was without its report. */
export async function finishWindDowns(now: number): Promise<boolean> {
  const unreported = await readDatabase(selectUnreported)
  const due = unreported.filter((stored) => isDue(stored, now))
  const results = await Promise.allSettled(due.map((stored) => finishWindDown(stored, now, null)))
  for (const result of results) if (result.status === 'rejected') throw result.reason
  return unreported.length > 0
}

export function startWindDowns(background: Background): void {
  const loop = { name: 'Finishing wind-downs', pauseMs: LOOK_MS, topics: ['wind-downs'] } as const
  repeatOnNews(background, loop, () => finishWindDowns(Date.now()))
}
