import { describe, expect, test } from 'vitest'
import { toDecimal, toPrice } from '@/lib/core/money'
import { windDownConditions } from '@/lib/engine/wind-down/alerts'
import { CopyScene } from '@/test/engine/copy/copy-scene'
import { DAY, LoanScene, NO_FEE } from '@/test/engine/leverage/borrow'
import { PairScene } from '@/test/engine/pairs/pair-scene'
import { makeMarket, momentumLong, OPEN, type Scene } from '@/test/engine/scene'
import { intent, scripted } from '@/test/engine/scripted'
import { GRACEFUL, holding, LONG, type Terms, winding } from './winding'

describe('the preview', () => {
  test('walks the book down to the floor, after fees, and the wind-down brings just that', () => {
    const scene = holding('0.50x6 0.45x9 0.39x100', '0.52', { markets: [makeMarket()] }).send('buy 10 Up at 0.30')
    const before = JSON.stringify(scene.desk.checkpoint())
    // 6 × 0.50 + 9 × 0.45, less 0.05 × (6 × 0.25 + 9 × 0.2475)
    expect(scene.preview()).toMatchObject({
      orders: { count: 1 },
      expected: '6.86362',
      fees: '0.18638',
      holdings: [{ floor: '0.4', sold: '15', kept: '5', note: { code: 'EXEC_BELOW_FLOOR' } }],
    })
    expect(JSON.stringify(scene.desk.checkpoint())).toBe(before)
    scene.windDown()
    scene.after(35)
    expect(scene.report()).toMatchObject({
      state: 'finished',
      ordersCancelled: 1,
      expected: '6.86362',
      recovered: '6.86362',
      pnl: '-0.63638',
      progress: 0.75,
      left: { count: 1, worth: '2.5' },
    })
  })

  test('two owners of one outcome do not count on the same bids', () => {
    const scene = winding(scripted({ markets: [makeMarket('m', LONG)] }))
    scene.ask(intent('buy 10 Up at 0.50'))
    scene.wait().send('buy 10 Up at 0.50').book('0.50x12 0.45x100', '0.52')
    expect(scene.preview().holdings.map(({ expected }) => expected)).toEqual(['5', '4.6'])
    expect(scene.preview({ strategy: 'manual' })).toMatchObject({ expected: '5', holdings: [{ strategy: 'manual' }] })
    expect(scene.preview(GRACEFUL).bestCase).toBe('10.4')
  })

  test.each<[string, (scene: Scene) => unknown, string, boolean]>([
    ['a silent venue', (scene) => scene.wait(31_000), 'RISK_STALE_BOOK', true],
    ['a restart', (scene) => scene.restart(), 'RISK_STALE_BOOK', true],
    ['no bid', (scene) => scene.book('', '0.52'), 'EXEC_NO_BID', false],
    ['a closed market', (scene) => scene.wait(3 * DAY), 'EXEC_AWAITING_RESOLUTION', false],
  ])('%s gives null and a reason, never 0', (_, happen, code, unavailable) => {
    const scene = holding()
    happen(scene)
    expect(scene.preview()).toMatchObject({
      expected: null,
      unavailable: Number(unavailable),
      holdings: [{ expected: null, unavailable, note: { code } }],
    })
  })
})

describe('an emergency', () => {
  test.each<[string, string, Terms, string[], string[]]>([
    ['sells through the levels', '0.48x8 0.44x100', {}, ['8 Up at 0.48', '12 Up at 0.44'], []],
    ['stops at the floor', '0.50x8 0.40x5 0.39', {}, ['8 Up at 0.5', '5 Up at 0.4'], ['7 Up EXEC_BELOW_FLOOR']],
    ['keeps to a lowest price', '0.48', { minPrice: toPrice('0.485') }, [], ['20 Up EXEC_BELOW_FLOOR']],
    ['leaves a rest that can still be sold', '0.48x17', {}, ['15 Up at 0.48', '2 Up at 0.48'], ['3 Up EXEC_DUST']],
    ['finds no bid', '', {}, [], ['20 Up EXEC_NO_BID']],
  ])('%s', (_, bids, terms, sales, left) => {
    const scene = holding(bids)
    scene.windDown(terms)
    scene.after(35)
    expect([scene.report().state, scene.sales(), scene.left()]).toEqual([
      'finished',
      sales.map((sale) => `sell ${sale}`),
      left,
    ])
  })

  test('its floor does not follow the price down, and it sells when bids come back', () => {
    const scene = holding('0.50')
    scene.windDown({ delaySeconds: 5 })
    scene.book('0.39', '0.41').after(20)
    expect([scene.sales(), scene.report().state]).toEqual([[], 'running'])
    scene.book('0.40', '0.41').after(2)
    expect([scene.sales(), scene.report().state]).toEqual([['sell 20 Up at 0.4'], 'finished'])
  })

  test('complete pairs are merged, even in a closed market, and odd shares stay sellable', () => {
    const scene = holding().send('buy 18 Down at 0.52')
    const { expected } = scene.preview()
    scene.windDown()
    scene.after(2)
    expect(scene.sales()).toEqual(['sell 7 Up at 0.48', 'sell 5 Down at 0.48'])
    expect([expected, scene.report().recovered, scene.left()]).toEqual(['18.76', '18.76', []])

    const closed = holding()
      .send('buy 8 Down at 0.52')
      .wait(3 * DAY)
    closed.windDown()
    expect([closed.report().recovered, closed.left()]).toEqual(['8', ['12 Up EXEC_AWAITING_RESOLUTION']])
    expect(closed.report().left).toEqual({ count: 1, worth: null, unavailable: 1 })
  })

  test('a bid that fills as it is cancelled is sold too', () => {
    const scene = holding().send('buy 10 Down at 0.45').book('0.48', '0.56')
    scene.windDown()
    scene.book('0.56', '0.57').after(3)
    expect([scene.fills[1], scene.desk.ledger.positions]).toEqual(['buy 10 Down at 0.45', []])
    expect(scene.report().recovered).toBe('15.6')
  })
})

describe('a graceful one', () => {
  test('rests at the ask, and steps down towards the bid', () => {
    const scene = holding('0.44', '0.52')
    scene.windDown(GRACEFUL)
    scene.after(58)
    const prices = scene.orders.slice(1).map(({ price, postOnly }) => postOnly && toDecimal(price))
    expect(prices).toEqual(['0.52', '0.51', '0.5', '0.49', '0.48', '0.47', '0.46', '0.45'])
    scene.print('BUY', '0.45', 20).after(1)
    expect([scene.sales(), scene.report().state]).toEqual([['sell 20 Up at 0.45'], 'finished'])
  })

  test.each<[Terms, string[], string[]]>([
    [{ atDeadline: 'cross' }, ['sell 20 Up at 0.48'], []],
    [{ atDeadline: 'keep' }, [], ['20 Up EXEC_PAST_DEADLINE']],
  ])('at its deadline, with %o', (terms, sales, left) => {
    const scene = holding()
    scene.windDown({ ...GRACEFUL, ...terms })
    scene.after(59)
    expect([scene.sales(), scene.report().deadline]).toEqual([[], scene.report().startsAt + 60_000])
    scene.after(3)
    expect([scene.report().state, scene.sales(), scene.left(), scene.open]).toEqual(['finished', sales, left, []])
  })

  test('crosses before its market closes', () => {
    const scene = holding('0.48', '0.52', { markets: [makeMarket('m', { closesAt: OPEN + 30_000, fee: NO_FEE })] })
    scene.windDown(GRACEFUL)
    scene.after(25)
    expect(scene.sales()).toEqual(['sell 20 Up at 0.48'])
  })

  test('never offers below its floor, and escalating takes the floor afresh', () => {
    const scene = holding('0.50')
    scene.windDown(GRACEFUL)
    scene.book('0.20', '0.22').after(10)
    expect(scene.open).toEqual(['sell 20 Up at 0.4'])
    scene.steer('escalate')
    scene.after(2)
    expect([scene.sales(), scene.report().holdings[0]?.floor]).toEqual([['sell 20 Up at 0.2'], '0.16'])
  })

  test('stopped, it counts what filled before the cancel arrived', () => {
    const scene = holding('0.48', '0.60')
    scene.windDown(GRACEFUL)
    scene.after(1)
    scene.steer('stop')
    scene.print('BUY', '0.61', 8).after(1)
    expect(scene.report()).toMatchObject({ state: 'stopped', recovered: '4.8', holdsEntries: true })
    expect([scene.left(), scene.open]).toEqual([['12 Up EXEC_STOPPED'], []])
    expect(() => scene.steer('escalate')).toThrow('sends no more orders')
  })

  test('time across a restart does not count towards its deadline', () => {
    const scene = holding()
    scene.windDown(GRACEFUL)
    scene.after(10)
    scene.restart().wait(3_600_000)
    scene.book('0.48', '0.52').after(2)
    expect([scene.sales(), scene.open, scene.report().holdings[0]?.floor]).toEqual([[], ['sell 20 Up at 0.52'], '0.39'])
  })
})

describe('its scope', () => {
  const refusalOf = (scene: Scene, text = 'buy 5 Up at 0.30') => scene.order(text).decisions[0]?.refusal

  test('called off in time, it has touched nothing', () => {
    const scene = holding().send('buy 10 Up at 0.30')
    scene.windDown({ delaySeconds: 10 })
    scene.after(9)
    expect([scene.report().step, refusalOf(scene)]).toEqual(['countdown', 'RISK_WINDING_DOWN'])
    scene.steer('stop')
    scene.after(5)
    expect(scene.report()).toMatchObject({ state: 'called-off', holdsEntries: false, holdings: [] })
    expect([scene.open, scene.sales(), refusalOf(scene)]).toEqual([['buy 10 Up at 0.3'], [], null])
  })

  test('a strategy’s stop holds off, others trade on, and its entries wait for a person', () => {
    const scene = winding(momentumLong()).send('buy 10 Up at 0.30')
    scene.windDown({ ...GRACEFUL, strategy: 'momentum', floorPercent: 5 })
    scene.book('0.35', '0.36').after(7)
    expect([scene.sales(), scene.open]).toEqual([[], ['buy 10 Up at 0.3', 'sell 10 Up at 0.47']])
    expect([scene.status('momentum')?.code, refusalOf(scene)]).toEqual(['RISK_WINDING_DOWN', null])
    expect(() => scene.windDown({ strategy: 'momentum' })).toThrow('has not ended yet')
    expect(() => scene.steer('resume')).toThrow('Stop it first')
    scene.steer('stop')
    scene.after(2)
    expect(scene.trades.map(({ exitReason }) => exitReason)).toEqual(['STRAT_STOP'])
    expect(scene.restart().status('momentum')?.code).toBe('RISK_WOUND_DOWN')
    scene.steer('resume')
    expect([scene.report().holdsEntries, scene.desk.runners.find(({ id }) => id === 'momentum')?.entryBlock]).toEqual([
      false,
      null,
    ])
  })

  test('while it only waits for another book, a position below its floor has its stop back', () => {
    const scene = winding(momentumLong({ markets: [makeMarket(), makeMarket('n', { ...LONG, venue: 'kalshi' })] }))
    scene.book('0.44', '0.45', 'n:Up').send('buy 8 Up at 0.45', { market: 'n' })
    scene.emit({ type: 'feed', role: 'books', source: 'kalshi', state: 'down' })
    scene.windDown({ ...GRACEFUL, deadlineSeconds: 5, floorPercent: 5 })
    scene.book('0.35', '0.36').after(30)
    expect(scene.sales()).toEqual([])
    scene.after(10)
    expect(scene.trades.map(({ exitReason }) => exitReason)).toEqual(['STRAT_STOP'])
    expect([scene.report().state, scene.left()]).toEqual(['running', ['8 Up RISK_STALE_BOOK']])
  })

  test('a copied wallet’s trades are not followed meanwhile, and its lots shrink with the sale', () => {
    const scene = winding(new CopyScene().play('A buys 200 Up at 0.50'))
    scene.windDown({ ...GRACEFUL, strategy: 'copy' })
    scene.play('A sells 100 Up at 0.49', 'A buys 200 Up at 0.50', 'wait 2')
    expect([scene.fills.length, scene.open]).toEqual([1, ['sell 20 Up at 0.5']])
    scene.steer('escalate')
    scene.after(3)
    expect([scene.sales(), scene.desk.copier?.held]).toEqual([['sell 20 Up at 0.49'], []])
  })

  test('Halt pauses it, and Resume carries it on with no entry', () => {
    const scene = holding()
    scene.windDown(GRACEFUL)
    expect(() => scene.setState('active')).toThrow('being wound down')
    scene.setState('halted').after(120)
    expect([scene.report().state, scene.open, scene.sales()]).toEqual(['paused', [], []])
    expect(windDownConditions(scene.desk)).toMatchObject([{ title: 'The wind-down of the desk waits for Resume' }])
    scene.setState('active').after(1)
    expect([scene.open, refusalOf(scene)]).toEqual([['sell 20 Up at 0.52'], 'RISK_WINDING_DOWN'])
    scene.after(62)
    expect([scene.report().state, refusalOf(scene)]).toEqual(['finished', 'RISK_REDUCING'])
    expect([refusalOf(scene.setState('active')), scene.report().holdsEntries]).toEqual([null, false])
  })

  test('the desk’s takes over from a strategy’s, and no sale is counted twice', () => {
    const scene = holding()
    scene.windDown({ ...GRACEFUL, strategy: 'manual' })
    scene.after(1)
    scene.windDown()
    scene.after(2)
    expect(scene.reports().map(({ state, recovered }) => `${state} ${recovered}`)).toEqual([
      'stopped 0',
      'finished 9.6',
    ])
  })
})

describe('leverage', () => {
  test('is closed before positions, for what the preview said', () => {
    const scene = winding(new LoanScene()).borrow().send('buy 20 Up at 0.40').book('0.39x1000 0.38x5000', '0.40')
    // 1,000 × 0.39 + 250 × 0.38 − 400 borrowed, less a moment's time fee
    expect(scene.preview().holdings.map(({ kind, expected }) => [kind, Number(expected)])).toEqual([
      ['leverage', expect.closeTo(85, 3)],
      ['position', 7.6],
    ])
    scene.windDown()
    scene.after(2)
    expect(scene.trades.map(({ leverage, exitReason }) => [leverage, exitReason])).toEqual([
      [50_000, 'GOV_WIND_DOWN'],
      [null, 'GOV_WIND_DOWN'],
    ])
    expect([Number(scene.report().recovered), scene.left()]).toEqual([expect.closeTo(92.6, 3), []])
    expect(Number(scene.cash)).toBeCloseTo(1000 - 112.5 - 8 + 92.6, 3)
  })

  test('is not sold below its floor, and stays open', () => {
    const scene = winding(new LoanScene()).borrow('100', 2).book('0.39x100 0.38x5000', '0.40')
    scene.windDown({ floorPercent: 0 })
    scene.after(50)
    expect([scene.report().state, scene.left(), scene.card.status]).toEqual([
      'finished',
      ['400 Up EXEC_BELOW_FLOOR'],
      'open',
    ])
  })
})

describe('hedges', () => {
  const hedged = () => {
    const scene = winding(new PairScene({ params: { maxSequences: 1 } }))
    return scene.begin().pass(1).quote('a', '0.39 / 0.60')
  }

  test('a pair across venues is kept, unless both legs are asked for', () => {
    const scene = hedged()
    expect(scene.preview().holdings.map(({ note }) => note?.code)).toEqual(['EXEC_HEDGED', 'EXEC_HEDGED'])
    scene.windDown()
    expect([scene.left(), scene.states]).toEqual([['20 Up EXEC_HEDGED', '20 Down EXEC_HEDGED'], ['hedged']])

    expect(scene.quote('a', '0.39x12 / 0.60').preview({ sellHedged: true }).expected).toBe('10.44')
    scene.windDown({ sellHedged: true })
    scene.after(35)
    expect(scene.sales()).toEqual(['sell 12 Up at 0.39', 'sell 12 Down at 0.48'])
    expect(scene.left()).toEqual(['8 Up EXEC_HEDGE_UNSELLABLE', '8 Down EXEC_HEDGE_UNSELLABLE'])
  })

  test('a pair is kept while one of its accounts is in trouble', () => {
    const scene = hedged()
    const down = { code: 'RISK_VENUE_DOWN', detail: 'No answer.' } as const
    scene.desk.risk.venueBlocks = new Map([
      ['polymarket', null],
      ['limitless', down],
    ])
    scene.windDown({ sellHedged: true })
    scene.after(35)
    expect([scene.sales(), scene.report().state]).toEqual([[], 'finished'])
  })

  test('a lone leg is sold once, and not hedged meanwhile', () => {
    const scene = winding(new PairScene()).begin().wait().quote('b', '0.20 / 0.52').wait()
    scene.windDown({ strategy: 'cross-venue' })
    scene.quote('b', '0.50 / 0.52').after(5)
    expect([scene.fills, scene.states]).toEqual([['buy 20 Up at 0.4', 'sell 20 Up at 0.39'], ['unwound']])
  })

  test('of an event’s complete set, only the surplus is sold', () => {
    const event = { id: 'e', title: 'Who?', size: 2 }
    const scene = holding('0.48', '0.52', { markets: ['m', 'n'].map((id) => makeMarket(id, { ...LONG, event })) })
    scene.book('0.44', '0.45', 'n:Up').send('buy 8 Up at 0.45', { market: 'n' }).windDown()
    scene.after(2)
    expect([scene.sales(), scene.left()]).toEqual([['sell 12 Up at 0.48'], ['8 Up EXEC_HEDGED', '8 Up EXEC_HEDGED']])
  })
})
