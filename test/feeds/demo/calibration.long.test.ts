import { beforeAll, describe, expect, it } from 'vitest'
import { createDemoFeed } from '@/lib/feeds/demo/demo-feed'
import { eventsOf } from '@/test/fakes/recordings'
import { hasSharedData, sharedTape } from '@/test/support/shared-data'
import { MINUTE, START } from './simulate'
import { Traits } from './traits'

type Summary = ReturnType<Traits['summary']>

async function measureTape(name: string) {
  const traits = new Traits()
  for await (const event of eventsOf(sharedTape(name))) traits.hear(event)
  return traits.summary()
}

describe('13 simulated hours', () => {
  let simulated: Summary
  beforeAll(() => {
    const traits = new Traits()
    const feed = createDemoFeed({ seed: 1, from: START })
    feed.start({ unresolved: [], emit: (event) => traits.hear(event) })
    feed.catchUp(START + 13 * 60 * MINUTE)
    simulated = traits.summary()
  })

  it('have a market that forecasts better than the desk’s own fair value', () => {
    expect(simulated.midBrierScore).toBeLessThan(simulated.modelBrierScore)
  })

  it.skipIf(!hasSharedData)('are within 15% of the recordings in every trait', async () => {
    // The long recording has no trades.
    const recorded = {
      ...(await measureTape('13-hours')),
      purchaseShare: (await measureTape('full-depth')).purchaseShare,
    }
    if (process.env.SHOW_TRAITS) console.table({ recorded, simulated })
    for (const trait of Object.keys(recorded) as (keyof Summary)[]) {
      expect(Math.abs(Number(simulated[trait]) / Number(recorded[trait]) - 1), trait).toBeLessThan(0.15)
    }
  })
})
