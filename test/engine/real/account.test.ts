import { describe, expect, test, vi } from 'vitest'
import { LOCAL_OPERATOR as who } from '@/lib/core/access'
import { CALLS } from '@/lib/engine/host/calls'
import { query } from '@/test/engine/host/engine'
import type { Kind } from '@/test/fakes/polymarket/contracts'
import { isPost, RealDesk, soon } from './real-desk'

const accept = ({ host }: RealDesk) => CALLS.acceptMismatch(host, { desk: 'real', who })

async function buyPairs(real: RealDesk) {
  await real.trade('buy 30 Up at 0.52')
  await real.trade('buy 10 Down at 0.52')
}

describe('reconciliation', () => {
  test('shows what the desk did not open, and leaves it alone', async () => {
    const real = await RealDesk.prepare()
    const { chain, funder, market, services } = real.world
    chain.credit(funder, market.assets[0], 30_000_000)
    services.dataApi.positionsOf = (user) =>
      user === funder ? [{ token_id: '7', title: '<b>Rain?</b>', outcome: 'No', current_size: 12.5 }] : []
    await real.create()
    await real.ready()
    await soon(() => real.view.venues[0]?.otherHoldings).toMatchObject([
      { outcome: 'Up', shares: '30' },
      { question: '<b>Rain?</b>', shares: '12.5' },
    ])
    await expect(real.send('sell 10 Up at 0.48 FAK')).rejects.toThrow('Not enough shares')
    await real.trade('buy 10 Up at 0.52')
    chain.credit(funder, 'cash', 50_000_000)
    await soon(() => real.view.venues[0]?.cash).toBe('1044.6752')
    expect([real.problems, real.holdings]).toEqual([[], ['994.6752', '10', '0']])
  })

  test('a shortage stops entries until it is gone or accepted, and a restart does not forget it', async () => {
    const real = await RealDesk.open()
    const { chain, funder, market } = real.world
    await real.trade('buy 20 Up at 0.52')
    await real.settled()
    await expect(accept(real)).rejects.toThrow('agree')
    chain.credit(funder, 'cash', -100_000_000)
    await soon(() => real.problems).toEqual(['RISK_MISMATCH'])
    expect(CALLS.getHealth(real.host, null).faults).toMatchObject([
      { desk: 'real', detail: expect.stringContaining('$889.35') },
    ])
    expect(CALLS.getConditions(real.host, null).desks.flatMap(({ standing }) => standing)).toContainEqual(
      expect.objectContaining({ kind: 'mismatch', severity: 'urgent', body: expect.stringContaining('$889.35') }),
    )
    chain.credit(funder, 'cash', 100_000_000)
    await real.ready()

    chain.credit(funder, 'cash', -1_000_000)
    chain.credit(funder, market.assets[0], -8_000_000)
    await real.host.stop()
    await real.start()
    await soon(() => real.problems).toEqual(['RISK_MISMATCH'])
    await expect(real.send('buy 10 Up at 0.52')).rejects.toThrow('disagree')
    await accept(real)
    await real.ready()
    expect([real.holdings, real.view.positions[0]?.shares]).toEqual([real.world.holdings(), '12'])
    expect(await query(real.databaseUrl, `select (1000 + sum(amount))::float as cash from ledger_entries`)).toEqual([
      { cash: Number(real.holdings[0]) },
    ])
  })

  test('shares that appear beside ours are a mismatch, and once accepted are someone else’s', async () => {
    const real = await RealDesk.open()
    await real.trade('buy 10 Up at 0.52')
    await real.settled()
    real.world.chain.credit(real.world.funder, real.world.market.assets[0], 5_000_000)
    await soon(() => real.problems).toEqual(['RISK_MISMATCH'])
    await accept(real)
    await real.ready()
    expect([real.holdings[1], real.view.venues[0]?.otherHoldings]).toMatchObject(['10', [{ shares: '5' }]])
  })

  test('with the stream down, entries stop, polling brings the fills, and people’s bids stay', async () => {
    const real = await RealDesk.open()
    const { venue, matching } = real.world
    const { atVenue } = await real.rest('buy 20 Up at 0.40')
    venue.refusesUserStream = true
    venue.cutUserStreams()
    await soon(() => real.problems).toEqual(['RISK_VENUE_DOWN'])
    await expect(real.send('buy 10 Up at 0.40')).rejects.toThrow('stream')
    matching.hit(atVenue, 8_000_000)
    await soon(() => real.view.positions).toMatchObject([{ sellable: '8' }])
    venue.refusesUserStream = false
    await real.ready()
    expect(atVenue.status).toBe('LIVE')
  })
})

describe('the venue’s rounding', () => {
  test('a sale whose last maker takes under a hundredth of a share is booked whole', async () => {
    const real = await RealDesk.open()
    await real.trade('buy 10 Up at 0.52')
    real.world.book('0.48x9.995 0.47', '0.52')
    expect(await real.trade('sell 10 Up at 0.47 FAK')).toMatchObject({ status: 'filled', filled: '10' })
    await real.settled()
    expect([real.view.positions, (await real.stored()).trades.length]).toEqual([[], 1])
  })

  test('a sale that leaves such a rest ends the round trip', async () => {
    const real = await RealDesk.open()
    await real.trade('buy 10 Up at 0.52')
    real.world.book('0.48x9.995', '0.52')
    await real.trade('sell 10 Up at 0.48 FAK')
    await real.settled()
    expect(real.view.positions).toMatchObject([{ strategy: 'dust', shares: '0.005' }])
    expect((await real.stored()).trades).toHaveLength(1)
  })

  test('a sale of a few millionths more than was held is booked as all', async () => {
    const real = await RealDesk.open()
    const { matching, chain, funder, market } = real.world
    await real.trade('buy 10 Up at 0.52')
    const { id, atVenue } = await real.rest('sell 10 Up at 0.60')
    chain.credit(funder, market.assets[0], 2)
    atVenue.size += 2
    matching.hit(atVenue)
    expect(await real.ended(id)).toMatchObject({ status: 'filled', filled: '10' })
    expect([real.view.positions, real.view.venues[0]?.alerts]).toEqual([[], []])
  })
})

describe('claims and merges', () => {
  test.each<[Kind, number, string]>([
    ['ctf', 0, 'redeemPositions'],
    ['ctfNegRisk', 1, 'redeemPositions'],
    ['v3', 2, 'redeem'],
    ['ctf', 3, 'redeemPositions'],
    ['v3', 3, 'redeem'],
  ])(
    'on a %s market, signature type %i trades, merges its pairs, and claims once the chain has the result',
    async (kind, signatureType, claim) => {
      const real = await RealDesk.open({ kind, signatureType })
      const { chain, market } = real.world
      await real.trade('buy 30 Down at 0.52')
      await real.trade('buy 20 Up at 0.52')
      await soon(() => real.holdings.slice(1)).toEqual(['0', '10'])
      await real.settled()

      const asked = chain.requests.length
      real.world.announce(1)
      await soon(() => real.view.positions).toMatchObject([
        { outcome: 'Down', mark: '1', blocked: { code: 'EXEC_AWAITING_CLAIM' } },
      ])
      await soon(() => chain.requests.length).toBeGreaterThan(asked + 5)
      expect([real.holdings[0], chain.executed.length]).toEqual(['993.376', 1])
      market.payouts = [0, 1_000_000]
      await soon(() => real.view.markets).toEqual([])
      expect([real.holdings[0], real.world.holdings()[0], chain.executed[1]]).toEqual(['1003.376', '1003.376', claim])
    },
  )

  test.each([0, 3])(
    'a merge whose answer is lost across a restart happens once (signature type %i)',
    async (signatureType) => {
      const real = await RealDesk.open({ signatureType })
      const { chain, relayer } = real.world
      const loseAnswers = () => (chain.executed.length > 0 ? { request: 'lose' as const } : undefined)
      chain.mishap = ({ body }) => (body.includes('sendRaw') ? { reply: 'lose' } : loseAnswers())
      relayer.mishap = ({ method }) => (method === 'POST' ? { reply: 'lose' } : loseAnswers())
      await buyPairs(real)
      await soon(() => chain.executed).toHaveLength(1)
      expect(real.view.positions).toMatchObject([
        { shares: '10', sellable: '0' },
        { shares: '30', sellable: '20' },
      ])
      await real.host.stop()
      chain.mishap = null
      relayer.mishap = null
      await real.start()
      await real.settled()
      expect([real.holdings.slice(1), chain.executed]).toEqual([['20', '0'], ['mergePositions']])
    },
  )

  test('a merge whose answer is lost is booked, though more shares have arrived since than it burnt', async () => {
    const real = await RealDesk.open()
    const { chain, relayer, funder, market } = real.world
    relayer.mishap = ({ method }) =>
      method === 'POST' ? { reply: 'lose' } : chain.executed.length > 0 ? { request: 'lose' } : undefined
    await buyPairs(real)
    await soon(() => chain.executed).toHaveLength(1)
    await real.host.stop()
    chain.credit(funder, market.assets[1], 15_000_000)
    relayer.mishap = null
    await real.start()
    await soon(() => real.holdings).toEqual([real.world.holdings()[0], '20', '0'])
    expect(chain.executed).toEqual(['mergePositions'])
  })

  test('a batch that never ran is not booked when something else uses the wallet’s nonce', async () => {
    const real = await RealDesk.open()
    const { chain, relayer, signer } = real.world
    relayer.mishap = ({ method }) => {
      if (method !== 'POST') return undefined
      relayer.nonces.set(signer, 1)
      return { request: 'lose' }
    }
    await buyPairs(real)
    await soon(() => real.view.venues[0]?.problems[0]?.text).toContain('took its place')
    expect([real.holdings, chain.executed]).toEqual([real.world.holdings(), []])
  })

  test('a transaction that is not mined is reported, and offered again with higher fees', async () => {
    const real = await RealDesk.open({ signatureType: 0 })
    real.world.chain.leastMinedTip = 100n * 10n ** 9n
    await buyPairs(real)
    await soon(() => real.log.join()).toContain('still not mined')
    await soon(() => [real.holdings.slice(1), real.problems]).toEqual([['20', '0'], []])
    expect(real.world.chain.executed).toEqual(['mergePositions'])
  })

  test('with no way to claim, the desk says so, and books the claim that is made elsewhere', async () => {
    const real = await RealDesk.open({}, ({ env }) => ({ ...env, POLYMARKET_RELAYER_API_KEY: '' }))
    const { chain, funder, market } = real.world
    await real.trade('buy 10 Up at 0.52')
    await real.settled()
    market.payouts = [1_000_000, 0]
    real.world.announce(0)
    await soon(() => real.view.venues[0]?.problems).toMatchObject([
      { stopsEntries: false, text: expect.stringContaining('POLYMARKET_RELAYER_API_KEY') },
    ])
    chain.credit(funder, market.assets[0], -10_000_000)
    chain.credit(funder, 'cash', 10_000_000)
    await soon(() => [real.holdings, real.problems]).toEqual([['1004.6752', '0', '0'], []])
  })
})

describe('starting and stopping', () => {
  test('an order’s hash is in the database before the venue sees it', async () => {
    const real = await RealDesk.open()
    await query(
      real.databaseUrl,
      `create function slow() returns trigger language plpgsql as 'begin perform pg_sleep(0.3); return new; end';
      create trigger slow before insert on orders for each row execute function slow()`,
    )
    let storedAtPost: Promise<unknown> | undefined
    real.world.venue.mishap = (call) => {
      if (isPost(call)) storedAtPost = query(real.databaseUrl, 'select venue_id from orders')
      return undefined
    }
    const { atVenue } = await real.rest('buy 10 Up at 0.40')
    expect(await storedAtPost).toEqual([{ venue_id: atVenue.id }])
  })

  test('stopping cancels at the venue, and the next start books what filled on the way', async () => {
    const real = await RealDesk.open()
    const { matching } = real.world
    matching.settleMs = null
    const { atVenue } = await real.rest('buy 20 Up at 0.40')
    const trade = matching.hit(atVenue, 6_000_000)
    await real.host.stop()
    expect(matching.open).toEqual([])
    matching.settle(trade, 'CONFIRMED')
    await real.start()
    await real.ready()
    await real.settled()
    expect((await real.stored()).orders).toMatchObject([
      { status: 'cancelled', filled: '6', endReason: { code: 'EXEC_SHUTDOWN' } },
    ])
  })

  test('the heartbeat keeps orders alive, and the venue cancels them when it cannot get through', async () => {
    const real = await RealDesk.open()
    const { venue } = real.world
    const beats = () => venue.requests.filter(({ pathname }) => pathname === '/v1/heartbeats').length
    const { id, atVenue } = await real.rest('buy 10 Up at 0.40')
    venue.heartbeatLimitMs = 2000
    const before = beats()
    await soon(beats).toBeGreaterThan(before + 12)
    expect(atVenue.status).toBe('LIVE')
    venue.mishap = ({ url }) => (url.pathname === '/v1/heartbeats' ? { request: 'lose' } : undefined)
    expect((await real.ended(id))?.endReason?.code).toBe('EXEC_VENUE_CANCELLED')
    expect(real.problems).toEqual(['RISK_VENUE_DOWN'])
    venue.mishap = null
    await real.ready()
  })

  test.each([
    ['TOWER_PASSWORD', ['SEC_NO_PASSWORD'], false],
    // With no key it does not run at all, and so has no prices.
    ['POLYMARKET_PRIVATE_KEY', ['RISK_NOT_RECONCILED'], true],
  ])('a real desk that starts without %s makes no entry', async (name, problems, isStale) => {
    const real = await RealDesk.open()
    await real.host.stop()
    vi.stubEnv(name, '')
    await real.start()
    await soon(() => [real.problems, real.view.markets[0]?.bookStale]).toEqual([problems, isStale])
    await expect(real.send('buy 10 Up at 0.40')).rejects.toThrow(name)
  })

  test('archiving cancels its orders, and one wallet serves one desk at a time', async () => {
    const real = await RealDesk.open()
    const change = (archived: boolean) => CALLS.changeDesk(real.host, { desk: 'real', patch: { archived } })
    const { atVenue } = await real.rest('buy 10 Up at 0.40')
    await expect(real.create()).rejects.toThrow(`already trades ${real.world.funder} at Polymarket`)
    await change(true)
    await change(false)
    await real.ready()
    expect(atVenue.status).toBe('CANCELED')
    await change(true)
    expect(await real.create()).toMatchObject({ id: 'real-2', execution: 'real' })
    await expect(change(false)).rejects.toThrow(`already trades ${real.world.funder}`)
  })

  test('a machine whose clock is off still signs its requests on the venue’s time', async () => {
    const real = await RealDesk.open()
    real.world.venue.keys.skewMs = 200_000
    await real.host.stop()
    await real.start()
    await real.ready()
    await real.rest('buy 10 Up at 0.40 GTD', { expiresAt: Date.now() + 60_000 })
    expect(real.world.matching.open).toHaveLength(1)
  })
})
