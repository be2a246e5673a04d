import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { countRefusals } from '@/db/queries/advisor-history'
import { selectDayResults } from '@/db/queries/day-results'
import { selectMarketResults } from '@/db/queries/market-results'
import { partName } from '@/lib/feeds/tape/recordings'
import { ConditionWatch } from '@/lib/services/alerts/watch-conditions'
import { readDatabase } from '@/lib/services/engine'
import { diskConditions } from '@/lib/services/operations/disk'
import { pruneRecordings, rotatePostgresLog } from '@/lib/services/operations/prune-files'
import { pruneDatabase } from '@/lib/services/operations/retention'
import { readStorageSettings } from '@/lib/services/operations/settings'
import { query, replay, start, usedDatabase } from '@/test/engine/host/engine'
import { at, books, market, order, roundTrips, writeTape } from '@/test/engine/host/tapes'
import { scratchFolder } from '@/test/support/tower'

const HOUR_MS = 3_600_000
const DAY_MS = 24 * HOUR_MS
const START = at(0, {})[0].t
const MONEY = ['orders', 'fills', 'trades', 'ledger_entries', 'positions', 'accounts']

function dataFolder() {
  const folder = scratchFolder()
  onTestFinished(() => rmSync(folder, { recursive: true }))
  return folder
}

/**
 * Decisions 1 to 12 are round trips, 13 to 22 are refusals and 23 opens a position. The config changes at 7.
 * The desk's clock is then put 40 days on.
 */
async function agedDesk() {
  const url = await usedDatabase()
  const other = (id: string) =>
    market({ id, slug: id, outcomes: ['Up', 'Down'].map((name) => ({ name, assetId: id + name })) })
  const tooLarge = Array.from({ length: 10 }, (_, index) => order(`large ${index}`, { shares: '900000' }))
  const tape = writeTape(
    at(0, market(), other('passed'), other('starred'), other('unresolved')),
    roundTrips(6),
    at(8, ...tooLarge, order('held')),
    at(9, ...['passed', 'starred'].map((id) => ({ type: 'resolved', market: id, winner: 'Up' })), ...books(49)),
  )
  const api = await replay(tape, url)
  await api.ok('GET', '/tower')
  const sql = (text: string) => query(url, text)
  await sql(`update decisions set config_version = 2 where id >= 7;
    update desks set now = ${START + 40 * DAY_MS} where id = 'tape';
    insert into watchlist values ('operators', 'desk:tape', 'starred', default, 'starred', '?', 0)`)
  const prune = (env = {}, now = START + 400 * DAY_MS) => pruneDatabase(readStorageSettings(env), { now, batchSize: 4 })
  const decisionIds = async () => (await sql('select id::int from decisions order by id')).map(({ id }) => id)
  return { api, sql, prune, decisionIds }
}

test('old decisions become counts: the money’s record and every report stay as they were', async () => {
  const { api, sql, prune, decisionIds } = await agedDesk()
  const everything = () =>
    Promise.all([
      Promise.all(MONEY.map((table) => sql(`select * from ${table} order by 1, 2`))),
      api.list('/trades'),
      readDatabase((db) => selectDayResults(db, 'tape', START, START + DAY_MS)),
      readDatabase((db) => countRefusals(db, 'tape', START)),
      ...[1, 2, 3].map((fromVersion) =>
        readDatabase((db) => selectMarketResults(db, { desk: 'tape', strategy: 'manual', fromVersion, limit: 100 })),
      ),
    ])
  const before = await everything()
  const [, trades, , refusals, [all], [later], none] = before
  expect([trades.length, refusals, all / later, none]).toMatchObject([6, [{ count: 10 }], 2, []])

  expect(await prune({ TOWER_KEEP_DECISIONS_DAYS: '41' })).toMatchObject({ decisions: 0, markets: 0 })
  expect(await prune({ TOWER_KEEP_DECISIONS_DAYS: '0' })).toMatchObject({ decisions: 0, markets: 0 })
  expect(await prune({}, START + 29 * DAY_MS)).toMatchObject({ decisions: 0, markets: 0 })
  await Promise.all([prune(), prune()])
  expect(await decisionIds()).toEqual([1, 7, 23])
  expect(await sql('select sum(count)::int from decision_counts')).toEqual([{ sum: 20 }])
  expect((await sql('select market from markets order by 1')).map(({ market }) => market).join()).toBe(
    'm,starred,unresolved',
  )
  expect(await everything()).toEqual(before)

  expect(await api.refusal('GET', '/decisions/2')).toEqual([410, 'DECISION_PRUNED'])
  expect(await api.refusal('GET', '/decisions/24')).toEqual([404, 'DECISION_NOT_FOUND'])
  expect((await api.ok('GET', '/storage')).database.prunedAt).toBe(START + 400 * DAY_MS)
})

test('a real desk keeps every decision that was sent, and any desk those that are young', async () => {
  const { sql, prune, decisionIds } = await agedDesk()
  await sql(`update desks set execution = 'real'; update decisions set t = t + ${11 * DAY_MS} where id >= 21`)
  expect(await prune()).toMatchObject({ decisions: 8 })
  expect(await decisionIds()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 21, 22, 23])
})

test('a paper order with no fill goes with its decision, and no other order does', async () => {
  const { api, sql, prune } = await agedDesk()
  const unfilled = {
    101: {},
    102: { status: `'rejected'` },
    103: { status: `'open'`, decision: 3 },
    104: { filled: 1 },
    105: { client_id: `'mine'` },
    106: { decision: 7 },
    107: { updated_at: START + 39 * DAY_MS },
    108: { status: `'expired'` },
    109: {},
    110: { created_at: START + 39 * DAY_MS, updated_at: START + 39 * DAY_MS },
  }
  const terms = 'strategy, market, outcome, side, price, shares, time_in_force, post_only, reason, cancel_requested'
  for (const [id, own] of Object.entries(unfilled)) {
    const row = { id, status: `'cancelled'`, filled: 0, decision: 2, created_at: START, updated_at: START, ...own }
    await sql(`insert into orders (desk, ${terms}, ${Object.keys(row)})
      select desk, ${terms}, ${Object.values(row)} from orders where id = 1`)
  }
  await sql(`update fills set "order" = 109 where id = 1; update desks set execution = 'real'`)
  expect(await prune()).toMatchObject({ orders: 0 })
  await sql(`update desks set execution = 'paper'; delete from marks where name like 'retention%'`)
  expect(await prune({ TOWER_KEEP_DECISIONS_DAYS: '0' })).toMatchObject({ orders: 0 })
  expect(await prune()).toMatchObject({ orders: 3 })
  const left = (await api.list('/orders')).map(({ id }) => Number(id))
  expect([left.filter((id) => id > 100), left.length]).toEqual([[110, 109, 107, 106, 105, 104, 103], 7 + 13])
  expect(await api.refusal('GET', '/orders/101')).toEqual([410, 'ORDER_PRUNED'])
  expect(await api.refusal('GET', '/orders/111')).toEqual([404, 'ORDER_NOT_FOUND'])
})

test('old equity keeps its first point, and each hour’s close, high, low and deepest drawdown', async () => {
  const { api, sql, prune } = await agedDesk()
  const young = START + 33 * DAY_MS
  await sql(`delete from equity_points;
    insert into equity_points select 'tape', t, equity, max(equity) over (order by t) - equity, '{}'
    from (select ${young - 5 * HOUR_MS} + step * 30000.1 as t, round((1000 + step / 20.0 + 30 * sin(step * step))::numeric, 6) as equity
      from generate_series(0, 700) step) walk`)
  const hours = () =>
    sql(`select floor(t / ${HOUR_MS}), max(t) as close, max(equity) as high, min(equity) as low, max(drawdown) as deepest
      from equity_points group by 1 order by 1`)
  const [hoursBefore, before] = [await hours(), await api.list('/pnl/history')]
  const { equityPoints: removed } = await prune()
  const after = await api.list('/pnl/history')
  expect(await hours()).toEqual(hoursBefore)
  expect(before).toEqual(expect.arrayContaining(after))
  expect([after.at(-1), after.length]).toEqual([before.at(-1), before.length - removed])
  expect(after.filter(({ t }) => t >= young)).toEqual(before.filter(({ t }) => t >= young))
  expect(after.filter(({ t }) => t < young).length).toBeLessThanOrEqual(5 * 4 + 1)
  const outline = (points: typeof before) => [
    [points[0], points.at(-1)],
    ...['equity', 'drawdown'].map((measure) => Math.max(...points.map((point) => Number(point[measure])))),
  ]
  const { data: chart } = await api.ok('GET', '/pnl/history?range=all&limit=6')
  expect([chart.length, ...outline(chart)]).toEqual([6, ...outline(before)])
  expect(await prune()).toEqual({ decisions: 0, orders: 0, equityPoints: 0, markets: 0 })
})

test('only the recorder’s own old parts are removed, and a long log of Postgres is set aside', async () => {
  const dataDir = dataFolder()
  const write = (path: string, writtenAt: number) => {
    mkdirSync(dirname(join(dataDir, path)), { recursive: true })
    writeFileSync(join(dataDir, path), 'some text')
    utimesSync(join(dataDir, path), writtenAt / 1000, writtenAt / 1000)
    return join(dataDir, path)
  }
  const files = [
    write(`recordings/demo/${partName(START)}`, START),
    write(`recordings/demo/${partName(START + 1)}`, START + 2 * DAY_MS),
    write('recordings/demo/mine.jsonl.gz', START),
    write(`tapes/${partName(START)}`, START),
  ]
  await pruneRecordings(join(dataDir, 'recordings'), START + DAY_MS)
  expect(files.map(existsSync)).toEqual([false, true, true, true])

  const log = write('postgres.log', START)
  await rotatePostgresLog(dataDir, 9)
  expect(statSync(log).size).toBe(9)
  await rotatePostgresLog(dataDir, 8)
  expect([readFileSync(log, 'utf8'), readFileSync(`${log}.1`, 'utf8')]).toEqual(['', 'some text'])
})

test('a low disk is told of once, and again when it has room', async () => {
  const severities = (freeBytes: number) =>
    diskConditions({ freeBytes, totalBytes: 1e10, lowBytes: 2e9 }).map(({ severity }) => severity)
  expect([2e9, 1e9, 4e8].map(severities)).toEqual([[], ['warning'], ['warning', 'urgent']])

  vi.stubEnv('TOWER_DATA_DIR', dataFolder())
  vi.stubEnv('TOWER_LOW_DISK_MB', '10000000')
  const api = await start(await usedDatabase())
  const watch = new ConditionWatch()
  const titles = async () => (await api.list('/alerts')).flatMap(({ title }) => (title.includes('full') ? [] : title))
  for (const ms of [0, 1000]) await watch.look(START + ms)
  expect(await titles()).toEqual(['The disk is running low'])
  vi.stubEnv('TOWER_LOW_DISK_MB', '0')
  await watch.look(START + 120_000)
  expect(await titles()).toEqual(['The disk has room again', 'The disk is running low'])
})

test.for(['-1', '1.5', '30d'])('%s is no number of days', (days) => {
  expect(() => readStorageSettings({ TOWER_KEEP_EQUITY_DAYS: days })).toThrow(/^TOWER_KEEP_EQUITY_DAYS must be a whole/)
})
