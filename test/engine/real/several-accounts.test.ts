import { describe, expect, test } from 'vitest'
import { loadDesk } from '@/db/queries/load-desks'
import { LOCAL_OPERATOR as who } from '@/lib/core/access'
import { toCash } from '@/lib/core/money'
import { VENUES } from '@/lib/core/venues'
import { CALLS } from '@/lib/engine/host/calls'
import type { FakeVenue } from '@/test/fakes/fake-venue'
import { START_VENUE } from '@/test/fakes/venues'
import { soon } from './desk-rig'
import { LOOSE_LIMITS, openAt } from './random-trading'
import { VenueDesk } from './venue-desk'

const startAll = () => Promise.all([START_VENUE.polymarket(), START_VENUE.kalshi(), START_VENUE.limitless()])
const buy = (real: VenueDesk, { marketId, outcomes }: FakeVenue, shares: number, terms: string) =>
  real.send(`buy ${shares} ${outcomes[0]} at ${terms}`, { market: marketId })
const cashOf = ({ view }: VenueDesk) => view.status.byVenue.map(({ venue, cash }) => `${venue} ${cash}`)

describe('one desk with an account at each venue', () => {
  test('keeps each venue’s cash apart, across a restart too, under one set of limits and one halt', async () => {
    const venues = await startAll()
    const real = await VenueDesk.prepare(venues)
    await real.create(VENUES.map((venue) => ({ venue, cash: toCash(venue === 'kalshi' ? '8' : '100') })))
    await real.ready()
    await real.configure({ risk: { ...LOOSE_LIMITS.risk, maxPositions: 3 } })
    const [polymarket, kalshi] = venues
    for (const venue of venues) await real.ended((await buy(real, venue, 10, '0.52 FAK')).id)
    await soon(() => real.desk.ledger.unsettled.fills).toEqual([])
    expect(cashOf(real)).toEqual(['polymarket 94.6752', 'kalshi 2.62', 'limitless 94.8'])
    expect(await buy(real, kalshi, 10, '0.40')).toMatchObject({ shares: '6.28' })
    await expect(buy(real, kalshi, 10, '0.40')).rejects.toThrow('is free at Kalshi')
    await expect(real.send('buy 10 Down at 0.40', { market: polymarket.marketId })).rejects.toThrow('The limit is 3')

    const before = cashOf(real)
    const rules = real.desk.markets.map((market) => market.rules?.text)
    await real.stored()
    const stored = await real.host.store.run((db) => loadDesk(db, 'real'))
    expect(stored?.checkpoint.memory.markets.map(({ market }) => market.rules?.text)).toEqual(rules)
    expect(rules.join('')).toContain('BRTI')
    await real.host.stop()
    await real.start()
    await real.ready()
    expect(cashOf(real)).toEqual(before)
    for (const venue of venues) await buy(real, venue, 5, '0.30')
    await soon(() => venues.map((venue) => openAt(venue).length)).toEqual([1, 1, 1])
    await CALLS.changeDesk(real.host, { desk: 'real', patch: { state: 'halted' } })
    await soon(() => [real.view.orders, venues.flatMap(openAt)]).toEqual([[], []])
  })

  test('goes on at the others while one is out of reach', async () => {
    const venues = await startAll()
    const [polymarket, kalshi] = venues
    const real = await VenueDesk.open(...venues)
    kalshi.disturbCalls(() => ({ answer: [503, {}] }))
    await soon(() => real.view.venues.map(({ problems }) => problems.length > 0)).toEqual([false, true, false])
    await expect(buy(real, kalshi, 10, '0.52 FAK')).rejects.toMatchObject({ code: 'RISK_VENUE_DOWN' })
    expect(await real.ended((await buy(real, polymarket, 10, '0.52 FAK')).id)).toMatchObject({ status: 'filled' })
    kalshi.disturbCalls(null)
    await real.ready()
    expect(await real.ended((await buy(real, kalshi, 10, '0.52 FAK')).id)).toMatchObject({ status: 'filled' })
  })
})

test('a desk may watch a venue at which it has no account, and cannot trade there or share an account', async () => {
  const [polymarket, kalshi] = await Promise.all([START_VENUE.polymarket(), START_VENUE.kalshi()])
  const real = await VenueDesk.prepare([polymarket, kalshi])
  const series = { windows: ['15m'], venues: ['polymarket', 'kalshi'] } as const
  await CALLS.createRealDesk(real.host, { who, accounts: [{ venue: 'kalshi' }], dailyLoss: toCash('10'), series })
  await real.ready()
  await expect(buy(real, polymarket, 10, '0.52')).rejects.toMatchObject({ code: 'RISK_NO_ACCOUNT' })
  await expect(real.create()).rejects.toMatchObject({ code: 'ACCOUNT_IN_USE' })
  polymarket.resolve(0)
  await soon(() => real.view.markets.map(({ id }) => id)).not.toContain(polymarket.marketId)
})
