import { appendFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { stopEngine } from '@/lib/services/engine'
import { crash, eventually, replay, start, usedDatabase } from './engine'
import { at, BUY, books, HOUR, market, order, quietTape, roundTrips, writeTape } from './tapes'

const withPause = () =>
  writeTape(at(0, market()), roundTrips(5), at(10 * HOUR, order('on the book from before the pause')))

test.each([
  ['a stop', stopEngine],
  ['a crash', () => crash().then(stopEngine)],
])('after %s the same tape carries on, to the fills of an unbroken run', async (_, interrupt) => {
  const tape = withPause()
  const unbroken = await (await replay(tape)).list('/fills')
  expect(unbroken).toHaveLength(11)
  await stopEngine()

  const url = await usedDatabase()
  const api = await start(url, tape, 10)
  await eventually(() => api.list('/fills')).toHaveLength(10)
  await interrupt()
  expect((await replay(tape, url)).id).toBe(api.id)
  expect(await api.list('/fills')).toEqual(unbroken)
})

test('a finished tape takes no orders, and starting it again adds a desk', async () => {
  const url = await usedDatabase()
  const tape = writeTape(at(0, market(), ...books(49), order('rests', { price: '0.1', timeInForce: 'GTC' })))
  const api = await replay(tape, url)
  expect(await api.desk()).toMatchObject({ name: 'Made up', simulated: true, tape: { progress: 1, error: null } })
  expect(await api.list('/orders')).toMatchObject([{ endReason: { code: 'EXEC_TAPE_ENDED' } }])
  expect(await api.refusal('POST', '/orders', BUY)).toEqual([409, 'DESK_NOT_RUNNING'])
  await stopEngine()
  await replay(tape, url)
  expect((await api.list('/desks', 1)).map(({ id }) => id)).toEqual(['tape-2', 'tape', 'demo'])
})

test('a broken tape names its line on the desk', async () => {
  const tape = writeTape(at(0, market(), ...books(49)), ['{"t": oops'], at(1, ...books(49)))
  const api = await start(await usedDatabase(), tape, 'max')
  await eventually(async () => (await api.desk()).tape.error).toMatch(/line 5\b/)
  expect(await api.desk()).toMatchObject({ fault: null, tape: { finished: false } })
})

test('a tape that was changed between two starts is not played on', async () => {
  const url = await usedDatabase()
  const tape = quietTape()
  const api = await start(url, tape)
  await stopEngine()
  appendFileSync(tape, '\n')
  await start(url)
  await eventually(async () => (await api.desk()).tape.error).toMatch(/has changed since/)
})

test('archiving cancels orders and stops the clock; bringing the desk back starts it again', async () => {
  const api = await start(await usedDatabase(), quietTape())
  await api.ok('POST', '/orders', { ...BUY, price: '0.10' })
  const { now } = await api.ok('PATCH', '/desks/tape', { archived: true })
  expect(await api.list('/orders')).toMatchObject([{ status: 'cancelled' }])
  expect(await api.refusal('POST', '/orders', BUY)).toEqual([409, 'DESK_NOT_RUNNING'])
  expect(await api.desk()).toMatchObject({ archived: true, now })

  await api.ok('PATCH', '/desks/tape', { archived: false })
  await eventually(async () => (await api.desk()).now).toBeGreaterThan(now)
  await api.ok('POST', '/orders', BUY)
  await eventually(() => api.list('/fills')).toHaveLength(1)
})
