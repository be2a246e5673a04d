import { expect, test } from 'vitest'
import { CALLS } from '@/lib/engine/host/calls'
import { stopEngine } from '@/lib/services/engine'
import { startRelay } from '@/test/fakes/relay'
import { crash, eventually, healthy, makeHost, query, start, usedDatabase } from './engine'
import { at, BUY, books, market, quietTape, roundTrips, writeTape } from './tapes'

async function behindRelay(tape?: string, speed?: number) {
  const url = await usedDatabase()
  const relay = await startRelay(url)
  const api = await start(relay.url, tape, speed)
  const noticed = () => eventually(async () => (await api.ok('GET', '/tower')).databaseUp).toBe(false)
  return { url, relay, api, noticed }
}

test('without the database entries stop and Halt works; with it back, nothing is lost', async () => {
  const { url, relay, api, noticed } = await behindRelay()
  await api.ok('PATCH', '/desks/demo', { archived: false })
  const tradable = async () =>
    (await api.list('/markets'))
      .filter(({ status, outcomes: [first] }) => status === 'open' && Number(first.bid) > 0.1)
      .sort((a, b) => b.closesAt - a.closesAt)[0]
  await eventually(tradable).toBeDefined()
  const { id, outcomes } = await tradable()
  const bid = { ...BUY, market: id, outcome: outcomes[0].name, price: '0.01' }
  const resting = await api.ok('POST', '/orders', bid)

  relay.cut()
  await noticed()
  const bids = async () => (await api.ok('GET', '/tower')).orders.filter(({ side }) => side === 'buy')
  await eventually(bids).toEqual([])
  expect(await api.call('GET', '/health')).toMatchObject({ status: 503, body: { engine: 'up', database: 'down' } })
  for (const request of [
    ['POST', '/orders', bid],
    ['PATCH', '/config', { risk: { maxOrder: 5 } }],
    ['POST', '/desks', {}],
    ['POST', '/resume'],
    ['GET', '/fills'],
  ] as const) {
    expect(await api.refusal(...request)).toEqual([503, 'DATABASE_UNAVAILABLE'])
  }
  expect(await api.ok('POST', '/halt')).toMatchObject({ state: 'halted', configVersion: 1 })

  relay.mend()
  await healthy()
  await api.desk()
  await crash()
  await healthy()
  expect(await api.desk()).toMatchObject({ state: 'halted' })
  expect(await api.ok('GET', `/orders/${resting.id}`)).toMatchObject({ endReason: { code: 'RISK_STORAGE_DOWN' } })
  expect(await query(url, 'select count(*) = max(id) as whole from decisions')).toEqual([{ whole: true }])
})

test('a tape waits out an outage, and loses and repeats no fill', async () => {
  const tape = writeTape(at(0, market()), roundTrips(200))
  const { relay, api, noticed } = await behindRelay(tape, 40)
  await eventually(async () => (await api.list('/fills')).length).toBeGreaterThan(0)
  relay.cut()
  await noticed()
  const { now } = await api.desk()
  await eventually(api.log).toContain('Entries stop until it is back')
  expect(await api.desk()).toMatchObject({ now, tape: { finished: false } })
  relay.mend()
  await eventually(async () => (await api.desk()).tape.finished).toBe(true)
  expect(await api.list('/fills')).toHaveLength(400)
})

test('a commit whose answer is lost is stored once, and a retry of its order places nothing', async () => {
  const { relay, api } = await behindRelay(quietTape())
  const key = { 'Idempotency-Key': 'answer-lost' }
  relay.loseAnswerTo('GOV_MANUAL_ORDER')
  expect(await api.refusal('POST', '/orders', BUY, key)).toEqual([503, 'NOT_STORED_YET'])
  await healthy()
  expect(await api.ok('POST', '/orders', BUY, key)).toMatchObject({ id: '1' })
  await eventually(() => api.list('/orders')).toMatchObject([{ id: '1', status: 'filled' }])
  expect(await api.desk()).toMatchObject({ fault: null })
})

test('a network that falls silent is noticed, and the lock is won back from our own lost session', async () => {
  const { url, relay, api, noticed } = await behindRelay(quietTape())
  relay.fallSilent()
  expect(await api.ok('POST', '/halt')).toMatchObject({ state: 'halted' })
  await noticed()
  relay.mend()
  const stored = `select memory->'risk'->>'state' as state from desks where id = 'tape'`
  await eventually(() => query(url, stored)).toEqual([{ state: 'halted' }])
})

test('a call that is waiting when the engine dies is answered', async () => {
  const { relay, api } = await behindRelay(quietTape())
  relay.fallSilent()
  const waiting = api.refusal('PATCH', '/config', { risk: { maxOrder: 5 } })
  await eventually(async () => (await api.ok('GET', '/config')).version).toBe(2)
  await crash()
  expect(await waiting).toEqual([503, 'ENGINE_UNAVAILABLE'])
  expect(await api.call('GET', '/health')).toMatchObject({ status: 503, body: { engine: 'down' } })
  relay.mend()
  await healthy()
})

test('a tower that was cut off never overwrites what another wrote meanwhile, and its Halt is not lost', async () => {
  const { url, relay, api, noticed } = await behindRelay()
  relay.cut()
  await noticed()
  await api.ok('POST', '/halt')
  const other = makeHost(url)
  await other.open()
  await CALLS.changeDesk(other, { desk: 'demo', patch: { name: 'Theirs' } })
  await other.stop()

  relay.mend()
  await eventually(api.log).toContain('Another process has taken desk demo')
  await eventually(api.desk).toMatchObject({ name: 'Theirs', state: 'halted', unattended: null })
})

test('a database that connects but cannot write, as with a full disk, counts as away', async () => {
  const url = await usedDatabase()
  const api = await start(url, writeTape(at(0, market(), ...books(49)), at(9999, ...books(49))))
  await query(
    url,
    `create function refuse() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
    create trigger full_disk before update on desks execute function refuse()`,
  )
  await api.ok('POST', '/halt')
  expect(await api.call('GET', '/health')).toMatchObject({ status: 503, body: { database: 'down' } })
  await query(url, 'drop trigger full_disk on desks')
  await healthy()
  expect(await api.desk()).toMatchObject({ state: 'halted', fault: null })
})

test('stopping with the database away says what was not stored', async () => {
  const { relay, noticed } = await behindRelay(quietTape())
  relay.cut()
  await noticed()
  await expect(stopEngine()).rejects.toThrow(/database cannot be reached.*is not stored/)
})
