import { expect, test } from 'vitest'
import { RealDesk } from './real-desk'

test('a real order is stored and sent while the engine’s other work holds its connection', async () => {
  const real = await RealDesk.open()
  let release = () => {}
  const held = new Promise<void>((resolve) => {
    release = resolve
  })
  // Renewals wait too, so the order gets the whole of a fresh one.
  await real.host.leases.renew()
  const otherWork = real.host.store.run(() => held)
  try {
    const { atVenue } = await real.rest('buy 10 Up at 0.40')
    expect(real.world.matching.open).toEqual([atVenue])
    expect(real.host.find('real').journal.stored.checkpoint.openOrders).toMatchObject([{ venueId: atVenue.id }])
  } finally {
    release()
    await otherWork
  }
})
