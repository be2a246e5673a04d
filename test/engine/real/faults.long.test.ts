import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { TowerError } from '@/lib/core/errors'
import { CALLS } from '@/lib/engine/host/calls'
import { Random } from '@/lib/feeds/demo/random'
import type { FakeVenue } from '@/test/fakes/fake-venue'
import { START_VENUE } from '@/test/fakes/venues'
import { soon } from './desk-rig'
import { expectSameBooks, LOOSE_LIMITS, openAt, randomOrder, stir } from './random-trading'
import { VenueDesk } from './venue-desk'

const MOST_OPEN = 25
/** Past the client's timeout, and past the time at which it gives an order up. */
const VERY_LATE_MS = 4500
/** The faults are seeded. How they fall in time is not, so each run tries other interleavings. */
const SEED = Number(process.env.FAULT_SEED ?? 2026)

function breakNetwork(random: Random, venue: FakeVenue) {
  const counts = { lost: 0, veryLate: 0, framesLost: 0, failed: 0 }
  let posts = 0
  venue.failTrades?.(() => random.chance(0.04) && ++counts.failed > 0)
  venue.disturbCalls((_, isPost) => {
    if (isPost && (++posts === 100 || random.chance(0.004)) && ++counts.veryLate) return { request: VERY_LATE_MS }
    if (random.chance(0.08) && ++counts.lost) return random.chance(0.3) ? { request: 'lose' } : { reply: 'lose' }
    if (random.chance(0.02)) return { answer: [502, '<html>'] }
    return random.chance(0.2) ? { request: random.below(60), reply: random.below(120) } : undefined
  })
  venue.disturbFrames((send) => {
    if (random.chance(0.12) && ++counts.framesLost) return
    for (let copies = random.chance(0.15) ? 2 : 1; copies > 0; copies--)
      random.chance(0.35) ? setTimeout(send, random.below(200)) : send()
  })
  return counts
}

test.for([
  [2000, 'polymarket'],
  [800, 'kalshi'],
  [800, 'limitless'],
] as const)(
  '%i orders to %s through a network that drops, delays, repeats and reorders leave its books and ours equal',
  { timeout: 600_000 },
  async ([orders, name]) => {
    const world = await START_VENUE[name]({ cash: 100_000, unthrottled: true })
    const real = await VenueDesk.open(world)
    const { host } = real
    const random = new Random(SEED)
    await real.configure(LOOSE_LIMITS)
    const counts = breakNetwork(new Random(SEED, 1), world)
    const refused = (error: unknown) => expect(error).toBeInstanceOf(TowerError)

    for (let step = 0; real.desk.journal.lastIds.order < orders; step++) {
      const { open } = real.desk.orders
      stir(random, world)
      if (step % 500 === 299) world.cutUserStreams()
      if (real.desk.journal.lastIds.order > orders / 2) world.forgetEndedOrders?.()
      if (real.desk.risk.memory.state === 'halted')
        await CALLS.changeDesk(host, { desk: 'real', patch: { state: 'active' } })
      const victim = open[random.below(open.length)]
      if (victim && (open.length > MOST_OPEN || random.chance(0.2))) await real.cancel(String(victim.id)).catch(refused)
      if (open.length > MOST_OPEN || real.desk.risk.entryBlock) await sleep(10)
      else
        await CALLS.placeOrder(host, {
          desk: 'real',
          actor: 'test',
          order: randomOrder(random, world, real.view),
        }).catch(refused)
    }

    await CALLS.changeDesk(host, { desk: 'real', patch: { state: 'halted' } })
    await soon(() => real.view.orders).toEqual([])
    await sleep(VERY_LATE_MS)
    await soon(() => [openAt(world), world.isSettled(), real.view.venues[0]?.chores]).toEqual([[], true, []])
    await real.settled()
    await real.stored()
    expect(await expectSameBooks(real.databaseUrl, world)).toBe(orders)
    expect(real.log.join()).not.toContain('disagree')
    if (process.env.FAULT_SEED) console.table({ ...counts, atVenue: world.orders().length })
    const { failed, ...others } = counts
    for (const count of Object.values(world.failTrades ? counts : others)) expect(count).toBeGreaterThan(0)
  },
)
