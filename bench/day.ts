import { join } from 'node:path'
import { sql } from 'drizzle-orm'
import { toCash, toDecimal } from '@/lib/core/money'
import { DUST } from '@/lib/core/order'
import { HOUR_MS } from '@/lib/core/time'
import { changeDesk, createDesk } from '@/lib/engine/host/calls/desks'
import { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { recordingSettings } from '@/lib/feeds/tape/recordings'
import { withDatabase } from './engine'
import { isFlat, listHeaps, ownHeap } from './heap'
import { type Bench, readCount, report } from './report'

/** Simulated time between commits. */
const STEP_MS = 5000
/** So that neither the loss limit nor a lack of cash stops it. */
const PLENTY = toCash('100000')

/** What must be true of the stored rows, summed by Postgres. Gives the names of the rules that do not hold. */
async function brokenRules(host: Host, { record: { id }, desk: { ledger } }: HostedDesk): Promise<string[]> {
  const total = (what: string, table: string, only = sql`true`) =>
    sql`(select coalesce(sum(${sql.raw(what)}), 0) from ${sql.raw(table)} where desk = ${id} and ${only})`
  const traded = sql`strategy <> ${DUST}`
  const query = sql`select
    cash = ${toDecimal(ledger.cash)}::numeric as "the stored cash is the desk's",
    cash = cash_start + ${total('amount', 'ledger_entries')} as "the entries sum to the cash",
    cash + ${total('cost', 'positions')} = cash_start + ${total('realised', 'accounts')} as "the ledger balances",
    ${total('fee', 'fills')} = ${total('fees', 'accounts')} as "the fills' fees are the strategies'",
    ${total('fee', 'fills')} = -${total('amount', 'ledger_entries', sql`kind = 'fee'`)} as "each fee has its entry",
    ${total('shares + withheld', 'fills')} = ${total('filled', 'orders')} as "the fills sum to what orders filled",
    ${total('1', 'trades')} = ${total('trades', 'accounts')} as "each trade is counted",
    ${total('pnl', 'trades')} + ${total('received + cost - spent - fees', 'positions', traded)}
      = ${total('realised', 'accounts', traded)} as "trades and positions sum to the realised P&L"
    from desks where id = ${id}`
  const [rules = { 'the desk is stored': false }] = await host.store.run((db) => db.execute(query))
  return Object.keys(rules).filter((name) => rules[name] !== true)
}

async function trade(host: Host, hours: number, pass: (ms: number) => void): Promise<void> {
  await changeDesk(host, { desk: 'demo', patch: { archived: true } })
  const { id } = await createDesk(host, { data: 'demo', cash: PLENTY, dailyLoss: PLENTY, actor: 'bench' })
  const hosted = host.find(id)
  const heaps: number[] = []
  const broken = new Set<string>()
  const fills: number[] = []
  while (heaps.length < hours) {
    const before = hosted.desk.journal.lastIds.fill
    for (let ms = 0; ms < HOUR_MS; ms += STEP_MS) {
      pass(STEP_MS)
      hosted.tick()
      if (!(await hosted.flush()) || hosted.idle) throw new Error(`The desk stopped: ${hosted.record.fault}`)
      await hosted.recorder?.drained()
    }
    for (const rule of await brokenRules(host, hosted)) broken.add(rule)
    fills.push(hosted.desk.journal.lastIds.fill - before)
    heaps.push(ownHeap())
  }
  const { decision, order, trade } = hosted.desk.journal.lastIds
  report('Simulated', `${hours} hours: ${decision} decisions, ${order} orders, ${trade} trades`)
  report('Fills each hour', fills.join(', '))
  report('Ledger', broken.size > 0 ? `not true: ${[...broken].join('; ')}` : 'every sum agrees, at each hour', {
    text: 'exact',
    met: broken.size === 0 && !fills.includes(0),
  })
  report('Heap each hour', listHeaps(heaps), { text: 'flat', met: isFlat(heaps) })
}

/** The engine's own host runs on this thread, with its commits and its recording, under a clock that moves in steps. */
export async function measureDay(bench: Bench): Promise<void> {
  const hours = readCount(bench, 'hours', 24)
  process.env.TOWER_DEMO_MINUTES = '0'
  await withDatabase(bench.root, bench.folder, async (databaseUrl) => {
    const recordings = recordingSettings(join(bench.folder, 'tower'), process.env)
    const host = new Host({ databaseUrl, session: 'oddstower bench', recordings }, { committed() {}, report() {} })
    const wallClock = Date.now
    // It starts at noon, so that a day of it passes midnight.
    let now = Date.UTC(2026, 0, 1, 12)
    Date.now = () => now
    try {
      await host.open()
      await trade(host, hours, (ms) => {
        now += ms
      })
    } finally {
      Date.now = wallClock
      await host.stop()
    }
  })
}
