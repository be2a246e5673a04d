import { expect, test } from 'vitest'
import { caller, startGuarded } from '@/test/access/guarded'
import { crash, eventually, healthy, query, start, usedDatabase } from '@/test/engine/host/engine'
import { at, books, HOUR, market, writeTape } from '@/test/engine/host/tapes'
import { newWallet, signInAs } from '@/test/support/sign-in'

const LOAN = { market: 'm', outcome: 'Up', collateral: '100', leverage: '5' }
const opening = at(0, market({ fee: { rate: '0', exponent: 1 } }), ...books(39))
const calmTape = () => writeTape(opening, at(20 * HOUR, ...books(39)))

async function open(api, terms: object = {}) {
  const quote = await api.ok('POST', '/leverage/quotes', { ...LOAN, ...terms })
  const { id } = await api.ok('POST', '/leverage/positions', { quote: quote.id })
  const read = () => api.ok('GET', `/leverage/positions/${id}`)
  await eventually(read).toMatchObject({ status: 'open' })
  return { id, read, quote }
}

async function started(tape = calmTape()) {
  const url = await usedDatabase()
  const api = await start(url, tape)
  await eventually(() => api.list('/markets')).toHaveLength(1)
  return { api, url }
}

test('a position is quoted, opened once, kept through a crash, closed in parts, and logged', async () => {
  const { api, url } = await started()
  const { id, read, quote } = await open(api)
  expect(quote).toMatchObject({
    entryPrice: '0.4',
    notional: '500',
    borrowed: '400',
    shares: '1250',
    liquidationPrice: '0.352',
    fees: { origination: '12.5', venue: '0' },
    total: '112.5',
    draft: false,
  })
  expect(await api.ok('POST', '/leverage/positions', { quote: quote.id })).toMatchObject({ id, step: null })
  expect(await api.desk()).toMatchObject({ cash: '887.5', fees: '12.5' })
  expect(await api.ok('GET', `/decisions/${id}`)).toMatchObject({ leverage: '5', result: 'sent', sent: null })
  await api.ok('PATCH', `/leverage/positions/${id}`, { warnBelow: 90 })

  await crash()
  await healthy()
  await eventually(() => api.list('/leverage/positions?state=active')).toMatchObject([
    { id, warning: true, stale: false },
  ])
  await api.ok('POST', `/leverage/positions/${id}/close`, { shares: '250' })
  await eventually(read).toMatchObject({ status: 'open', shares: '1000' })
  expect(await api.ok('POST', `/leverage/positions/${id}/close`)).toMatchObject({ status: 'closing' })
  await eventually(read).toMatchObject({ status: 'closed', exitPrice: '0.39' })
  expect(await api.refusal('POST', `/leverage/positions/${id}/close`)).toEqual([404, 'POSITION_NOT_OPEN'])
  expect(await api.list('/leverage/positions?state=active')).toEqual([])

  const { pnl } = await read()
  expect(Number(pnl)).toBeCloseTo(-25, 3)
  expect(await api.list('/trades')).toMatchObject([{ pnl, leverage: '5', closedBy: 'sale', entryDecision: id }])
  expect(await (await api.send('GET', '/trades?format=csv')).text()).toContain(',LEV_OPEN,GOV_MANUAL_CLOSE,5,')
  expect(await api.desk()).toMatchObject({ pnl })
  expect(
    await query(url, `select trim_scale(sum(amount))::text as sum from ledger_entries where desk = 'tape'`),
  ).toEqual([{ sum: pnl }])
})

test('a liquidation on a tape is stored, and counts as a trade', async () => {
  const { api } = await started(writeTape(opening, at(8, ...books(20)), at(20 * HOUR, ...books(20))))
  const { read } = await open(api)
  await eventually(read).toMatchObject({ status: 'liquidated', proceeds: '0', pnl: '-112.5', exitPrice: '0.2' })
  expect(await api.list('/trades?closedBy=liquidation')).toMatchObject([{ pnl: '-112.5' }])
  expect(await api.desk()).toMatchObject({ cash: '887.5', equity: '887.5' })
})

test('the offer has every stop, with its terms or its refusal', async () => {
  const { api } = await started()
  const offer = () => api.ok('GET', '/leverage/offer?market=m&outcome=up&collateral=100')
  const { stops, ...rest } = await offer()
  expect(rest).toMatchObject({
    provider: { id: 'paper', note: expect.stringContaining('our own model') },
    unavailable: null,
  })
  expect(stops.map(({ leverage }) => Number(leverage))).toEqual(Array.from({ length: 18 }, (_, step) => 1.5 + step / 2))
  expect(stops[7]).toMatchObject({ leverage: '5', terms: { liquidationPrice: '0.352' }, refusal: null })
  expect(stops.at(-1)).toMatchObject({ terms: null, refusal: { code: 'LEV_ABOVE_CAP' } })
  expect(await api.ok('GET', '/leverage/offer?market=removed&outcome=up&collateral=100')).toMatchObject({
    unavailable: { code: 'LEV_NOT_OFFERED', text: expect.stringContaining('does not follow this market') },
    stops: [],
  })
  await api.ok('PATCH', '/config', { risk: { maxLeverage: 2.2, paperOriginationBps: 100 } })
  expect((await offer()).stops.at(-1)).toMatchObject({ leverage: '2.2', terms: { fees: { origination: '2.2' } } })
  await api.ok('PATCH', '/config', { risk: { maxLeverage: 1 } })
  expect(await offer()).toMatchObject({
    stops: [],
    unavailable: { text: expect.stringContaining('Raise it in Settings') },
  })
})

test('each refusal has its own message, and moves no money', async () => {
  const closing = market({
    id: 'late',
    outcomes: [
      { name: 'Up', assetId: 'a' },
      { name: 'Down', assetId: 'b' },
    ],
    opensAt: 0,
  })
  const url = await usedDatabase()
  const api = await start(
    url,
    writeTape([...opening, ...at(0, closing, ...books(39, ['a', 'b']))], at(20 * HOUR, ...books(39))),
  )
  await eventually(() => api.list('/markets')).toHaveLength(2)
  const old = await api.ok('POST', '/leverage/quotes', LOAN)
  for (const [terms, status, code, words] of [
    [{ leverage: '11' }, 422, 'LEV_ABOVE_CAP', 'cap is 10×'],
    [{ collateral: '50000' }, 422, 'LEV_NO_DEPTH', '$40000.00 is on offer'],
    [{ market: 'late', leverage: '3' }, 422, 'LEV_ABOVE_CAP', 'the cap is 2×'],
    [{ provider: 'dimes' }, 422, 'LEV_NOT_OFFERED', 'sandbox key'],
    [{ market: 'x' }, 404, 'RISK_UNKNOWN_MARKET', '"x"'],
    [{ leverage: '1' }, 400, 'INVALID_REQUEST', 'above 1'],
    [{ leverage: '5x' }, 400, 'INVALID_REQUEST', 'such as 2.5'],
    [{ leverage: '2.125' }, 400, 'INVALID_REQUEST', 'two decimals'],
    [{ collateral: '-1' }, 400, 'INVALID_REQUEST', 'collateral'],
  ] as const) {
    const { body } = await api.call('POST', '/leverage/quotes', { ...LOAN, ...terms })
    expect.soft(body, JSON.stringify(terms)).toMatchObject({ status, code, detail: expect.stringContaining(words) })
  }
  const large = await api.ok('POST', '/leverage/quotes', { ...LOAN, collateral: '300' })
  expect(await api.refusal('POST', '/leverage/positions', { quote: large.id })).toEqual([422, 'RISK_ORDER_TOO_LARGE'])
  expect(await api.refusal('POST', '/leverage/positions', { quote: 'nope' })).toEqual([404, 'QUOTE_NOT_FOUND'])
  await eventually(() => Date.now()).toBeGreaterThan(old.expiresAt)
  expect(await api.refusal('POST', '/leverage/positions', { quote: old.id })).toEqual([422, 'LEV_QUOTE_EXPIRED'])
  expect(await api.desk()).toMatchObject({ cash: '1000', reserved: '0' })
  expect(await api.list('/leverage/positions')).toEqual([])

  const { quote, changes } = await api.ok('POST', `/leverage/quotes/${old.id}/promote`)
  expect(changes).toEqual([])
  const twins = await Promise.all([1, 2].map(() => api.ok('POST', '/leverage/positions', { quote: quote.id })))
  expect(await api.list('/leverage/positions')).toMatchObject([{ id: twins[0].id }])
  expect(twins[1].id).toBe(twins[0].id)
})

test('a trader sees and touches only their own quotes and positions', async () => {
  const { send, operator } = await startGuarded({}, undefined, calmTape())
  const [alice, bob] = [newWallet(), newWallet()]
  const [owner, other] = [caller(await signInAs(send, 'trader', alice)), caller(await signInAs(send, 'trader', bob))]
  await eventually(() => operator.list('/markets')).toHaveLength(1)
  const { id, quote } = await open(owner)
  const path = `/leverage/positions/${id}`
  expect(await operator.list('/leverage/positions')).toMatchObject([{ id, strategy: `wallet:${alice.address}` }])
  expect(await other.list('/leverage/positions')).toEqual([])
  expect([(await owner.ok('GET', '/tower')).leveraged.length, (await other.ok('GET', '/tower')).leveraged]).toEqual([
    1,
    [],
  ])
  for (const [method, to, body] of [
    ['GET', path],
    ['PATCH', path, { closeBelow: 5 }],
    ['POST', `${path}/close`],
    ['POST', `${path}/cancel`],
    ['POST', '/leverage/positions', { quote: quote.id }],
    ['POST', `/leverage/quotes/${quote.id}/promote`],
  ] as const)
    expect.soft((await other.call(method, to, body)).status, `${method} ${to}`).toBe(404)
  expect(await other.refusal('POST', '/leverage/quotes', { ...LOAN, wallet: alice.address })).toEqual([
    403,
    'FORBIDDEN',
  ])
  expect(await operator.ok('POST', '/halt')).toMatchObject({ state: 'halted', walletOnly: [] })
  expect(await owner.ok('POST', `${path}/close`)).toMatchObject({ status: 'closing' })
})
