import { expect, test } from 'vitest'
import { walletParts } from '@/lib/services/treasury/wallet-parts'
import { deskParts, viewTreasury } from '@/lib/views/treasury-parts'

const [OURS, THEIRS] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`)
const PUSD = '0xc011a7e12a19f7b1f670d46f03b03f3342e82dfb'
const BASE_USDC = '0x833589fcd6edb6e08f4c7c32d4f71b54bda02913'

const deskAt = (venue: string, more = {}) => ({
  id: 'real',
  name: 'Main',
  execution: 'real',
  archived: false,
  accounts: [{ venue, funder: OURS }],
  byVenue: [{ venue, cash: '300' }],
  ...more,
})
const PAPER = deskAt('polymarket', { id: 'paper', execution: 'paper', accounts: [] })

function towerOf(desk: ReturnType<typeof deskAt>, more = {}) {
  const venues = desk.accounts.map(({ venue }) => ({ venue, cash: '1000' }))
  return { desk, venues, positions: [], leveraged: [], markets: [], ...more } as never
}

function wallet(chainId: number, token: string, usd: string | null, more = {}) {
  const tokens = [{ token: { address: token, symbol: 'USD', listed: true }, usd, pricedBy: null, problem: 'No pool.' }]
  return { id: 'w', chainId, chainName: 'Chain', address: OURS, tokens, positions: [], problem: null, ...more } as never
}

function treasury(desk: ReturnType<typeof deskAt>, held: never, others: object[] = []) {
  const all = [...others, desk] as never[]
  return viewTreasury([...deskParts(towerOf(desk)), ...walletParts(held, { id: desk.id, all })])
}

test.each([
  ['pUSD that is the desk’s cash counts once', 'polymarket', wallet(137, PUSD, '1000.000001'), '1000.000001'],
  ['so does USDC on Base', 'limitless', wallet(8453, BASE_USDC, '1000'), '1000'],
  ['a balance that lags the ledger takes nothing away', 'polymarket', wallet(137, PUSD, '250'), '300'],
  ['another wallet’s pUSD is added', 'polymarket', wallet(137, PUSD, '1000', { address: THEIRS }), '1300'],
  ['the same address on another chain is another token', 'polymarket', wallet(1, PUSD, '1000'), '1300'],
  ['the collateral of a venue that the desk does not trade is added', 'limitless', wallet(137, PUSD, '1000'), '1300'],
])('%s', (_, venue, held, value) => {
  expect(treasury(deskAt(venue), held)).toMatchObject({ real: { value, partial: false }, simulated: null })
})

test('beside a paper desk, a real desk’s cash is in the wallet’s total, and is named', () => {
  const archived = deskAt('polymarket', { id: 'old', name: 'Old', archived: true })
  const { real, simulated, parts } = treasury(PAPER, wallet(137, PUSD, '1000'), [archived, deskAt('polymarket')])
  expect([real?.value, simulated?.value]).toEqual(['1000', '300'])
  expect(parts[1]?.note).toBe('$300.00 of it is the cash of “Main”.')
})

test('a venue’s demo money is simulated', () => {
  const desk = deskAt('kalshi', { accounts: [{ venue: 'kalshi', funder: 'key', practice: true }] })
  expect(treasury(desk, wallet(137, PUSD, '5'))).toMatchObject({ real: { value: '5' }, simulated: { value: '300' } })
})

test.each([
  [null, 'No pool.'],
  ['1000000000000', 'Its price gives a value too large to count.'],
])('a token worth %s is unavailable, and the total partial', (usd, note) => {
  const { real, parts } = treasury(deskAt('kalshi'), wallet(137, PUSD, usd))
  expect(real).toEqual({ value: '300', partial: true, stale: false })
  expect(parts[1]).toMatchObject({ value: null, note })
})

test.each([
  ['a live book', { status: 'open' }, null, { value: '305', partial: false, stale: false }],
  ['a stale book', { status: 'open', bookStale: true }, null, { value: '305', partial: false, stale: true }],
  ['no book', { status: 'open', bookStale: true }, 'RISK_STALE_BOOK', { value: '300', partial: true, stale: false }],
  ['a closed market', { status: 'closed', bookStale: true }, null, { value: '305', partial: false, stale: false }],
])('a position with %s', (_, market, code, total) => {
  const positions = [{ id: '1', market: 'm', venue: 'kalshi', value: '5', blocked: code && { code } }]
  const parts = deskParts(towerOf(PAPER, { positions, markets: [{ id: 'm', ...market }] }))
  expect(viewTreasury(parts).simulated).toEqual(total)
})

test('a position with no bid counts as nothing, and says why', () => {
  const positions = [{ id: '1', market: 'm', venue: 'kalshi', value: '0', blocked: null }]
  const parts = deskParts(towerOf(PAPER, { positions, markets: [{ id: 'm', status: 'open' }] }))
  expect(parts.at(-1)).toMatchObject({ value: '0', note: expect.stringMatching(/^No bid/) })
})

test.each([
  [null, 'Kalshi has not confirmed it since the tower started.'],
  ['120', 'Kalshi last stated only $120.00.'],
])('real cash that the venue states as %s is stale', (cash, note) => {
  const [part] = deskParts(towerOf(deskAt('kalshi'), { venues: [{ venue: 'kalshi', cash }] }))
  expect(part).toMatchObject({ value: '300', stale: true, note })
})
