import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test, vi } from 'vitest'
import { readBacktestOptions } from '@/lib/cli/backtest/options'
import { runBacktest } from '@/lib/engine/backtest/run-backtest'
import { viewLive } from '@/lib/engine/live-view'
import { RANGE_WINDOW_MS } from '@/lib/feeds/demo/listings'
import { enforceCap, foldersIn, partName } from '@/lib/feeds/tape/recordings'
import { callEngine, stopEngine } from '@/lib/services/engine'
import { viewDecision } from '@/lib/views/record-views'
import { marketsRig } from '@/test/api/markets-rig'
import { stayWithin } from '@/test/support/clock'
import { scratchFolder } from '@/test/support/tower'
import { venueForTest } from '@/test/support/venues'
import { emptyDatabase, eventually, query, start, usedDatabase } from './engine'

const root = scratchFolder()
afterAll(() => rmSync(root, { recursive: true }))

function dataFolder(name: string) {
  vi.stubEnv('TOWER_DATA_DIR', join(root, name))
  return { only: async () => (await foldersIn(join(root, name, 'recordings')))[0] }
}

async function replay(tapes: string[], flags = {}) {
  const decisions = []
  const markets = new Map()
  const onChanges = (changes) => {
    for (const change of changes) {
      if (change.kind === 'market') markets.set(change.market.id, change.market)
      if (change.kind === 'decision')
        decisions.push(viewDecision(change.decision, markets.get(change.decision.intent.market)))
    }
  }
  const { report, desk } = await runBacktest({ ...readBacktestOptions(tapes, flags), onChanges })
  return { ...report, model: desk.checkpoint().models?.gboost, decisions: JSON.parse(JSON.stringify(decisions)) }
}

test('a desk’s recording repeats its decisions and fills, through commands, rotation and a restart', async () => {
  const url = await emptyDatabase()
  const { only } = dataFolder('demo')
  // Long enough for `gboost` to train.
  vi.stubEnv('TOWER_DEMO_MINUTES', '35')
  let api = await start(url)
  async function trade() {
    // The last market is a range, and those close on the quarter of an hour.
    await stayWithin(RANGE_WINDOW_MS, 10_000)
    const market = (await api.list('/markets')).findLast(({ status, outcomes }) => status === 'open' && outcomes[0].ask)
    const terms = { market: market.id, outcome: market.outcomes[0].name, side: 'buy', shares: '10' }
    await api.call('POST', '/orders', { ...terms, price: '0.02' })
    const taker = await api.ok('POST', '/orders', { ...terms, price: '0.99', timeInForce: 'FAK' })
    await eventually(async () => (await api.ok('GET', `/orders/${taker.id}`)).status).not.toBe('pending')
  }
  await api.ok('PATCH', '/config', { risk: { dailyLoss: 5000 }, strategies: { maker: { enabled: false } } })
  await api.call('POST', '/resume')
  await eventually(async () => (await api.list('/orders?status=open&strategy=maker')).length).toBe(0)
  await api.ok('PATCH', '/config', { strategies: { 'time-decay': { enabled: false }, basis: { enabled: false } } })
  await api.ok('POST', '/halt')
  await eventually(() => api.list('/orders?status=open')).toEqual([])
  await callEngine('cutRecording', { desk: 'demo' })
  await api.ok('POST', '/resume')
  await trade()
  await stopEngine()

  api = await start(url)
  await eventually(async () => (await api.list('/markets')).some(({ bookStale }) => !bookStale)).toBe(true)
  const { model } = (await api.list('/strategies')).find(({ id }) => id === 'gboost')
  expect(model.score.trainedOn).toBeGreaterThan(1000)
  await trade()
  await api.ok('PATCH', '/desks/demo', { archived: true })
  const [fills, decisions, desk] = [await api.list('/fills'), await api.list('/decisions'), await api.desk()]
  await stopEngine()

  const folder = await only()
  const again = await replay([folder])
  expect(again.model).toEqual((await query(url, 'select model from models'))[0].model)
  expect(fills.length).toBeGreaterThan(20)
  expect(again.decisions).toEqual(decisions.reverse())
  expect(fills.reverse()).toMatchObject(again.fills)
  expect(again).toMatchObject({ cashEnd: desk.cash, pnl: desk.pnl, fees: desk.fees })
  expect(again.warnings[0]).toContain('repeats the desk')

  // With a flag it is only markets, and each part can be read alone.
  expect((await replay([folder], { strategy: ['none'] })).decisions).toEqual([])
  const parts = readdirSync(folder).map((name) => join(folder, name))
  expect(parts.length).toBeGreaterThanOrEqual(3)
  const { desk: alone, report } = await runBacktest(readBacktestOptions([parts.at(-2) as string], {}))
  expect(report.warnings[0]).toContain('does not hold its desk from the start')
  expect(alone.data.markets.filter(({ bookKnown }) => bookKnown).length).toBeGreaterThan(1)
})

test('recording is switched off and on, and a folder that cannot be written stops only the recording', async () => {
  const { only } = dataFolder('switch')
  const api = await start(await usedDatabase())
  const { id } = await api.ok('POST', '/desks', { data: 'demo' })
  expect(await api.ok('PATCH', `/desks/${id}`, { recording: false })).toMatchObject({ recording: false })
  await eventually(async () => statSync(join(await only(), readdirSync(await only())[0])).size).toBeGreaterThan(0)
  const folder = await only()
  rmSync(folder, { recursive: true })
  writeFileSync(folder, 'in the way')
  const desk = await api.ok('PATCH', `/desks/${id}`, { recording: true })
  expect(desk).toMatchObject({ state: 'active', fault: null, recordingProblem: expect.stringContaining('EEXIST') })
  expect(await api.ok('GET', '/health')).toMatchObject({ status: 'degraded' })
})

test('the cap takes the oldest parts of the largest recording, and no other file', async () => {
  const folders = ['busy', 'quiet'].map((name) => join(root, 'cap', name))
  const sizes = [
    [400, 400, 400, 400],
    [100, 100],
  ]
  for (const [index, folder] of folders.entries()) {
    mkdirSync(folder, { recursive: true })
    for (const [hour, size] of sizes[index].entries())
      writeFileSync(join(folder, partName(hour * 3_600_000)), Buffer.alloc(size))
  }
  writeFileSync(join(folders[0], 'mine.jsonl.gz'), Buffer.alloc(9000))
  await enforceCap(folders, 1000)
  expect(readdirSync(folders[0])).toEqual([partName(7_200_000), partName(10_800_000), 'mine.jsonl.gz'])
  expect(readdirSync(folders[1])).toHaveLength(2)
  // The part that is being written stays, whatever the cap.
  utimesSync(join(folders[1], partName(3_600_000)), 0, 0)
  await enforceCap(folders, 1)
  expect(readdirSync(join(root, 'cap'))).toEqual(['busy'])
  expect(readdirSync(folders[0])).toEqual([partName(10_800_000), 'mine.jsonl.gz'])
})

test('a recording of three venues repeats its fills, and its last part alone has their books', async () => {
  const { only } = dataFolder('venues')
  const [kalshi, limitless] = [await venueForTest('kalshi'), await venueForTest('limitless')]
  // With a key Kalshi's books come as numbered changes, which run on across the cut.
  const { goLive, match } = await marketsRig({ env: { ...kalshi.env, ...limitless.urls } })
  const live = await goLive({ venues: ['kalshi', 'limitless'], windows: ['15m'] })
  const strategies = Object.keys((await live.ok('GET', '/config')).strategies).map((id) => [id, { enabled: false }])
  await live.ok('PATCH', '/config', { strategies: Object.fromEntries(strategies) })
  await live.ok('POST', '/markets', { markets: [match.slug] })
  await eventually(async () => (await live.list('/markets')).filter(({ bookStale }) => !bookStale)).toHaveLength(3)
  const buy = (market: string, outcome: string, price: string) =>
    live.ok('POST', '/orders', { market, outcome, side: 'buy', price, shares: '10' })
  await buy(match.conditionId, 'Owls', '0.63')
  for (const { marketId, outcomes } of [kalshi, limitless])
    for (const price of ['0.52', '0.45']) await buy(marketId, outcomes[0], price)
  await eventually(() => live.list('/orders?status=open&strategy=manual')).toHaveLength(2)

  await callEngine('cutRecording', { desk: live.id })
  for (const venue of [kalshi, limitless]) venue.book('0.40x30 0.39', '0.44x25 0.52')
  await eventually(() => live.list('/fills?strategy=manual')).toHaveLength(5)
  const books = (markets) => Object.fromEntries(markets.map(({ id, outcomes }) => [id, outcomes]))
  const bestBids = async () => (await live.list('/markets')).map(({ outcomes }) => outcomes[0].bids[1]?.price)
  await eventually(async () => (await bestBids()).filter((price) => price === '0.39')).toHaveLength(2)
  const lastBooks = books(await live.list('/markets'))
  await live.ok('PATCH', `/desks/${live.id}`, { archived: true })
  const [fills, desk] = [await live.list('/fills'), await live.desk()]
  await stopEngine()

  const folder = await only()
  const again = await replay([folder])
  expect(again.warnings[0]).toContain('repeats the desk')
  expect(fills.reverse()).toMatchObject(again.fills)
  expect(again).toMatchObject({ cashEnd: desk.cash, pnl: desk.pnl, fees: desk.fees })
  const lastPart = join(folder, readdirSync(folder).sort().at(-1) as string)
  const alone = await runBacktest(readBacktestOptions([lastPart], { strategy: ['none'] }))
  expect(books(viewLive(alone.desk).markets)).toEqual(lastBooks)
})
