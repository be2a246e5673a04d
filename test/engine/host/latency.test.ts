import { expect, test } from 'vitest'
import type { DeskEvent } from '@/lib/core/events'
import type { Desk } from '@/lib/engine/desk'
import { CALLS } from '@/lib/engine/host/calls'
import { DeskMeter } from '@/lib/engine/host/meters/desk-meter'
import { isPost, RealDesk, soon } from '@/test/engine/real/real-desk'
import { eventually, replay } from './engine'
import { at, books, spotJump, writeTape } from './tapes'

const REAL = { id: 'real', execution: 'real', latencyMs: 0 } as const
const FRAME: DeskEvent = { t: 1, type: 'frame', feed: 'polymarket', data: {} }

/** A desk that takes `thinks` over each frame and then orders, on a clock that the test moves. */
function timedDesk() {
  const state = { now: 0, thinks: 1, beatOrders: false }
  const lastIds = { order: 0 }
  const desk = {
    journal: { lastIds },
    orders: { find: () => undefined },
    advance: () => state.beatOrders && lastIds.order++,
    apply() {
      state.now += state.thinks
      lastIds.order++
    },
  } as unknown as Desk
  const meter = new DeskMeter(REAL, { desk }, () => state.now)
  function send(order: number, waits: number[]) {
    for (const [index, step] of (['signed', 'committed', 'sent', 'acknowledged'] as const).entries()) {
      state.now += waits[index]
      meter.stamp(order, step)
    }
  }
  const figures = (of: 'steps' | 'totals') =>
    meter.view(REAL)[of].map(({ step, count, medianMs, p99Ms }) => `${step} ${count} ${medianMs} ${p99Ms}`)
  return { state, meter, send, figures, frame: () => meter.apply(desk, FRAME) }
}

test('each step is timed from the one before, over the newest thousand orders', () => {
  const { state, meter, send, figures, frame } = timedDesk()
  expect(figures('totals')).toEqual(['sent 0 null null', 'acknowledged 0 null null'])
  for (let order = 1; order <= 1200; order++) {
    state.thinks = order <= 200 ? 9999 : order - 200
    frame()
    send(order, [2, 3, 4, 50])
    meter.tend()
  }
  expect([...figures('steps'), ...figures('totals')]).toEqual([
    'decided 1000 500 990',
    'signed 1000 2 2',
    'committed 1000 3 3',
    'sent 1000 4 4',
    'acknowledged 1000 50 50',
    'sent 1000 509 999',
    'acknowledged 1000 559 1049',
  ])
})

test('an order of the heartbeat is not put down to the frame, and one that never left has no later steps', () => {
  const { state, send, figures, frame } = timedDesk()
  state.beatOrders = true
  frame()
  send(1, [2, 3, 4, 50])
  expect(figures('steps')).toEqual([
    'decided 1 1 1',
    'signed 1 3 3',
    'committed 1 3 3',
    'sent 1 4 4',
    'acknowledged 1 50 50',
  ])
  expect(figures('totals')).toEqual(['sent 0 null null', 'acknowledged 0 null null'])
})

test('a real order is timed to the venue’s answer, and logged with its desk and id', async () => {
  const real = await RealDesk.open()
  real.world.venue.mishap = (call) => (isPost(call) ? { reply: 60 } : undefined)
  const { id } = await real.send('buy 10 Up at 0.30')
  const latency = () => CALLS.getLatency(real.host, { desk: 'real' })
  await soon(() => latency().steps.map(({ count }) => count)).toEqual([0, 1, 1, 1, 1])
  expect(latency().steps[4].medianMs).toBeGreaterThanOrEqual(55)
  expect(latency()).toMatchObject({ execution: 'real', simulatedMs: null })
  expect(latency().frames).toBeGreaterThan(0)
  await soon(() => real.news).toContainEqual(
    expect.objectContaining({ desk: 'real', order: id, status: 'open', price: '0.3', execution: 'real' }),
  )
})

test('a paper desk has only the steps that really happen, and calls its venue’s delay simulated', async () => {
  const api = await replay(writeTape(spotJump(), at(21, ...books(49))))
  const latency = () => api.ok('GET', '/latency')
  await eventually(async () => (await latency()).steps.map(({ step, count }) => [step, count > 0])).toEqual([
    ['decided', true],
    ['committed', true],
  ])
  expect(await latency()).toMatchObject({ execution: 'paper', simulatedMs: 250, totals: [], frames: 63 })
})
