import { expect, onTestFinished, test } from 'vitest'
import type { Change } from '@/lib/engine/changes'
import { DEMO_ORIGIN, makeDesk } from '@/lib/engine/host/new-desks'
import { createDemoFeed } from '@/lib/feeds/demo/demo-feed'
import { startRelay } from '@/test/fakes/relay'
import { emptyDatabase, eventually, makeHost, query } from './engine'

const START = Date.UTC(2026, 0, 5)
const ROUNDS = 20_000
const ROUND_MS = 60_000

test('two weeks without a database hold a bounded backlog, and every row of money is stored afterwards', async () => {
  const url = await emptyDatabase()
  const relay = await startRelay(url)
  const host = makeHost(relay.url)
  await host.store.open()
  onTestFinished(() => host.stop())
  const hosted = makeDesk(host, DEMO_ORIGIN, { actor: 'test' })
  const { desk, journal } = hosted
  const feed = createDemoFeed({ seed: 1, from: START })
  feed.start({ emit: (event) => desk.apply(event), unresolved: [] })
  feed.catchUp(START + 1000)
  expect(await hosted.flush()).toBe(true)

  relay.cut()
  feed.catchUp(START + 11 * 60_000)
  const traded = desk.takeChanges()
  const { lastIds } = desk.journal
  const { decision } = traded.find((change) => change.kind === 'decision') as Extract<Change, { kind: 'decision' }>
  const [market] = desk.markets
  hosted.seal()
  expect(await journal.flush()).toBe(false)
  journal.append(journal.latest, { changes: traded })

  let longest = 0
  for (let round = 1; round <= ROUNDS; round++) {
    const t = desk.now + round * ROUND_MS
    const equity = { 777: 2000e6, 888: 1e6 }[round] ?? 1000e6 + (round % 7)
    const refused = {
      ...decision,
      id: lastIds.decision + round,
      t,
      result: 'refused',
      refusal: 'RISK_STORAGE_DOWN',
      order: null,
    }
    const changes = [
      { kind: 'equity', point: { t, equity, drawdown: round > 777 ? 2000e6 - equity : 0, strategies: {} } },
      { kind: 'decision', decision: refused },
      { kind: 'market', market: { ...market, id: `passing ${round}` } },
      { kind: 'resolution', t, market: `passing ${round - 1}`, winner: 'Up' },
    ]
    journal.append(journal.latest, { changes: changes as Change[] })
    longest = Math.max(longest, journal.backlog)
  }
  expect(longest).toBeLessThan(10_100)
  expect(journal.shed).toBeGreaterThan(3 * ROUNDS)

  relay.mend()
  await eventually(() => journal.flush()).toBe(true)
  const [stored] = await query(
    url,
    `select (select count(*)::int from orders) as order, (select count(*)::int from fills) as fill,
      (select count(*)::int from trades) as trade, (select count(*)::int from ledger_entries) as entry,
      (select max(id)::int from decisions) as newest,
      (select count(*)::int from orders where decision not in (select id from decisions)
        or market_key not in (select market_key from markets)) as orphans,
      (select cash = cash_start + (select sum(amount) from ledger_entries) from desks) as balances,
      max(equity)::int as peak, max(drawdown)::int as deepest from equity_points`,
  )
  const { decision: decided, ...money } = lastIds
  expect(money.fill).toBeGreaterThan(0)
  expect(stored).toEqual({ ...money, newest: decided + ROUNDS, orphans: 0, balances: true, peak: 2000, deepest: 1999 })
})
