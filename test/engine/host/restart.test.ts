import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { stopEngine } from '@/lib/services/engine'
import { startFakeServices } from '@/test/fakes/services'
import {
  apiOf,
  crash,
  emptyDatabase,
  eventually,
  healthy,
  makeHost,
  query,
  replay,
  start,
  usedDatabase,
} from './engine'
import { at, BUY, books, HOUR, market, order, quietTape, spotJump, writeTape } from './tapes'

test('the first start trades a simulated hour, whose ledger adds up, and a second start does not', async () => {
  const url = await emptyDatabase()
  const api = await start(url)
  const desk = await api.desk()
  expect(desk).toMatchObject({ id: 'demo', simulated: true, execution: 'paper', cashStart: '1000', fault: null })
  const oldest = (await api.list('/pnl/history')).at(-1)
  expect(desk.now - oldest.t).toBeGreaterThan(59 * 60_000)
  const trades = await api.list('/trades')
  expect(trades.length).toBeGreaterThan(0)
  await stopEngine()

  const gap = 'select cash - cash_start - (select sum(amount) from ledger_entries) as gap from desks'
  expect(await query(url, gap)).toEqual([{ gap: '0.000000' }])
  expect(await query(url, `select id from orders where status in ('pending', 'open')`)).toEqual([])
  const again = await start(url)
  expect((await again.list('/trades')).slice(-trades.length)).toEqual(trades)
  expect((await again.list('/pnl/history')).at(-1)).toEqual(oldest)
})

test('a first start that is cut short stores no desk', async () => {
  const url = await emptyDatabase()
  const host = makeHost(url)
  const stopped = new Promise((resolve) => vi.mocked(host.events.report).mockImplementation(() => resolve(host.stop())))
  await expect(host.open()).rejects.toThrow('stopping')
  await stopped
  expect(await query(url, 'select id from desks')).toEqual([])
})

test('stopping cancels open orders, and stores that', async () => {
  const url = await usedDatabase()
  const api = await start(url, quietTape())
  await api.ok('POST', '/orders', { ...BUY, price: '0.10' })
  await stopEngine()
  expect(await query(url, 'select status, end_reason from orders')).toEqual([
    { status: 'cancelled', end_reason: 'EXEC_SHUTDOWN' },
  ])
})

test('after a crash the engine comes back by itself with all that it had answered', async () => {
  const api = await start(await usedDatabase(), quietTape())
  const key = { 'Idempotency-Key': 'once' }
  const bought = await api.ok('POST', '/orders', BUY, key)
  await eventually(() => api.list('/positions')).toHaveLength(1)
  const resting = await api.ok('POST', '/orders', { ...BUY, price: '0.10' })
  const { warnings, ...config } = await api.ok('PATCH', '/config', { risk: { maxOrder: 77 } })
  await api.ok('POST', '/halt')

  await crash()
  await healthy()
  expect(await api.desk()).toMatchObject({ state: 'halted', cash: '994.975', reserved: '0' })
  expect(await api.ok('GET', '/config')).toEqual(config)
  expect(await api.list('/positions')).toMatchObject([{ shares: '10', entryPrice: '0.5' }])
  expect(await api.ok('GET', `/orders/${resting.id}`)).toMatchObject({ status: 'cancelled' })
  expect(await api.ok('POST', '/orders', BUY, key)).toEqual(bought)
  expect(await api.list('/orders')).toHaveLength(2)
})

describe('failure cases', () => {
  test('a paper desk writes nothing to the venue, with real credentials in the environment', async () => {
    const fakes = await startFakeServices()
    onTestFinished(() => fakes.stop())
    const secrets = {
      POLYMARKET_PRIVATE_KEY: `0x${'5e'.repeat(32)}`,
      POLYMARKET_API_KEY: 'key-of-the-user',
      POLYMARKET_API_SECRET: 'secret-of-the-user',
      POLYMARKET_API_PASSPHRASE: 'passphrase-of-the-user',
    }
    for (const [name, value] of Object.entries({ ...fakes.env, ...secrets })) vi.stubEnv(name, value)
    const tower = await start(await usedDatabase())
    const api = apiOf((await tower.ok('POST', '/desks', { data: 'live', series: { windows: ['5m', '15m'] } })).id)
    expect(await api.desk()).toMatchObject({ data: 'live', simulated: false, series: { coins: ['BTC'] } })

    // Tried until it fills, since a market can close under an order.
    async function buy() {
      const count = async () => (await api.list('/fills?strategy=manual')).length
      const before = await count()
      await eventually(async () => {
        const open = (await api.list('/markets')).find(({ status, bookStale }) => status === 'open' && !bookStale)
        if (open) await api.call('POST', '/orders', { ...BUY, market: open.id, price: '0.52', timeInForce: 'FAK' })
        return count()
      }).toBeGreaterThan(before)
    }
    await buy()
    await crash()
    await healthy()
    await buy()
    const shown = JSON.stringify([await api.ok('GET', '/tower'), await api.ok('GET', '/health')])
    await stopEngine()

    expect(fakes.violations()).toEqual([])
    const seen = [shown, tower.log(), ...fakes.clob.requests, ...fakes.gamma.requests].join()
    for (const secret of Object.values(secrets)) expect(seen).not.toContain(secret)
  })

  test('bought at 0.50 with a stop at 0.45, killed, restarted with the bid at 0.44: the stop fires', async () => {
    const tape = writeTape(spotJump(), at(HOUR, ...books(44)), at(HOUR + 5, ...books(44)))
    const url = await usedDatabase()
    const api = await start(url, tape, 20)
    const held = () => api.list('/positions?strategy=momentum')
    await eventually(held).toMatchObject([{ entryPrice: '0.5', exitPlan: { stop: '0.45' } }])
    const [{ id, shares, exitPlan }] = await held()
    await crash()
    await healthy()
    expect(await held()).toMatchObject([{ id, shares, exitPlan }])

    await crash()
    await stopEngine()
    await replay(tape, url)
    expect(await api.list('/trades?strategy=momentum')).toMatchObject([
      { shares, entryPrice: '0.5', exitPrice: '0.44', exitReason: { code: 'STRAT_STOP' } },
    ])
  })

  test('the daily loss limit trips, the process restarts: still tripped, with the same baseline', async () => {
    const url = await usedDatabase()
    const lose = [...at(0, market(), ...books(49), order('big', { shares: '400' })), ...at(1, ...books(20))]
    const api = await start(url, writeTape(lose, at(20 * HOUR, ...books(20))))
    const tripped = { state: 'reducing', stateReason: { code: 'RISK_DAILY_LOSS' }, todayPnl: '-121' }
    await eventually(api.desk).toMatchObject(tripped)

    await crash()
    await healthy()
    expect(await api.desk()).toMatchObject(tripped)
    await stopEngine()
    await start(url)
    expect(await api.desk()).toMatchObject(tripped)
    expect(await api.refusal('POST', '/orders', { ...BUY, price: '0.21' })).toEqual([422, 'RISK_DAILY_LOSS'])
    expect(await api.refusal('POST', '/resume')).toEqual([409, 'RISK_DAILY_LOSS'])
  })
})
