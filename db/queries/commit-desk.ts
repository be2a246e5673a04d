import { isDeepStrictEqual } from 'node:util'
import { eq } from 'drizzle-orm'
import type { PgTable } from 'drizzle-orm/pg-core'
import type { Pool } from '@/db/connect'
import { models } from '@/db/model-schema'
import type { ConfigVersion, DeskSnapshot, OrderRequest } from '@/db/records'
import {
  accounts,
  configVersions,
  decisions,
  desks,
  equityPoints,
  fills,
  ledgerEntries,
  leveragedPositions,
  markets,
  orderRequests,
  orders,
  positions,
  trades,
} from '@/db/schema'
import { sequences } from '@/db/sequence-schema'
import { windDowns } from '@/db/wind-down-schema'
import { hasEnded } from '@/lib/core/leverage'
import type { Change } from '@/lib/engine/changes'
import { DESK_LEASE } from './leases'
import { rowsAsJson } from './rows-as-json'
import { withoutRulesTexts } from './rules-texts'

export interface NewRows {
  readonly changes: Change[]
  readonly configs: ConfigVersion[]
  readonly requests: OrderRequest[]
}

export interface Commit extends DeskSnapshot, NewRows {
  readonly id: string
  /** The desk's last commit. Null for a new desk. */
  readonly base: string | null
  readonly lease: { readonly holder: string; readonly token: number; readonly leaseMs: number }
}

/** One statement, built of writes that all depend on the claim of the desk's row, and so on its lease. */
class Statement {
  readonly parameters: string[] = []
  private readonly writes: string[] = []

  get text(): string {
    return `with ${this.writes.join(',\n')}\nselect from claimed`
  }

  claim({ id, base, lease, record, checkpoint: { now, cash, memory } }: Commit, isAmended: boolean): void {
    const { columns, json, select } = rowsAsJson(desks, [
      { now, cash, memory: withoutRulesTexts(memory), lastCommit: id, ...(isAmended ? record : { id: record.id }) },
    ])
    const row = select(this.parameters.push(json))
    const changes = columns.filter((column) => column !== '"id"').map((column) => `${column} = row.${column}`)
    const [name, holder, token] = [DESK_LEASE + record.id, lease.holder, String(lease.token)].map(
      (value) => `$${this.parameters.push(value)}::text`,
    )
    if (base === null) {
      const end = `now() + $${this.parameters.push(String(lease.leaseMs))}::text::float8 * interval '1 millisecond'`
      this.writes.push(`claimed as (insert into desks (${columns}) ${row} on conflict do nothing returning id)`)
      this.add(`insert into leases (name, holder, token, runs, quiet_at, expires_at)
        select ${name}, ${holder}, ${token}::bigint, true, ${end}, ${end} from claimed on conflict (name) do update
        set (holder, token, runs, quiet_at, expires_at) = (excluded.holder, excluded.token, true, ${end}, ${end})`)
      return
    }
    // The lock makes a takeover wait for this statement, or this statement see the new token.
    this.writes.push(`claimed as (update desks set ${changes} from (${row}) as row
      where desks.id = row.id and desks.last_commit = $${this.parameters.push(base)}::uuid
        and exists (select from leases where name = ${name} and holder = ${holder} and token = ${token}::bigint for share)
      returning desks.id)`)
  }

  /** Given the columns of a key, a row that is already there is updated. */
  insert<Table extends PgTable>(into: Table, rows: Table['$inferInsert'][], key?: string): void {
    if (rows.length === 0) return
    const { table, columns, json, select } = rowsAsJson(into, rows)
    const update = key
      ? `on conflict (${key}) do update set ${columns.map((column) => `${column} = excluded.${column}`)}`
      : ''
    this.add(
      `insert into ${table} (${columns}) ${select(this.parameters.push(json))} where exists (select from claimed) ${update}`,
    )
  }

  resolve(rows: Partial<typeof markets.$inferInsert>[]): void {
    if (rows.length === 0) return
    const { json, select } = rowsAsJson(markets, rows)
    this.add(`update markets set resolved_at = row.resolved_at, winner = row.winner
      from claimed, (${select(this.parameters.push(json))}) as row where desk = claimed.id and market_key = md5(row.market)::uuid`)
  }

  keepPositions(ids: readonly number[]): void {
    const kept = this.parameters.push(`{${ids}}`)
    this.add(
      `delete from positions using claimed where desk = claimed.id and positions.id <> all ($${kept}::text::bigint[])`,
    )
  }

  private add(write: string): void {
    this.writes.push(`write${this.writes.length} as (${write})`)
  }
}

/** Each mix of tables is a statement of its own, whose plan holds some 400 kB in Postgres. Common ones come early. */
const MOST_PREPARED = 100
const prepared = new WeakMap<Pool, Set<string>>()

function mayPrepare(db: Pool, text: string): boolean {
  const texts = prepared.get(db) ?? new Set()
  prepared.set(db, texts)
  if (texts.size < MOST_PREPARED) texts.add(text)
  return texts.has(text)
}

/** One statement may not write the same row twice. */
function latest<Row>(rows: readonly Row[], key: keyof Row): Row[] {
  return [...new Map(rows.map((row) => [row[key], row])).values()]
}

function changed<Row>(rows: readonly Row[], stored: readonly Row[], key: keyof Row): Row[] {
  const before = new Map(stored.map((row) => [row[key], row]))
  return rows.filter((row) => !isDeepStrictEqual(row, before.get(row[key])))
}

function writeChanges(statement: Statement, desk: string, changes: readonly Change[]): void {
  const only = <Kind extends Change['kind']>(kind: Kind) =>
    changes.filter((change): change is Extract<Change, { kind: Kind }> => change.kind === kind)

  const listed = latest(
    only('market').map(({ market }) => ({ desk, market: market.id, definition: market })),
    'market',
  )
  const results = new Map(
    only('resolution').map(({ t, market, winner }) => [market, { market, resolvedAt: t, winner }]),
  )
  const ended = listed
    .filter(({ market }) => results.has(market))
    .map((row) => ({ ...row, ...results.get(row.market) }))
  statement.insert(
    markets,
    listed.filter(({ market }) => !results.has(market)),
    'desk, market_key',
  )
  statement.insert(markets, ended, 'desk, market_key')
  for (const { market } of ended) results.delete(market)
  statement.resolve([...results.values()])

  statement.insert(
    decisions,
    only('decision').map(({ decision }) => ({ desk, market: decision.intent.market, ...decision })),
  )
  statement.insert(
    orders,
    latest(
      only('order').map(({ order }) => ({ desk, ...order })),
      'id',
    ),
    'desk, id',
  )
  statement.insert(
    fills,
    latest(
      only('fill').map(({ fill }) => ({ desk, ...fill })),
      'id',
    ),
    'desk, id',
  )
  statement.insert(
    ledgerEntries,
    only('entry').map(({ entry }) => ({ desk, ...entry })),
  )
  statement.insert(
    trades,
    only('trade').map(({ trade }) => ({ desk, ...trade })),
  )
  const learned = only('model').map(({ t, strategy, model }) => ({ desk, strategy, t, model }))
  statement.insert(models, latest(learned, 'strategy'), 'desk, strategy')
  const leveraged = only('leveraged').map(({ position }) => {
    const { id, strategy, market } = position
    return { desk, id, strategy, market, ended: hasEnded(position), position }
  })
  statement.insert(leveragedPositions, latest(leveraged, 'id'), 'desk, id')
  const run = only('sequence').map(({ sequence }) => ({
    desk,
    id: sequence.id,
    ended: sequence.endedAt !== null,
    sequence,
  }))
  statement.insert(sequences, latest(run, 'id'), 'desk, id')
  const wound = only('wind-down').flatMap(({ windDown }) =>
    windDown ? { desk, id: windDown.id, ended: windDown.endedAt !== null, windDown } : [],
  )
  statement.insert(windDowns, latest(wound, 'id'), 'desk, id')
  statement.insert(
    equityPoints,
    latest(
      only('equity').map(({ point }) => ({ desk, ...point })),
      't',
    ),
    'desk, t',
  )
}

/**
 * Stores a desk's changes with the checkpoint that they led to, all or nothing. A real order waits for this, so it is
 * one prepared statement and one round trip. Repeating a commit that has landed changes nothing. `superseded` means
 * that another process has the desk or has written to it, and that nothing was stored now. `before` is the desk as
 * the commit's base left it, and rows that are as they were then are not written again.
 */
export async function commitDesk(db: Pool, commit: Commit, before: DeskSnapshot): Promise<'stored' | 'superseded'> {
  const {
    record: { id: desk },
    checkpoint,
  } = commit
  const statement = new Statement()
  statement.claim(commit, commit.base === null || commit.record !== before.record)
  writeChanges(statement, desk, commit.changes)
  const stored = commit.base === null ? { positions: [], accounts: [] } : before.checkpoint
  const ids = checkpoint.positions.map(({ id }) => id)
  if (stored.positions.some(({ id }) => !ids.includes(id))) statement.keepPositions(ids)
  statement.insert(
    positions,
    changed(checkpoint.positions, stored.positions, 'id').map((position) => ({ desk, ...position })),
    'desk, id',
  )
  statement.insert(
    accounts,
    changed(checkpoint.accounts, stored.accounts, 'strategy').map((account) => ({ desk, ...account })),
    'desk, strategy',
  )
  statement.insert(
    configVersions,
    commit.configs.map((entry) => ({ desk, version: entry.config.version, ...entry })),
  )
  statement.insert(
    orderRequests,
    commit.requests.map((request) => ({ desk, ...request })),
  )
  const { text, parameters } = statement
  if ((await db.$client.unsafe(text, parameters, { prepare: mayPrepare(db, text) })).length > 0) return 'stored'
  const [row] = await db.select({ lastCommit: desks.lastCommit }).from(desks).where(eq(desks.id, desk))
  return row?.lastCommit === commit.id ? 'stored' : 'superseded'
}
