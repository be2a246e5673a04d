import { expect, test } from 'vitest'
import { query, replay, usedDatabase } from '@/test/engine/host/engine'
import { at, books, market, order, roundTrips, writeTape } from '@/test/engine/host/tapes'

const settle = (second: number) => [
  ...at(second, ...books(49), order('held')),
  ...at(second + 1, { type: 'resolved', market: 'm', winner: 'Up' }),
]

test('lists page newest first with no gap or repeat, and filter', async () => {
  const api = await replay(writeTape(at(0, market()), roundTrips(30), settle(40)))
  const sizes = { '/orders': 61, '/fills': 61, '/decisions': 61, '/trades': 31 }
  for (const [path, size] of Object.entries(sizes)) {
    const ids = (await api.list(path, 7)).map(({ id }) => Number(id))
    expect(ids, path).toEqual(Array.from({ length: size }, (_, index) => size - index))
    expect(await api.list(`${path}?market=m&strategy=manual`)).toHaveLength(size)
    expect(await api.list(`${path}?market=other`)).toEqual([])
    expect(await api.list(`${path}?strategy=maker`)).toEqual([])
    expect(await api.list(`${path}?desk=demo`)).toEqual([])
  }
  expect((await api.ok('GET', '/trades?limit=31')).next).toBeNull()
  expect(await api.list('/trades?result=win')).toMatchObject([{ closedBy: 'settlement', pnl: '4.975' }])
  expect(await api.list('/trades?result=loss&closedBy=sale')).toHaveLength(30)
})

test('each mix of filters gives the rows of the whole list that match it', async () => {
  const url = await usedDatabase()
  const api = await replay(writeTape(at(0, market()), roundTrips(30), settle(40)), url)
  const pick = (...values: string[]) => `(array['${values.join(`', '`)}'])[id % ${values.length} + 1]`
  const subject = `strategy = ${pick('maker', 'manual')}, market = ${pick('m', 'm', 'other', 'm', 'other')}`
  await query(
    url,
    `update orders set ${subject}, status = ${pick('filled', 'pending', 'open', 'expired', 'filled', 'unknown', 'rejected')};
    update trades set ${subject}, pnl = id % 3 - 1, closed_by = ${pick('sale', 'merge', 'sale', 'settlement')}`,
  )
  const matchers = {
    strategy: (row, strategy) => row.strategy === strategy,
    market: (row, market) => row.market === market,
    status: (row, status) => (status === 'open' ? /open|pending|unknown/.test(row.status) : row.status === status),
    result: (row, result) => Math.sign(row.pnl) === (result === 'win' ? 1 : -1),
    closedBy: (row, ending) => row.closedBy === ending,
  }
  const own = {
    '/orders': ['', 'status=open', 'status=filled'],
    '/trades': ['', 'result=win', 'closedBy=sale', 'closedBy=sale&result=loss'],
  }
  for (const [path, filters] of Object.entries(own)) {
    const all = await api.list(path)
    for (const subjects of ['', 'strategy=maker', 'market=m', 'market=m&strategy=maker']) {
      for (const asked of filters.map((filter) => new URLSearchParams(`${filter}&${subjects}`))) {
        const wanted = all.filter((row) => [...asked].every(([name, value]) => matchers[name](row, value)))
        expect(wanted, `${path}?${asked}`).not.toEqual([])
        expect(await api.list(`${path}?${asked}`, 6), `${path}?${asked}`).toEqual(wanted)
      }
    }
  }
})

test('the P&L history pages whole, or thins a range and keeps both of its ends', async () => {
  const api = await replay(writeTape(at(0, market()), roundTrips(60), settle(7200)))
  const all = await api.list('/pnl/history', 9)
  const { pnl, equity, now } = await api.desk()
  expect(all[0]).toMatchObject({ pnl, equity, strategies: { manual: pnl } })
  expect(all.length).toBeGreaterThan(20)

  const thinned = await api.ok('GET', '/pnl/history?range=all&limit=8')
  expect([thinned.data.length, thinned.data[0], thinned.data.at(-1), thinned.next]).toEqual([
    8,
    all[0],
    all.at(-1),
    null,
  ])
  expect(await api.list('/pnl/history?range=1h')).toEqual(all.filter(({ t }) => t >= now - 3_600_000))
})

test('a market’s prices come newest first, whole or in pages', async () => {
  const moves = Array.from({ length: 20 }, (_, minute) => at(minute * 60, ...books(30 + minute)))
  const api = await replay(writeTape(at(0, market()), ...moves))
  const { data, next } = await api.ok('GET', '/markets/m/prices')
  expect(next).toBeNull()
  expect(data[0].bid).toBeGreaterThan(data.at(-1).bid)
  expect(await api.list('/markets/m/prices', 3)).toEqual(data)
})

test('a venue’s text comes back as it went in, and stays text in CSV', async () => {
  const question = '=HYPERLINK("x"), nul \0 half \ud800 mark \uFFFD0041\nnext line'
  const api = await replay(writeTape(at(0, market({ question })), roundTrips(1)))
  expect(await api.list('/trades')).toMatchObject([{ question }])
  expect(await api.list('/trades?market=%00')).toEqual([])

  const reply = await api.send('GET', '/trades?format=csv')
  expect(reply.headers.get('Content-Type')).toBe('text/csv; charset=utf-8')
  expect(await reply.text()).toBe(
    'id,strategy,market,question,outcome,openedAt,closedAt,shares,entryPrice,exitPrice,fees,pnl,closedBy,entryReason,exitReason,leverage,simulated\n' +
      `1,manual,m,"'=HYPERLINK(""x""), nul \uFFFD half \uFFFD mark \uFFFD0041\nnext line",Up,` +
      '2026-01-05T00:00:01.250Z,2026-01-05T00:00:01.750Z,10,0.5,0.49,0.04999,-0.14999,sale,GOV_MANUAL_ORDER,GOV_MANUAL_ORDER,,true\n',
  )
})

test('the CSV holds every matching trade, past the size of a page', async () => {
  const wins = Array.from({ length: 1100 }, (_, index) => [
    ...at(2 * index, ...books(49), order(`buy ${index}`)),
    ...at(2 * index + 1, ...books(51), order(`sell ${index}`, { side: 'sell' })),
  ])
  const api = await replay(writeTape(at(0, market()), ...wins))
  const rows = async (query: string) =>
    (await (await api.send('GET', `/trades?format=csv${query}`)).text()).trimEnd().split('\n').slice(1)
  expect((await rows('')).map((row) => Number.parseInt(row, 10))).toEqual(wins.map((_, index) => 1100 - index))
  expect(await rows('&limit=3')).toHaveLength(3)
  expect(await rows('&result=loss')).toEqual([])
})
