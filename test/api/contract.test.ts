import { readFileSync, rmSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { dispatch } from '@/app/api/_http/dispatch'
import { ROUTES } from '@/app/api/_routes'
import { Keeper } from '@/lib/engine/lab/queue/keeper'
import { installKeeper } from '@/lib/services/lab/keeper'
import { fromTemplate } from '@/lib/views/strategy-templates'
import { problemView } from '@/lib/views/tower'
import { patience } from '@/test/cli/tower-api'
import { apiOf, eventually, start, usedDatabase } from '@/test/engine/host/engine'
import { at, BUY, books, HOUR, market, order, quietTape, roundTrips, writeTape } from '@/test/engine/host/tapes'
import { OFFLINE, ROOT, scratchFolder } from '@/test/support/tower'

const BAD: [method: string, path: string, body: unknown, status: number, code: string, named: string][] = [
  ['GET', '', undefined, 404, 'ROUTE_NOT_FOUND', '/api'],
  ['GET', '/order', undefined, 404, 'ROUTE_NOT_FOUND', '/api/order'],
  ['GET', '/halt', undefined, 405, 'METHOD_NOT_ALLOWED', 'POST'],
  ['PUT', '/config', {}, 405, 'METHOD_NOT_ALLOWED', 'GET, PATCH'],
  ['GET', '/fills?desk=nope', undefined, 404, 'DESK_NOT_FOUND', 'nope'],
  ['GET', '/stream?desk=%00', undefined, 404, 'DESK_NOT_FOUND', 'u0000'],
  ['GET', '/trades?format=csv&desk=a%0D%0Ab', undefined, 404, 'DESK_NOT_FOUND', 'a\\r\\nb'],
  ['POST', '/halt?desk=', undefined, 400, 'INVALID_REQUEST', 'desk'],
  ['POST', '/halt?dsek=tape', undefined, 400, 'INVALID_REQUEST', 'dsek'],
  ['POST', '/halt', { desk: 'tape' }, 400, 'INVALID_REQUEST', 'desk'],
  ['GET', '/fills?limit=0', undefined, 400, 'INVALID_REQUEST', 'from 1 to 1000'],
  ['GET', '/fills?limit=1001', undefined, 400, 'INVALID_REQUEST', 'from 1 to 1000'],
  ['GET', '/fills?limit=1.5', undefined, 400, 'INVALID_REQUEST', 'limit'],
  ['GET', '/fills?limit=1&limit=2', undefined, 400, 'INVALID_REQUEST', 'more than once'],
  ['GET', '/fills?cursor=99999999999999999999', undefined, 400, 'INVALID_REQUEST', 'cursor'],
  ['GET', '/fills?strategy=%00', undefined, 400, 'INVALID_REQUEST', 'strategy'],
  ['GET', '/pnl/history?range=1h&cursor=5', undefined, 400, 'INVALID_REQUEST', 'cursor'],
  ['GET', '/trades?format=xml', undefined, 400, 'INVALID_REQUEST', 'json, csv'],
  ['GET', '/decisions/1e3', undefined, 404, 'DECISION_NOT_FOUND', '1e3'],
  ['GET', '/decisions/%ff', undefined, 400, 'INVALID_REQUEST', '%ff'],
  ['GET', '/markets/x/prices', undefined, 404, 'MARKET_NOT_FOUND', 'x'],
  ['DELETE', '/orders/7', undefined, 404, 'ORDER_NOT_FOUND', '7'],
  ['POST', '/positions/7/close', undefined, 404, 'POSITION_NOT_OPEN', '7'],
  ['POST', '/orders', '{"market":', 400, 'INVALID_JSON', 'not JSON'],
  ['POST', '/orders', [], 400, 'INVALID_REQUEST', 'body'],
  ['POST', '/orders', { ...BUY, price: undefined }, 400, 'INVALID_REQUEST', 'price is required'],
  ['POST', '/orders', { ...BUY, price: '50' }, 400, 'INVALID_REQUEST', '0.999999'],
  ['POST', '/orders', { ...BUY, price: 0.1 + 0.2 }, 400, 'INVALID_REQUEST', 'six decimals'],
  ['POST', '/orders', { ...BUY, shares: '-5' }, 400, 'INVALID_REQUEST', 'shares'],
  ['POST', '/orders', { ...BUY, size: 5 }, 400, 'INVALID_REQUEST', 'size is not a known field'],
  ['POST', '/orders', { ...BUY, market: 'x' }, 404, 'RISK_UNKNOWN_MARKET', '"x"'],
  ['POST', '/orders', { ...BUY, outcome: 'Yes' }, 400, 'RISK_UNKNOWN_MARKET', '"Up"'],
  ['POST', '/orders', `{"market":"${'x'.repeat(1_000_000)}"}`, 413, 'BODY_TOO_LARGE', '1 MB'],
  ['PATCH', '/config', `{"risk":${'['.repeat(99_999)}${']'.repeat(99_999)}}`, 400, 'INVALID_REQUEST', 'nested'],
  ['PATCH', '/config', '{"__proto__":{"risk":{}}}', 400, 'INVALID_REQUEST', '__proto__'],
  ['PATCH', '/config', { strategies: { nope: {} } }, 400, 'INVALID_CONFIG', 'strategies.nope'],
  ['PATCH', '/config', { risk: null }, 400, 'INVALID_CONFIG', 'risk'],
  ['POST', '/desks', { execution: 'real' }, 400, 'INVALID_REQUEST', 'dailyLoss'],
  ['POST', '/desks', { cash: 0 }, 400, 'INVALID_REQUEST', 'cash'],
  ['POST', '/desks', { series: { coins: ['ETH'] } }, 400, 'INVALID_REQUEST', 'live desk'],
  ['PATCH', '/desks/demo', { name: '  ' }, 400, 'INVALID_REQUEST', 'name'],
  ['PATCH', '/desks/demo', { execution: 'real' }, 400, 'INVALID_REQUEST', 'execution'],
]

test('bad requests get a problem that names the cause, and change nothing', async () => {
  const api = await start(await usedDatabase(), quietTape())
  for (const [method, path, body, status, code, named] of BAD) {
    const reply = await api.call(method, path, body)
    expect.soft(reply.headers.get('Content-Type')).toBe('application/problem+json')
    expect
      .soft(problemView.parse(reply.body), `${method} ${path}`)
      .toMatchObject({ status, code, detail: expect.stringContaining(named) })
    expect.soft(reply.status).toBe(status)
  }
  const untouched = { state: 'active', configVersion: 1 }
  expect(await api.list('/desks')).toMatchObject([untouched, untouched])
  expect(await api.list('/decisions')).toEqual([])
})

test('every reply to a GET fits its OpenAPI description exactly', async () => {
  const dataDir = scratchFolder()
  vi.stubEnv('TOWER_DATA_DIR', dataDir)
  onTestFinished(() => rmSync(dataDir, { recursive: true }))
  const outcomes = ['Yes', 'No'].map((name) => ({ name, assetId: `K:${name.toLowerCase()}` }))
  const twin = market({ venue: 'kalshi', id: 'K', slug: 'K', outcomes })
  const trading = [...at(0, market(), twin), ...roundTrips(1), ...at(2, order('held'))]
  const [databaseUrl, tape] = [await usedDatabase(), writeTape(trading, at(20 * HOUR, ...books(49)))]
  const api = await start(databaseUrl, tape, 10)
  await eventually(() => api.list('/fills')).toHaveLength(3)
  const loan = { market: 'm', outcome: 'Up', collateral: '2', leverage: '2' }
  const quote = await api.ok('POST', '/leverage/quotes', loan)
  const { id: leverage } = await api.ok('POST', '/leverage/positions', { quote: quote.id })
  await api.ok('POST', '/own-strategies', { id: 'mine', text: fromTemplate('favourite', 'mine') })
  const { id: tapes } = await api.ok('POST', '/tapes', readFileSync(tape, 'utf8'))
  const keeper = new Keeper({ databaseUrl, root: ROOT, slots: 1, folder: null })
  installKeeper(keeper)
  onTestFinished(() => keeper.close())
  const { id: lab } = await api.ok('POST', '/lab/runs', { tapes: [{ id: tapes }], strategies: {} })
  await expect.poll(() => api.ok('GET', `/lab/runs/${lab}`), patience).toMatchObject({ status: 'done' })
  const { id: advisor } = await api.ok('POST', '/advisor/runs')
  vi.stubEnv('OLLAMA_MODEL', 'never-asked')
  vi.stubEnv('OLLAMA_URL', OFFLINE.OLLAMA_URL)
  const { id: drafts } = await api.ok('POST', '/drafts', { description: 'Buy low.' })
  const { id: windDown } = await api.ok('POST', '/wind-downs', { strategy: 'manual', delaySeconds: 300 })
  const { paths } = await api.ok('GET', '/openapi.json')
  const ids = {
    'wind-downs': windDown,
    'own-strategies': 'mine',
    desks: 'tape',
    markets: 'm',
    orders: '1',
    decisions: '1',
    browse: 'm',
    advisor,
    drafts,
    lab,
    leverage,
    tapes,
  }
  for (const { method, path, reply } of ROUTES) {
    const described = paths[`/api${path}`][method.toLowerCase()]
    expect(described.summary).toBeTruthy()
    if (method !== 'GET' || !reply) continue
    const query =
      {
        '/browse/find': '?link=m',
        '/lab/compare': `?runs=${lab},${lab}`,
        '/lab/runs/{id}/chart': '?market=m',
        '/leverage/offer': '?market=m&outcome=Up&collateral=2',
        '/pairs/review': '?first=m&second=K',
        '/quote': '?market=m&outcome=Up&side=buy&shares=5&price=0.5',
        '/uniswap/tokens': '?chainId=137',
      }[path] ?? ''
    const body = await api.ok('GET', path.replace('{id}', ids[path.split('/')[1]]) + query)
    const schema = z.fromJSONSchema(described.responses[200].content['application/json'].schema)
    expect(schema.parse(body), path).toEqual(body)
  }
  const { schema } = paths['/api/orders'].post.requestBody.content['application/json']
  expect(schema.required).toEqual(['market', 'outcome', 'side', 'price', 'shares'])
  expect(schema.additionalProperties).toBe(false)
})

test('new desks keep their own cash, config and state, up to a limit', async () => {
  const api = await start(await usedDatabase())
  const request = { data: 'demo', name: ' Small \0 ', cash: 50.25, preset: 'conservative', latencyMs: 0 }
  const created = await api.call('POST', '/desks', request)
  expect(created).toMatchObject({ status: 201, body: { id: 'demo-2', name: 'Small \0', cashStart: '50.25' } })
  expect((await apiOf('demo-2').ok('GET', '/config')).strategies.momentum.enabled).toBe(false)
  await api.ok('PATCH', '/desks/demo-2', { state: 'reducing' })
  const halted = await dispatch(ROUTES, new Request('http://localhost/api/halt', { method: 'POST' }))
  expect(await halted.json()).toMatchObject({ id: 'demo', state: 'halted' })
  expect((await api.list('/desks')).map(({ state }) => state)).toEqual(['reducing', 'halted'])

  await Promise.all(Array.from({ length: 19 }, () => api.ok('POST', '/desks', { data: 'demo' })))
  expect(await api.refusal('POST', '/desks', { data: 'demo' })).toEqual([409, 'TOO_MANY_DESKS'])
  expect(await api.refusal('PATCH', '/desks/demo', { archived: false })).toEqual([409, 'TOO_MANY_DESKS'])
})
