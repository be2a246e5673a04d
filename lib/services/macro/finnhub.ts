import { createHash } from 'node:crypto'
import { z } from 'zod'
import type { Database } from '@/db/connect'
import { readMark, writeMark } from '@/db/queries/marks'
import type { Env } from '@/lib/core/settings'
import { HOUR_MS } from '@/lib/core/time'
import { Outage } from '@/lib/feeds/live/outage'
import { readDatabase } from '@/lib/services/engine'
import type { Bar } from '@/lib/signals/bars'
import { HttpService } from '@/lib/venues/http'
import { readWire } from '@/lib/venues/wire'
import { clip, type Run } from './part'
import { readFinnhubSettings } from './settings'

const TIMEOUT_MS = 10_000
const MOST_ARTICLES = 300
const LONGEST_URL = 1000
/** A fund that follows the dollar index, for which Finnhub has no symbol of its own. */
const DOLLAR_FUND = 'UUP'
const DOLLAR_DAYS = 200

export const NEWS_CATEGORIES = ['general', 'crypto'] as const
export type NewsCategory = (typeof NEWS_CATEGORIES)[number]

const FEATURES = ['general news', 'crypto news', 'dollar candles'] as const
type Feature = (typeof FEATURES)[number]

const refusal = z.object({ ofKey: z.string().nullable() }).default({ ofKey: null })
const planError = z.object({ error: z.string() })

const words = (most: number) => z.string().transform((text) => clip(text, most))
const article = z.object({
  id: z.int().positive(),
  datetime: z.number().positive(),
  headline: words(300).refine(Boolean),
  summary: words(300).catch(''),
  source: words(60).catch(''),
  url: z.httpUrl().max(LONGEST_URL).nullable().catch(null),
})
export type Article = z.infer<typeof article>

const prices = z.array(z.number().positive())
const candles = z.union([
  z.object({ s: z.literal('no_data') }),
  z
    .object({ s: z.literal('ok'), t: prices, o: prices, h: prices, l: prices, c: prices })
    .refine(({ t, o, h, l, c }) => [o, h, l, c].every(({ length }) => length === t.length)),
])

const markOf = (feature: Feature): string => `finnhub refused ${feature}`
/** A refusal holds for one key, since another may be of a better plan. */
const digestOf = (env: Env): string =>
  createHash('sha256')
    .update(readFinnhubSettings(env).key ?? '')
    .digest('hex')
    .slice(0, 16)

export async function readRefused(db: Database, env: Env): Promise<Feature[]> {
  const refused: Feature[] = []
  for (const feature of FEATURES)
    if ((await readMark(db, markOf(feature), refusal)).ofKey === digestOf(env)) refused.push(feature)
  return refused
}

export async function forgetRefusals(db: Database): Promise<void> {
  for (const feature of FEATURES) await writeMark(db, markOf(feature), { ofKey: null })
}

/** Null when the plan lacks the feature, which is then never asked for again. No error repeats Finnhub's words. */
async function ask(
  { env, signal }: Run,
  feature: Feature,
  path: string,
  query: Record<string, string>,
): Promise<{ body: unknown } | null> {
  if ((await readDatabase((db) => readRefused(db, env))).includes(feature)) return null
  const { url, key: token = '' } = readFinnhubSettings(env)
  const service = new HttpService('Finnhub', url, TIMEOUT_MS)
  const { status, body } = await service
    .request('GET', `${path}?${new URLSearchParams({ ...query, token })}`, '', {}, signal)
    .finally(() => service.close())
  if (status === 200) return { body }
  // A 403 in any other form is a proxy's, and may pass.
  if (status === 403 && planError.safeParse(body).success) {
    await readDatabase((db) => writeMark(db, markOf(feature), { ofKey: digestOf(env) }))
    return null
  }
  if (status === 401) throw new Outage(`${service.who} refused the key. Check FINNHUB_API_KEY.`)
  if (status === 429) throw new Outage(`${service.who} says that the key has made too many calls this minute.`)
  throw new Outage(`${service.who} refused the request for ${feature} (HTTP ${status}).`)
}

/** The articles after `minId`, without those that cannot be read. */
export async function fetchNews(run: Run, category: NewsCategory, minId: number): Promise<Article[] | null> {
  const reply = await ask(run, `${category} news`, '/news', { category, minId: String(minId) })
  if (!reply) return null
  const rows = readWire(z.array(z.unknown()), reply.body, 'Finnhub’s list of news')
  const articles = rows.slice(0, MOST_ARTICLES).flatMap((row) => article.safeParse(row).data ?? [])
  if (rows.length > 0 && articles.length === 0) throw new Outage('None of Finnhub’s articles is in the expected form.')
  return articles
}

/** Closed daily candles, oldest first. None on the free plan. */
export async function fetchDollarCandles(run: Run): Promise<Bar[]> {
  const to = Math.floor(run.now / 1000)
  const query = { symbol: DOLLAR_FUND, resolution: 'D', from: String(to - DOLLAR_DAYS * 86_400), to: String(to) }
  const reply = await ask(run, 'dollar candles', '/stock/candle', query)
  const read = reply && readWire(candles, reply.body, 'Finnhub’s list of candles')
  if (read?.s !== 'ok') return []
  const { t, o, h, l, c } = read
  return t
    .map((start, at) => ({ t: start * 1000, open: o[at], high: h[at], low: l[at], close: c[at], volume: 0 }) as Bar)
    .filter((bar) => bar.t + 24 * HOUR_MS <= run.now)
}
