import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import type { CallInput } from '@/lib/engine/host/protocol'
import { Random } from '@/lib/feeds/demo/random'
import { usedDatabase } from '@/test/engine/host/engine'
import type { FakeVenue, FakeVenueSetup } from '@/test/fakes/fake-venue'
import { startPolymarket } from '@/test/fakes/polymarket/as-venue'
import { START_VENUE } from '@/test/fakes/venues'
import { soon } from './desk-rig'
import { startEngine } from './forked-engine'
import { expectSameBooks, LOOSE_LIMITS, randomOrder, stir } from './random-trading'
import { deskRequest, settingsFor } from './venue-desk'

const SEED = Number(process.env.FAULT_SEED ?? 2026)
const desk = 'real'
/** Its trades take long enough to settle that a kill can fall in between. */
const START = { ...START_VENUE, polymarket: (setup: FakeVenueSetup) => startPolymarket(setup, 40) }

/** The kill falls as a post or a cancel arrives, just after the venue has acted, or at any moment. */
function planKill(random: Random, venue: FakeVenue, kill: () => void) {
  const moment = random.below(4)
  let countdown = 3 + random.below(12)
  venue.disturbCalls((call, isPost) => {
    const counts = moment === 0 ? call.method === 'DELETE' || call.url.pathname.includes('cancel') : isPost
    if (!counts || --countdown !== 0 || moment === 1) return undefined
    setTimeout(kill, moment === 3 ? random.below(40) : 0)
    return moment === 2 && random.chance(0.5) ? { request: 'lose' } : { request: moment === 3 ? 0 : 50 }
  })
  venue.disturbFrames((send) => (moment === 1 && countdown <= 0 ? kill() : send()))
}

test.for([
  [15, 'polymarket'],
  [8, 'kalshi'],
  [8, 'limitless'],
] as const)(
  'after %i kills at random points, the books of %s and ours are equal, and each request made one order',
  { timeout: 600_000 },
  async ([kills, name]) => {
    const [world, databaseUrl] = await Promise.all([START[name]({ cash: 100_000, unthrottled: true }), usedDatabase()])
    const settings = await settingsFor([world])
    const random = new Random(SEED)
    world.failTrades?.(() => random.chance(0.05))
    let engine = await startEngine(databaseUrl, settings)
    await engine.call('createRealDesk', deskRequest([{ venue: name }]))
    await engine.call('changeConfig', { desk, actor: 'test', note: null, patch: LOOSE_LIMITS })
    const ready = () => soon(async () => (await engine.tower())?.venues[0]?.problems).toEqual([])
    const placed = new Set<string>()
    /** A request whose answer died with the process is repeated, under the same key. */
    let unanswered: CallInput<'placeOrder'> | null = null
    const place = async (request: CallInput<'placeOrder'>) => {
      const answer = await engine.call('placeOrder', request)
      unanswered = answer ? null : request
      if (answer && 'value' in answer) placed.add(answer.value.id)
    }

    for (let round = 0; round < kills; round++) {
      await ready()
      planKill(random, world, engine.kill)
      for (let view = await engine.tower(); view; view = await engine.tower()) {
        stir(random, world)
        const victim = view.orders[random.below(view.orders.length)]
        if (victim && random.chance(0.4)) void engine.call('cancelOrder', { desk, order: Number(victim.id) })
        await place(
          unanswered ?? {
            desk,
            actor: 'test',
            order: randomOrder(random, world, view),
            idempotency: { key: crypto.randomUUID(), fingerprint: '' },
          },
        )
      }
      await engine.dead
      expect(engine.log.join()).not.toMatch(/disagree|fault/)
      world.disturbCalls(null)
      world.disturbFrames((send) => send())
      // Trading goes on while nobody is there to see it.
      for (const _ of [1, 2, 3]) stir(random, world)
      await sleep(random.below(100))
      engine = await startEngine(databaseUrl, settings)
    }

    await ready()
    if (unanswered) await place(unanswered)
    await engine.call('changeDesk', { desk, patch: { state: 'halted' } })
    await soon(async () => [(await engine.tower())?.orders, world.isSettled()]).toEqual([[], true])
    await expect
      .poll(async () => (await engine.tower()) && expectSameBooks(databaseUrl, world), { timeout: 30_000 })
      .toBe(placed.size)
    expect(await engine.stop()).toEqual({})
    expect([placed.size > (kills * 10) / 3, world.violations()]).toEqual([true, []])
  },
)
