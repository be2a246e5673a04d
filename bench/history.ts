import type { Pool } from '@/db/connect'
import { DAY_MS } from '@/lib/core/time'

const DAYS = 120
/** Above the ids of the open orders and positions that the desk keeps. */
const FIRST = 10_000
const SEEDED = ['trades', 'fills', 'orders', 'decisions', 'audit_log']

export const TRADES = 1_000_000
/** Common; common only long ago; rare; and with no rows. */
export const STRATEGIES = ['maker', 'time-decay', 'manual', 'nobody']
/** Busy only long ago; usual; and with no rows. */
export const MARKETS = ['long', 'market-9000', 'nowhere']
export const ACTORS = ['script', 'someone', 'nobody']

/** A row `trip` for each round trip, spread evenly over the days. */
function trips(start: number, from = 0): string {
  const stepMs = (DAYS * DAY_MS) / TRADES
  return `(select n, n + ${FIRST} as id, ${start} + n * ${stepMs}::float8 as t,
      case when n % 50000 = 7 then 'manual' when n < ${TRADES * 0.4} and n % 4 > 0 then 'time-decay'
        when n % 7 < 4 then 'maker' when n % 7 < 6 then 'momentum' else 'gboost' end as strategy,
      case when n < ${TRADES * 0.3} and n % 5 = 0 then 'long' else 'market-' || (n * ${stepMs}::float8 / 300000)::int end as market
    from generate_series(${from}, ${TRADES - 1}) n) trip`
}

/** The last 30 days have their decisions and unfilled orders, and the last 7 every equity point, as retention leaves them. */
function historyStatements(now: number): string[] {
  const start = now - DAYS * DAY_MS
  const young = Math.round(TRADES * (1 - 30 / DAYS))
  return [
    `create temp table told as select (row_number() over (order by id) - 1) as place, intent, inputs, votes
      from decisions where desk = 'demo' and result = 'sent' limit 50`,
    `create temp table shares as select strategies from equity_points where desk = 'demo' order by t desc limit 1`,
    `delete from orders where desk = 'demo' and status not in ('pending', 'open')`,
    ...['trades', 'fills', 'decisions', 'equity_points'].map((table) => `delete from ${table} where desk = 'demo'`),
    `insert into markets (desk, market, definition, resolved_at, winner)
      select 'demo', name, definition || jsonb_build_object('id', name, 'slug', 'slug-' || name), ${start} + n * 300000.0, 'Up'
      from generate_series(-1, ${DAYS * 288}) n, lateral (select case when n < 0 then 'long' else 'market-' || n end as name) named,
        (select definition from markets where desk = 'demo' limit 1) one`,
    `insert into trades (desk, id, strategy, market, outcome, opened_at, closed_at, shares, entry_price, exit_price, fees, pnl,
        closed_by, entry_reason, exit_reason, entry_decision, exit_decision)
      select 'demo', id, strategy, market, n % 2, t, t + 5000, 10, 0.5, 0.51, 0.05,
        case when strategy = 'gboost' then -0.1 else (n::bigint * 7919 % 201 - 100) * 0.01 end,
        case when n % 200000 = 3 then 'liquidation' when n < ${TRADES / 2} and n % 3 = 0 then 'merge'
          when n % 11 = 0 then 'settlement' else 'sale' end,
        'GOV_MANUAL_ORDER', 'STRAT_STOP', id * 4, id * 4 + 1
      from ${trips(start)}`,
    `insert into fills (desk, id, strategy, market, t, "order", decision, outcome, side, price, shares, fee, liquidity)
      select 'demo', id * 2 + leg, strategy, market, t + leg * 1000, id * 3 + leg, id * 4 + leg, n % 2,
        (array['buy', 'sell'])[leg + 1], 0.5, 10, 0.025, 'taker'
      from ${trips(start)}, unnest(array[0, 1]) leg`,
    `insert into orders (desk, id, strategy, market, outcome, side, price, shares, time_in_force, post_only, decision, reason,
        created_at, updated_at, status, filled, cancel_requested)
      select 'demo', id * 3 + leg, strategy, market, n % 2, (array['buy', 'sell', 'buy'])[leg + 1], 0.5, 10, 'GTC', false,
        id * 4 + leg, 'GOV_MANUAL_ORDER', t + leg * 1000, t + leg * 1000 + 250,
        case when leg < 2 then 'filled' when n % 20000 = 0 then 'rejected' when strategy = 'maker' then 'cancelled' else 'expired' end,
        case when leg < 2 then 10 else 0 end, false
      from ${trips(start)}, unnest(array[0, 1, 2]) leg where leg < 2 or n >= ${young}`,
    `insert into decisions (desk, id, strategy, market, t, actor, config_version, intent, inputs, votes, result, refusal, "order")
      select 'demo', id * 4 + leg, strategy, market, t + leg * 1000, 'strategy', 1,
        intent || jsonb_build_object('market', market), inputs, votes,
        case when leg < 3 then 'sent' when n % 20000 = 0 then 'shadow' else 'refused' end,
        case when leg = 3 and n % 20000 > 0 then 'RISK_HALTED' end, case when leg < 3 then id * 3 + leg end
      from ${trips(start, young)}, unnest(array[0, 1, 2, 3]) leg,
        lateral (select * from told where place = n % 50 limit 1) one`,
    `insert into leveraged_positions (desk, id, strategy, market, ended, position)
      select 'demo', id, strategy, market, true, position || jsonb_build_object('id', id)
      from ${trips(start)}, (select position from leveraged_positions limit 1) one where n % 50 = 7`,
    `insert into equity_points (desk, t, equity, drawdown, strategies)
      select 'demo', t, equity, max(equity) over (order by t) - equity, strategies
      from (select t, round((1000 + 50 * sin(t / 1e8) + 5 * sin(t / 1e5))::numeric, 6) as equity
        from (select generate_series(${start}, ${now - 7 * DAY_MS - 1}, 900000)::float8 as t
          union all select generate_series(${now - 7 * DAY_MS}, ${now}, 5000)) times) walk, shares`,
  ]
}

/** The alerts and the audit log at their bounds, and counters that go on after the history. */
function otherStatements(now: number): string[] {
  const last = TRADES + FIRST
  const ids = { trade: last, fill: last * 2, order: last * 3, decision: last * 4 }
  return [
    `insert into alerts (key, at, kind, severity, desk, stakes, title, body, routed)
      select 'seeded ' || n, ${now}, (array['stop', 'halt', 'feed', 'summary', 'advice', 'wallet', 'fill'])[n / 4000 + 1], 'info',
        'demo', (array['paper', 'demo'])[n % 2 + 1], 'A made-up alert', repeat('Its text. ', 10), true
      from generate_series(0, 27999) n`,
    `insert into audit_log (at, kind, actor, credential, address, method, path, status)
      select ${now}, case when n % 8 < 5 then 'operator' when n % 8 < 7 then 'trader' else 'denied' end,
        case when n % 100000 = 0 then 'someone' when n < 400000 then 'script' else 'operator' end,
        'key', '127.0.0.1', 'POST', '/api/orders', 201
      from generate_series(1, 799000) n`,
    `update desks set archived = id <> 'demo'`,
    `update desks set memory = jsonb_set(memory, '{lastIds}', (memory -> 'lastIds') || '${JSON.stringify(ids)}') where id = 'demo'`,
    `insert into marks (name, value) values ('alerts: trading on demo', '${JSON.stringify(ids)}')
      on conflict (name) do update set value = excluded.value`,
  ]
}

/** Gives the demo desk of a restored fixture a made-up past. `db` is one connection. Indexes are built last, which is quicker. */
export async function seedHistory({ $client: sql }: Pool, now: number): Promise<void> {
  await sql.unsafe(`set session_replication_role = replica; set maintenance_work_mem = '500MB'; set jit = off`)
  await sql.begin(async (tx) => {
    const indexes = await tx`select indexname, indexdef from pg_indexes
      where tablename in ${tx(SEEDED)} and indexdef not like 'CREATE UNIQUE%'`
    const statements = [
      ...indexes.map(({ indexname }) => `drop index ${indexname}`),
      ...historyStatements(now),
      ...otherStatements(now),
      ...indexes.map(({ indexdef }) => String(indexdef)),
    ]
    for (const statement of statements) await tx.unsafe(statement)
  })
  await sql.unsafe('vacuum analyze')
  await sql.unsafe('checkpoint')
}

export async function isSeeded({ $client: sql }: Pool): Promise<boolean> {
  return (await sql`select from markets where desk = 'demo' and market_key = md5('long')::uuid`).length > 0
}
