import { z } from 'zod'
import { insertItems, type NewItem } from '@/db/queries/macro'
import { readMark, writeMark } from '@/db/queries/marks'
import { HOUR_MS } from '@/lib/core/time'
import { Outage } from '@/lib/feeds/live/outage'
import { readDatabase } from '@/lib/services/engine'
import type { HeadlineView } from '@/lib/views/macro'
import { type Article, fetchNews, NEWS_CATEGORIES, type NewsCategory } from './finnhub'
import { keyOf, readLabelled } from './labels'
import { type Finding, type Run, tally, weigh } from './part'

const WINDOW_MS = 24 * HOUR_MS
const HALF_LIFE_MS = 6 * HOUR_MS

const cursor = z.object({ minId: z.number() }).default({ minId: 0 })

function itemOf({ datetime, headline, summary, source, url }: Article, now: number): NewItem {
  const at = Math.min(now, datetime * 1000)
  return { key: keyOf('headline', headline), kind: 'headline', at, text: headline, detail: summary, source, url }
}

/** False when the plan lacks the category. The cursor moves with the articles, so a failure later loses none. */
async function collect(run: Run, category: NewsCategory): Promise<boolean> {
  const mark = `finnhub ${category} news`
  const { minId } = await readDatabase((db) => readMark(db, mark, cursor))
  const articles = await fetchNews(run, category, minId)
  if (!articles) return false
  const items = articles.map((article) => itemOf(article, run.now))
  await readDatabase((db) =>
    db.transaction(async (tx) => {
      await insertItems(tx, items)
      await writeMark(tx, mark, { minId: Math.max(minId, ...articles.map(({ id }) => id)) })
    }),
  )
  return true
}

export async function readNews(run: Run): Promise<Finding<HeadlineView>> {
  let isServed = false
  for (const category of NEWS_CATEGORIES) isServed = (await collect(run, category)) || isServed
  if (!isServed)
    throw new Outage('The Finnhub plan has no news. Change the plan or the key, and turn the signal off and on.')
  const { items, note } = await readLabelled(run, 'headline', run.now - WINDOW_MS)
  const relevant = items.filter(({ label }) => label.relevance > 0)
  const weighed = relevant.map(({ key, at, text, source, url, label }) => ({
    weight: (label.relevance / 3) * 0.5 ** (Math.max(0, run.now - at) / HALF_LIFE_MS),
    lean: label.direction / 2,
    shown: { id: key, at, text, source, url, ...label },
  }))
  const counts = `Relevant headlines in 24 hours: ${relevant.length} of ${items.length}, of which ${tally(weighed.map(({ lean }) => lean))}.`
  return { ...weigh(weighed), summary: counts + note }
}
