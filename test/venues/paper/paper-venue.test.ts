import { describe, expect, test } from 'vitest'
import type { DeskEvent } from '@/lib/core/events'
import { toPrice } from '@/lib/core/money'
import { OPEN, Scene } from '@/test/engine/scene'

describe('taking', () => {
  test('walks the levels, with a fill and a fee for each', () => {
    const scene = new Scene().book('0.39', '0.40x6 0.41x20').send('buy 10 Up at 0.41')
    expect(scene.fills).toEqual(['buy 6 Up at 0.4 fee 0.072', 'buy 4 Up at 0.41 fee 0.04838'])
    expect(scene.view.status.cash).toBe('995.83962')
  })

  test('meets the book as it is after the latency', () => {
    const scene = new Scene().book('0.39', '0.40')
    scene.order('buy 10 Up at 0.42 FAK')
    expect(scene.wait(249).fills).toEqual([])
    expect(scene.book('0.41', '0.42').wait(1).fills).toEqual(['buy 10 Up at 0.42 fee 0.1218'])
  })

  test.each([
    ['FAK', ['buy 6 Up at 0.4 fee 0.072'], 'cancelled'],
    ['FOK', [], 'cancelled'],
    ['GTC', ['buy 6 Up at 0.4 fee 0.072'], 'open'],
  ])('%s with too little on offer', (timeInForce, fills, status) => {
    const scene = new Scene().book('0.39', '0.40x6 0.45').send(`buy 10 Up at 0.41 ${timeInForce}`)
    expect(scene.fills).toEqual(fills)
    expect(scene.orders[0]?.status).toBe(status)
  })

  test('never trades past its worst price', () => {
    const scene = new Scene().book('0.49', '0.50').send('buy 10 Up at 0.50').send('sell 10 Up at 0.97 FAK')
    expect(scene.fills).toHaveLength(1)
  })

  test('a post-only order that would cross is rejected', () => {
    const scene = new Scene().book('0.39', '0.40').send('buy 10 Up at 0.40', { postOnly: true })
    expect(scene.orders).toMatchObject([{ status: 'rejected', endReason: 'EXEC_WOULD_CROSS', filled: 0 }])
  })

  test('size that we took stays taken until the level changes', () => {
    const scene = new Scene().book('0.39', '0.40x10').send('buy 10 Up at 0.40 FAK')
    scene.book('0.39', '0.40x10').send('buy 10 Up at 0.40 FAK')
    expect(scene.fills).toHaveLength(1)
    expect(scene.level('SELL', '0.40', 12).send('buy 10 Up at 0.40 FAK').fills).toHaveLength(2)
  })

  test('it stays taken across restarts, unless the level has changed meanwhile', () => {
    const taken = () => new Scene().book('0.39', '0.40x10').send('buy 10 Up at 0.40 FAK').restart().restart()
    const scene = taken().book('0.39', '0.40x10').send('buy 10 Up at 0.40 FAK')
    expect(scene.fills).toHaveLength(1)
    expect(scene.level('SELL', '0.40', 12).level('SELL', '0.40', 10).send('buy 10 Up at 0.40 FAK').fills).toHaveLength(
      2,
    )
    expect(taken().book('0.39', '0.40x12').send('buy 12 Up at 0.40 FOK').fills).toHaveLength(2)
  })

  test('a desk that reads its tape again up to its checkpoint finds it taken too', () => {
    const scene = new Scene()
    const heard: DeskEvent[] = []
    scene.desk.witness = (event) => heard.push(event)
    scene.book('0.39', '0.40x10').level('SELL', '0.40', 20).level('SELL', '0.40', 10)
    scene.send('buy 10 Up at 0.40 FAK').restart()
    for (const event of heard) scene.desk.observe(event)
    expect(scene.send('buy 10 Up at 0.40 FAK').fills).toHaveLength(1)
    expect(scene.send('buy 5 Down at 0.61 FAK').fills).toHaveLength(2)
  })

  test('and it is taken on both views of the book', () => {
    const scene = new Scene().book('0.39', '0.40x10').send('buy 10 Down at 0.61 FAK').send('buy 10 Up at 0.40 FAK')
    expect(scene.send('sell 10 Down at 0.60 FAK').fills).toEqual([
      'buy 10 Down at 0.61 fee 0.11895',
      'buy 10 Up at 0.4 fee 0.12',
    ])
  })
})

describe('resting 10 behind 100 at 0.30', () => {
  const joined = () => new Scene().book('0.30x100', '0.32').send('buy 10 Up at 0.30')
  const filled = (...shares: number[]) => shares.map((count) => `buy ${count} Up at 0.3`)

  test.each<[string, (scene: Scene) => unknown, string[]]>([
    ['104 prints', (s) => s.print('SELL', '0.30', 104), filled(4)],
    ['100 prints', (s) => s.print('SELL', '0.30', 100), []],
    [
      'prints add up',
      (s) => s.print('SELL', '0.30', 60).print('SELL', '0.30', 43).print('SELL', '0.30', 50),
      filled(3, 7),
    ],
    ['a buyer of Down at 0.70 is a seller of Up', (s) => s.print('BUY', '0.70', 104, 'Down'), filled(4)],
    ['a buyer of Up is not', (s) => s.print('BUY', '0.30', 500), []],
    ['a print above our price', (s) => s.print('SELL', '0.31', 500), []],
    ['a print through our price', (s) => s.print('SELL', '0.29', 6), filled(6)],
    ['an ask at our price', (s) => s.book('0.28', '0.30x7'), filled(7)],
    ['an ask through our price fills at ours', (s) => s.book('0.20', '0.25x50'), filled(10)],
    ['the same ask, sent again, fills once', (s) => s.book('0.28', '0.30x7').book('0.28', '0.30x7'), filled(7)],
    ['failure case 7: the level falls to 20 with no trade', (s) => s.level('BUY', '0.30', 20).wait(5000), []],
    ['the level empties with no trade', (s) => s.level('BUY', '0.30', 0).wait(5000), []],
    ['a shrink caps the size ahead', (s) => s.level('BUY', '0.30', 20).wait(600).print('SELL', '0.30', 25), filled(5)],
    ['growth joins behind us', (s) => s.level('BUY', '0.30', 900).print('SELL', '0.30', 104), filled(4)],
    ['a shrink, then its print', (s) => s.level('BUY', '0.30', 40).wait(20).print('SELL', '0.30', 60), []],
    [
      '…leaves 40 ahead',
      (s) => s.level('BUY', '0.30', 40).wait(20).print('SELL', '0.30', 60).wait(600).print('SELL', '0.30', 41),
      filled(1),
    ],
    [
      'a print, then its shrink',
      (s) => s.print('SELL', '0.30', 60).wait(20).level('BUY', '0.30', 40).wait(20).print('SELL', '0.30', 41),
      filled(1),
    ],
  ])('%s', (_, happen, fills) => {
    const scene = joined()
    happen(scene)
    expect(scene.fills).toEqual(fills)
  })

  test('a trade that shrank the level before we joined does not reach us', () => {
    const scene = new Scene().book('0.30x100', '0.32')
    scene.order('buy 10 Up at 0.30')
    scene.wait(240).level('BUY', '0.30', 0).wait(20).print('SELL', '0.30', 100)
    expect(scene.fills).toEqual([])
  })

  test('two of our orders share one print', () => {
    const scene = joined().send('buy 10 Up at 0.30').print('SELL', '0.30', 114)
    expect(scene.fills).toEqual(filled(10, 4))
  })

  test('it can fill while its cancel is on the way, and not after', () => {
    const scene = joined()
    scene.desk.command({ type: 'cancel-order', order: 1 })
    scene.wait(249).print('SELL', '0.30', 103).wait(1).print('SELL', '0.30', 500)
    expect(scene.fills).toEqual(filled(3))
    expect(scene.orders).toMatchObject([{ status: 'cancelled', endReason: 'GOV_MANUAL_CANCEL' }])
  })

  test('it reserves its cost and fee, and frees them at the close', () => {
    const scene = joined()
    expect(scene.view.status.reserved).toBe('3.105')
    expect(scene.wait(300_000).view.status.reserved).toBe('0')
    expect(scene.orders).toMatchObject([{ status: 'expired', endReason: 'EXEC_MARKET_CLOSED' }])
  })
})

test('a resting sale fills from a buyer, or a seller of the other outcome', () => {
  const scene = new Scene().book('0.49', '0.50x10 0.55x20').send('buy 10 Up at 0.50').send('sell 10 Up at 0.55')
  scene.print('BUY', '0.55', 24).print('SELL', '0.45', 6, 'Down')
  expect(scene.fills.slice(1)).toEqual(['sell 4 Up at 0.55', 'sell 6 Up at 0.55'])
})

test('a GTD order ends at its expiry', () => {
  const scene = new Scene().book('0.30', '0.32').send('buy 10 Up at 0.31 GTD', { expiresAt: OPEN + 5000 })
  expect(scene.wait(4749).open).toHaveLength(1)
  expect(scene.wait(1).print('SELL', '0.30', 500).orders).toMatchObject([{ status: 'expired', filled: 0 }])
})

test.each([
  [{ winner: 'Up' }, '1004.875'],
  [{ winner: 'down' }, '994.875'],
  [{ winner: null }, '999.875'],
  [{ winner: null, payouts: [toPrice('0.2'), toPrice('0.8')] }, '996.875'],
])('resolution %j pays out', (result, cash) => {
  const scene = new Scene().book('0.49', '0.50').send('buy 10 Up at 0.50').send('buy 10 Up at 0.10')
  expect(scene.view.status.equity).toBe('999.775')
  scene.emit({ type: 'resolved', market: 'm', ...result }).emit({ type: 'resolved', market: 'm', ...result })
  expect(scene.view).toMatchObject({
    status: { cash, equity: cash, reserved: '0' },
    positions: [],
    orders: [],
    markets: [],
  })
  expect(scene.trades).toMatchObject([{ closedBy: 'settlement' }])
})
