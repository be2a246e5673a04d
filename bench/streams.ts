import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { get } from 'node:http'
import { connect, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium, type Page } from '@playwright/test'
import type { FillView } from '@/lib/views/records'
import type { TowerView } from '@/lib/views/tower'
import { BROWSER, NO_BROWSER } from '@/test/browser/find-browser'
import { startTower } from '@/test/support/tower'
import { report } from './report'
import { percentile } from './statistics'
import { readMetric } from './tower-client'

const TARGET_MS = 250
const STREAMS = 100
const PATIENCE_MS = 300_000
/** A stream sends at least every two seconds, so a queue that stands this long is full. */
const STANDING_MS = 3000
/** So that no guard ends the run of orders. */
const ROOM = { risk: { dailyLoss: 1000, maxMarketPercent: 100, deployFraction: 1 } }

interface Shown {
  readonly text: string
  readonly askedAt: number
  readonly readAt: number
  readonly paintedAt: number
}

const NEVER: Shown = { text: '', askedAt: Infinity, readAt: Infinity, paintedAt: Infinity }

async function call<Reply>(url: string, method = 'GET', body?: object): Promise<Reply> {
  return (await fetch(url, { method, body: JSON.stringify(body) })).json() as Promise<Reply>
}

/** Asks for the stream and never reads, not even into Node's own buffer. */
async function openStalled({ hostname, port, host }: URL): Promise<Socket> {
  const socket = connect(Number(port), hostname).pause()
  await once(socket, 'connect')
  socket.on('error', () => {}).write(`GET /api/stream HTTP/1.1\r\nHost: ${host}\r\n\r\n`)
  return socket
}

/** What Linux holds at the tower's end of a connection. Null once the tower has cut it off. */
function unsentTo(port: number): number | null {
  const rows = readFileSync('/proc/net/tcp', 'utf8').split('\n')
  const remote = `:${port.toString(16).toUpperCase().padStart(4, '0')}`
  const row = rows.map((line) => line.trim().split(/\s+/)).find((cells) => cells[2]?.endsWith(remote))
  return row?.[3] === '01' ? Number.parseInt(row[4] ?? '', 16) : null
}

async function untilFull(port: number): Promise<number> {
  const deadline = performance.now() + PATIENCE_MS
  for (let before: number | null = null; performance.now() < deadline; await sleep(STANDING_MS)) {
    const unsent = unsentTo(port)
    if (unsent && unsent === before) return unsent
    before = unsent
  }
  throw new Error('The stalled stream’s buffers did not fill.')
}

/** Notes for each row of the log when the browser first painted it, and the read of the list that brought it. */
async function watchLog(page: Page): Promise<Shown[]> {
  const shown: Shown[] = []
  await page.exposeFunction('noteShown', (row: Shown) => shown.push(row))
  await page.evaluate(`{
    const seen = new WeakSet()
    const wallTime = (ms) => Date.now() - performance.now() + ms
    performance.setResourceTimingBufferSize(100000)
    new MutationObserver(() => {
      for (const row of document.querySelectorAll('table[aria-label="Fills"] tbody tr')) {
        if (seen.has(row)) continue
        seen.add(row)
        row.scrollIntoView({ block: 'nearest' })
        const read = performance.getEntriesByType('resource').findLast(({ name }) => name.includes('/api/fills'))
        const known = { text: row.textContent, askedAt: wallTime(read.startTime), readAt: wallTime(read.responseEnd) }
        requestAnimationFrame(() => setTimeout(() => noteShown({ ...known, paintedAt: Date.now() })))
      }
    }).observe(document.body, { childList: true, subtree: true })
  }`)
  return shown
}

/** Buys whatever is nearest to even odds. Each order is of a size of its own, by which its row is known. */
async function buy(origin: string, count: number): Promise<void> {
  const { markets } = await call<TowerView>(`${origin}/api/tower`)
  const [offer] = markets
    .filter(({ minShares }) => minShares === '5')
    .flatMap(({ id, outcomes }) => outcomes.map(({ name, ask }) => ({ market: id, outcome: name, ask: Number(ask) })))
    .sort((a, b) => Math.abs(a.ask - 0.5) - Math.abs(b.ask - 0.5))
  if (!offer) return
  const terms = { side: 'buy', price: (offer.ask + 0.03).toFixed(2), shares: (5 + count / 100).toFixed(2) }
  await call(`${origin}/api/orders`, 'POST', {
    market: offer.market,
    outcome: offer.outcome,
    timeInForce: 'FAK',
    ...terms,
  })
}

function reportFills(fills: readonly FillView[], shown: readonly Shown[]): void {
  const rows = fills.map(({ shares, outcome, t }) => ({
    t,
    ...(shown.find(({ text, paintedAt }) => paintedAt >= t && text.includes(` ${shares} ${outcome}`)) ?? NEVER),
  }))
  const at = (percent: number, ms: (row: (typeof rows)[number]) => number): number =>
    Math.round(percentile(rows.map(ms), percent))
  const [median, slow = Infinity, worst] = [50, 95, 100].map((percent) => at(percent, (row) => row.paintedAt - row.t))
  const figure = `median ${median} ms, 95th percentile ${slow} ms, at worst ${worst} ms, of ${rows.length}`
  report('Fill to screen', figure, { text: `${TARGET_MS} ms`, met: slow <= TARGET_MS })
  const steps = [
    `${at(50, (row) => row.askedAt - row.t)} ms until the page asks for its list`,
    `${at(50, (row) => row.readAt - row.askedAt)} ms to read it`,
    `${at(50, (row) => row.paintedAt - row.readAt)} ms to draw it`,
  ]
  report('Median steps', steps.join(', '))
}

async function measureFills(origin: string, page: Page): Promise<void> {
  const stalled = await openStalled(new URL(origin))
  const port = stalled.localPort ?? 0
  const unsent = await untilFull(port)
  const fullAt = performance.now()
  // With the page's and the stalled one.
  const readers = Array.from({ length: STREAMS - 2 }, () =>
    get(`${origin}/api/stream`, (reply) => reply.on('error', () => {}).resume()).on('error', () => {}),
  )
  await Promise.all(readers.map((reader) => once(reader, 'response')))
  const shown = await watchLog(page)
  const read = (series: string): Promise<number> => readMetric(origin, series)
  const open = await read('open_streams')
  const [memory, cpu] = [await read('process_resident_memory_bytes'), await read('process_cpu_seconds_total')]
  const began = performance.now()
  for (let count = 1; unsentTo(port) !== null && performance.now() - fullAt < PATIENCE_MS; count++) {
    await buy(origin, count)
    // No multiple of any period in the tower or the page.
    await sleep(400 + ((count * 137) % 300))
  }
  const fate = unsentTo(port) === null ? 'cut off' : 'still OPEN'
  const stalledSeconds = (performance.now() - fullAt + STANDING_MS) / 1000
  await sleep(3000)
  const share = ((await read('process_cpu_seconds_total')) - cpu) / ((performance.now() - began) / 1000)
  const megabytes = [memory, await read('process_resident_memory_bytes')].map((bytes) => (bytes / 1e6).toFixed(0))
  report('Streams', `${open} open, and ${await read('open_streams')} at the end`)
  report(
    'Stalled stream',
    `${(unsent / 1e6).toFixed(1)} MB in the system’s buffer, ${fate} after ${stalledSeconds.toFixed(0)} s`,
  )
  report('Tower', `${(share * 100).toFixed(0)}% of a core, ${megabytes.join(' MB before and ')} MB after`)
  for (const reader of [...readers, stalled]) reader.destroy()
  reportFills((await call<{ data: FillView[] }>(`${origin}/api/fills?strategy=manual&limit=1000`)).data, shown)
}

/** Fills on the trading demo desk, whose clock is the wall's, for as long as the tower bears with the stalled stream. */
export async function measureStreams(): Promise<void> {
  if (process.platform !== 'linux')
    throw new Error('This benchmark reads a socket’s buffers from /proc, so it needs Linux.')
  if (!BROWSER) throw new Error(NO_BROWSER)
  const tower = await startTower({ env: { TOWER_DEMO_MINUTES: '5' } })
  try {
    await call(`${tower.url}/api/config`, 'PATCH', ROOM)
    const browser = await chromium.launch({ executablePath: BROWSER })
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
      await page.goto(`${tower.url}/?log=fills&strategy=manual`)
      await measureFills(tower.url, page)
    } finally {
      await browser.close()
    }
  } finally {
    await tower.stop()
  }
}
