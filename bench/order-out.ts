import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import type { WebSocket } from 'ws'
import type { LatencyView } from '@/lib/views/latency'
import { startWorld, type World } from '@/test/fakes/polymarket/world'
import { type Credentials, PASSWORD, sendTo, signInWithPassword } from '@/test/support/sign-in'
import { startTower } from '@/test/support/tower'
import { measureBareCommit } from './bare-commit'
import { withDatabase } from './engine'
import { underSweep } from './lab'
import { type Bench, readCount, report } from './report'
import { percentile, spread } from './statistics'

const WARM_UP = 100
const SAMPLES = 500
const PAUSE_MS = 40
const PATIENCE_MS = 30_000
const REAL_DESK = { execution: 'real', dailyLoss: '100', confirm: 'trade real money', series: { windows: ['15m'] } }

/** A fake Polymarket, late in its market's window. The engine must be started after this, to be pointed at it and at nothing else. */
export async function startVenue(): Promise<World> {
  const world = await startWorld({ elapsedMs: 3_600_000, leftMs: 1_800_000 })
  for (const name of Object.keys(process.env))
    if (/^(POLY|CHAINLINK_|TOWER_PASSWORD)/.test(name)) delete process.env[name]
  Object.assign(process.env, world.env, { TOWER_PASSWORD: 'bench' })
  return world
}

async function until(isDone: () => boolean): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  while (!isDone()) {
    if (performance.now() > deadline) throw new Error('The real desk placed no order.')
    await sleep(5)
  }
}

/** Resolves once the tower has read all that was sent on these sockets. */
async function heard(sockets: readonly WebSocket[]): Promise<void> {
  for (const socket of sockets) socket.ping()
  await Promise.all(sockets.map((socket) => once(socket, 'pong', { signal: AbortSignal.timeout(PATIENCE_MS) })))
}

/** From writing a frame that makes `time-decay` bid on both outcomes to the socket, until the request with the two orders is in. */
async function timeOrders({ venue, matching, market, book }: World, count: number): Promise<number[]> {
  const level = (price: string) => [{ price, size: '100' }]
  const frame = { event_type: 'book', asset_id: market.assets[0], bids: level('0.48'), asks: level('0.52') }
  const text = JSON.stringify(frame)
  const times: number[] = []
  let sentAt: number | null = null
  venue.intercept = ({ pathname }, { req }) => {
    if (sentAt === null || req.method !== 'POST' || pathname !== '/orders') return false
    times.push(performance.now() - sentAt)
    sentAt = null
    return false
  }
  for (let round = 0; round < count; round++) {
    await until(() => matching.open.length === 2)
    // Outside its band, and with its bids gone, the strategy waits for the next frame.
    book('0.04', '0.06')
    await heard(venue.clients)
    for (const order of matching.open) matching.cancel(order)
    await heard(venue.clients)
    await sleep(PAUSE_MS * (1 + (round % 7) / 7))
    book('0.48', '0.52', false)
    venue.apply(frame)
    const sockets = venue.listenersOf(frame)
    sentAt = performance.now()
    for (const socket of sockets) socket.send(text)
    await until(() => sentAt === null)
  }
  return times
}

/** The visitor has a thread of its own, so that it never holds up the venue's time stamps. */
async function whileVisited<Value>(
  root: string,
  workerData: { url: string; headers: Credentials },
  work: () => Promise<Value>,
): Promise<{ value: Value; pages: number }> {
  const visitor = new Worker(join(root, '.build', 'bench', 'visitor.mjs'), { workerData })
  let pages = 0
  visitor.on('message', () => pages++)
  try {
    const failed = once(visitor, 'exit').then(() => Promise.reject(new Error('The visitor left too soon.')))
    return { value: await Promise.race([work(), failed]), pages }
  } finally {
    await visitor.terminate()
  }
}

/** On a whole tower whose demo desk trades too: first left alone, then with its pages loading and a sweep of `tape` running. */
export async function measureOrderOut(bench: Bench, tape: string): Promise<void> {
  const { root, folder } = bench
  const count = readCount(bench, 'samples', SAMPLES)
  report('Bare commit', spread(await withDatabase(root, folder, (url) => measureBareCommit(url, count, PAUSE_MS))))
  const world = await startVenue()
  const spot = setInterval(() => world.services.binance.quote('BTC', 60_000), 250)
  const tower = await startTower({ env: { ...world.env, TOWER_PASSWORD: PASSWORD, TOWER_DEMO_MINUTES: '5' } })
  try {
    const send = sendTo(tower.url)
    const headers = await signInWithPassword(send)
    async function call<Reply>(method: string, path: string, body?: object): Promise<Reply> {
      const reply = await send(method, path, body, { ...headers, Origin: tower.url })
      if (!reply.ok) throw new Error(`${method} ${path}: ${await reply.text()}`)
      return reply.json()
    }
    await call('POST', '/desks', REAL_DESK)
    await call('PATCH', '/config?desk=real', { strategies: { 'time-decay': { enabled: true } } })
    await timeOrders(world, WARM_UP)
    report('Order, when idle', spread(await timeOrders(world, count)))
    const { steps } = await call<LatencyView>('GET', '/latency?desk=real')
    report(
      'Its steps',
      `medians of ${steps.map(({ step, medianMs }) => `${step} ${medianMs?.toFixed(2)}`).join(', ')} ms`,
    )

    const visited = () => whileVisited(root, { url: tower.url, headers }, () => timeOrders(world, count))
    const { value: times, pages } = await underSweep(root, tape, visited)
    report('Frame to order', `${spread(times)}, during a sweep and ${pages} page loads`, {
      text: '2 ms, 10 ms',
      met: percentile(times, 50) <= 2 && percentile(times, 99) <= 10,
    })
  } finally {
    clearInterval(spot)
    await tower.stop().finally(world.stop)
  }
}
