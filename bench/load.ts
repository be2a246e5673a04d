import { setTimeout as sleep } from 'node:timers/promises'
import { orders } from '@/db/schema'
import { toCash } from '@/lib/core/money'
import { WINDOWS } from '@/lib/core/series'
import { changeConfig } from '@/lib/services/config'
import { createDesk } from '@/lib/services/desks'
import { callEngine, readDatabase } from '@/lib/services/engine'
import { type FakeServices, startIdleServices } from '@/test/fakes/services'
import { withEngine } from './engine'
import { engineHeap, isFlat, listHeaps } from './heap'
import { LoadFeed } from './load-feed'
import { type Bench, readCount, report } from './report'
import { percentile, spread } from './statistics'

const RATE = 10_000
const LOOKS = 10
const PRICE_EVERY_MS = 100
/** A frame that waits longer than this is a backlog. */
const MOST_LAG_MS = 1000
const PATIENCE_MS = 60_000
/** Beside the main strategies, most of which need a coin's price, these trade any market. */
const ALSO_ON = ['flow', 'mean-reversion', 'extremes']

/** The sum of one of the engine's metrics, over the series that have this label value if one is given. */
async function readMetric(name: string, label?: string): Promise<number> {
  const { families } = await callEngine('getMetrics', null)
  return (families.flat().find((family) => family.name === `oddstower_${name}`)?.values ?? [])
    .filter(({ labels }) => labels.desk !== 'demo' && (!label || Object.values(labels).includes(label)))
    .reduce((total, { value }) => total + value, 0)
}

const framesHandled = (): Promise<number> => readMetric('feed_frames_total', 'polymarket')
const busySeconds = (): Promise<number> => readMetric('event_loop_busy_seconds_total')

async function until(what: string, isDone: () => Promise<boolean>): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  while (!(await isDone())) {
    if (performance.now() > deadline) throw new Error(`After a minute, the engine has still not ${what}.`)
    await sleep(5)
  }
}

async function openDesks(feed: LoadFeed, { clob }: FakeServices): Promise<void> {
  const money = { cash: toCash('100000'), dailyLoss: toCash('100000') }
  const strategies = Object.fromEntries(ALSO_ON.map((id) => [id, { enabled: true }]))
  for (const { coin, slugs } of feed.desks) {
    const series = { coins: [coin], windows: WINDOWS }
    const { id: desk } = await createDesk({ data: 'live', series, actor: 'bench', ...money })
    await callEngine('addMarkets', { desk, slugs })
    await changeConfig({ desk, actor: 'bench' }, { strategies })
  }
  await until('subscribed to every market', async () => clob.subscribed.length === 2 * feed.books.length)
  // The first books are no part of the count.
  await sleep(1000)
}

async function run(feed: LoadFeed, seconds: number): Promise<void> {
  const [before, busyBefore] = [await framesHandled(), await busySeconds()]
  const startedAt = performance.now()
  const elapsed = (): number => performance.now() - startedAt
  const total = seconds * RATE
  const [lags, heaps]: [number[], number[]] = [[], []]

  async function send(): Promise<number> {
    while (feed.sent < total) {
      const due = Math.min(total, (elapsed() * RATE) / 1000, feed.sent + RATE / 10)
      while (feed.sent < due) feed.sendFrame()
      await sleep(1)
    }
    return elapsed()
  }
  async function timeLag(): Promise<void> {
    const [from, { sent }] = [performance.now(), feed]
    await until('caught up', async () => (await framesHandled()) - before >= sent)
    lags.push(performance.now() - from)
  }
  async function watch(): Promise<void> {
    while (feed.sent < total) {
      await sleep(1000)
      await timeLag()
      if (heaps.length + 1 <= (feed.sent / total) * LOOKS) heaps.push(await engineHeap())
    }
    await timeLag()
  }
  const [sendingMs] = await Promise.all([send(), watch()])

  const busy = ((await busySeconds()) - busyBefore) / (elapsed() / 1000)
  const rate = feed.sent / (sendingMs / 1000)
  const counts = [feed.sent, (await framesHandled()) - before, Math.round(rate)].map((n) => n.toLocaleString('en'))
  const placed = await readDatabase((db) => db.$count(orders))
  report('Markets', `${feed.books.length} on ${feed.desks.length} desks, which record. Orders stored: ${placed}`)
  report('Frames', `${counts[0]} sent and ${counts[1]} handled, at ${counts[2]} a second`)
  report('Engine thread', `busy for ${(100 * busy).toFixed(0)}% of the time`)
  report('Lag', `${spread(lags)}; the last ${lags.at(-1)?.toFixed(0)} ms`, {
    text: 'no backlog',
    met: rate >= 0.99 * RATE && percentile(lags, 100) < MOST_LAG_MS,
  })
  report('Engine’s heap', listHeaps(heaps), { text: 'flat', met: isFlat(heaps) })
}

/** Each second it notes how many frames have been sent. The lag is the time until the engine has handled as many. */
export async function measureLoad(bench: Bench): Promise<void> {
  const seconds = readCount(bench, 'seconds', 300)
  const fakes = await startIdleServices()
  for (const name of Object.keys(process.env)) if (/^(POLY|CHAINLINK_)/.test(name)) delete process.env[name]
  Object.assign(process.env, fakes.env, { TOWER_DATA_DIR: bench.folder, TOWER_DEMO_MINUTES: '0' })
  const feed = new LoadFeed(fakes, 1000 * seconds + 2 * PATIENCE_MS)
  const prices = setInterval(() => feed.sendPrices(), PRICE_EVERY_MS)
  try {
    await withEngine(bench.root, bench.folder, () => openDesks(feed, fakes).then(() => run(feed, seconds)))
  } finally {
    clearInterval(prices)
    await fakes.stop()
  }
}
