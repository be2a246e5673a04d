import { randomBytes } from 'node:crypto'
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import postgres from 'postgres'
import { expect, onTestFinished, test } from 'vitest'
import { LEFT_OUT } from '@/db/backup/left-out'
import { dropObjects, objectsOf } from '@/db/backup/migrations'
import { connect } from '@/db/connect'
import { startPostgres } from '@/db/embedded/start-postgres'
import { migrateDatabase } from '@/db/migrate'
import { migrateQueue } from '@/lib/engine/lab/queue/graphile'
import { readRelease } from '@/lib/services/backup/release'
import { emptyDatabase, query } from '@/test/engine/host/engine'
import { ROOT } from '@/test/support/tower'
import {
  backUpFrom,
  contentsOf,
  emptyPlace,
  filesOf,
  fillEveryTable,
  itemsOf,
  newFolder,
  release,
  restoreTo,
  writeFiles,
} from './rig'

const FILES = {
  'recordings/demo-1/2026-01-05T120000.000Z.jsonl.gz': randomBytes(2.5 * 2 ** 20),
  'recordings/demo-1/2026-01-05T130000.000Z.jsonl.gz': '',
  'tapes/prix d’été\n.csv': '0.5,'.repeat(2 ** 18),
  'tapes/noise.jsonl': randomBytes(2 ** 20),
  'strategies/mine.ts': 'export default {}\r\n',
  'strategies/notes/why.md': 'Because.',
  'lab/pinned/day.jsonl': '{}\n',
}
const JOBS =
  'select task_identifier, priority, run_at::text, payload::text from oddstower_jobs.jobs join (select id, payload from oddstower_jobs._private_jobs) p using (id) order by id'

async function filledPlace() {
  const place = { databaseUrl: await emptyDatabase(), dataDir: newFolder() }
  await fillEveryTable(place.databaseUrl)
  return place
}

/** As a hosted database is: its user owns it, and is no superuser. */
async function hostedPlace() {
  const { databaseUrl, dataDir } = await emptyPlace()
  const url = Object.assign(new URL(databaseUrl), { username: 'tenant', password: 'rent' })
  await query(
    databaseUrl,
    `create user tenant password 'rent'; alter database ${url.pathname.slice(1)} owner to tenant`,
  )
  return { databaseUrl: url.href, dataDir }
}

async function carriedOf(url: string) {
  const contents = await contentsOf(url)
  for (const name of LEFT_OUT.keys()) contents.rows[name] = []
  return contents
}

test('every row, sequence, job and file is the same after a move to the packaged Postgres and back', async () => {
  const first = await filledPlace()
  await query(
    first.databaseUrl,
    `insert into watchlist (owner, scope, market, slug, question, added_at)
    select 'me', '', n, md5(n::text), repeat('long ', case n when 7 then 500000 else 9 end), n / 3.0 from generate_series(1, 9000) n;
    insert into alerts (key, at, kind, severity, title, body, routed) values ('nulls', 'NaN', '', '', '', '', true);
    alter database ${new URL(first.databaseUrl).pathname.slice(1)} set extra_float_digits = -5`,
  )
  await migrateQueue(first.databaseUrl)
  await query(
    first.databaseUrl,
    `select oddstower_jobs.add_job('lab', json_build_object('part', n), priority => n % 3) from generate_series(1, 4) n`,
  )
  writeFiles(first.dataDir, FILES)
  utimesSync(join(first.dataDir, 'strategies/mine.ts'), 1, 1_700_000_000.123)
  const expected = [await carriedOf(first.databaseUrl), filesOf(first.dataDir), await query(first.databaseUrl, JOBS)]
  const packaged = await startPostgres({ dataDir: newFolder(), folders: [] })
  onTestFinished(packaged.stop)
  const others = [{ databaseUrl: packaged.url, dataDir: newFolder() }, await hostedPlace(), await emptyPlace()]

  let from = first
  for (const to of others) {
    const backup = await backUpFrom(from)
    expect(backup).toMatchObject({ files: 7, jobs: 4, rows: backup.tables + 9001 })
    expect(await restoreTo(to, backup.path)).toEqual([])
    expect([await contentsOf(to.databaseUrl), filesOf(to.dataDir), await query(to.databaseUrl, JOBS)]).toEqual(expected)
    await migrateDatabase(to.databaseUrl, join(ROOT, 'drizzle'))
    from = to
  }
})

test('the file is private and packed, and says what it leaves out', async () => {
  const place = await filledPlace()
  await query(
    place.databaseUrl,
    `create table their_notes (id serial, text text); insert into their_notes (text) values ('theirs')`,
  )
  const outside = newFolder()
  writeFiles(outside, { 'linked.ts': 'linked' })
  writeFiles(place.dataDir, {
    '.env': 'KEY=hunter2',
    'strategies/.env': 'KEY=hunter2',
    'strategies/node_modules/a/index.js': '',
    'tapes/.scratch-1/upload': '',
    'tapes/plain.csv': '0.5,'.repeat(2 ** 18),
  })
  symlinkSync(join(outside, 'linked.ts'), join(place.dataDir, 'strategies/linked.ts'))
  symlinkSync(place.dataDir, join(place.dataDir, 'tapes/loop'))

  const { path, notes, bytes } = await backUpFrom(place)
  expect([statSync(path).mode & 0o777, readdirSync(dirname(path))]).toEqual([0o600, ['tower.backup']])
  expect(bytes).toBeLessThan(100_000)
  expect(notes).toEqual([
    expect.stringContaining([...LEFT_OUT.keys()].sort().join(', ')),
    'Left out, since they are not Oddstower’s: their_notes.',
    'Left out tapes/loop: it is neither a file nor a link to one.',
  ])
  const items = await itemsOf(path)
  expect(items.flatMap(([entry]) => (entry.type === 'file' ? entry.path : []))).toEqual([
    'strategies/linked.ts',
    'tapes/plain.csv',
  ])
  const whole = items.map(([entry, content]) => JSON.stringify(entry) + content).join()
  for (const secret of ['hunter2', 'their_notes', new URL(place.databaseUrl).password])
    expect(whole).not.toContain(secret)

  const files = readdirSync(place.dataDir)
  const { path: bare } = await backUpFrom(place, { databaseOnly: true })
  await restoreTo(place, bare, { replace: true })
  expect(await query(place.databaseUrl, 'select text from their_notes')).toEqual([{ text: 'theirs' }])
  expect(readdirSync(place.dataDir)).toEqual(files)
  const manual = readFileSync(join(ROOT, 'docs/backup.md'), 'utf8')
  for (const name of LEFT_OUT.keys()) expect(manual).toContain(`\`${name}\``)
})

test('all that the migrations make is known as ours', async () => {
  const url = await emptyDatabase()
  const { db, close } = connect(url, { name: 'test', size: 1, timeoutSeconds: 0 })
  await dropObjects(db, objectsOf(release.migrations)).finally(close)
  const left = await query(
    url,
    `select relname from pg_class where relnamespace = 'public'::regnamespace
    union all select proname from pg_proc where pronamespace = 'public'::regnamespace
    union all select typname from pg_type where typnamespace = 'public'::regnamespace
    union all select nspname from pg_namespace where nspname !~ '^(pg_|public$|information_schema$)'`,
  )
  expect(left).toEqual([])
})

test('all tables are of one moment, while others go on writing', async () => {
  const place = await filledPlace()
  const sql = postgres(place.databaseUrl, { max: 1 })
  onTestFinished(() => sql.end())
  const writes: Promise<unknown>[] = []
  const advance = () =>
    void writes.push(
      sql`with first as (update accounts set wins = wins + 1) update wind_downs set id = id + 1`.execute(),
    )
  const { path } = await backUpFrom(place, { advance })
  await Promise.all(writes)

  const to = await emptyPlace()
  await restoreTo(to, path)
  const counts = 'select wins::integer, id::integer from accounts, wind_downs'
  expect(await query(to.databaseUrl, counts)).toEqual([{ wins: 32767, id: 32767 }])
  expect((await query(place.databaseUrl, counts))[0].id).toBe(32767 + writes.length)
})

test('an older backup is loaded as it was, and then migrated as its database would have been', async () => {
  const folder = newFolder()
  cpSync(join(ROOT, 'drizzle'), folder, { recursive: true })
  const journal = JSON.parse(readFileSync(join(folder, 'meta/_journal.json'), 'utf8'))
  writeFileSync(
    join(folder, 'meta/_journal.json'),
    JSON.stringify({ ...journal, entries: journal.entries.slice(0, 9) }),
  )
  const [old, to] = [await emptyPlace(), await emptyPlace()]
  await migrateDatabase(old.databaseUrl, folder)
  await fillEveryTable(old.databaseUrl)
  // The tenth migration moves this column's value, and drops it.
  await query(
    old.databaseUrl,
    `update desks set execution = 'real', account = '{"venue": "polymarket"}', fault = null,
    memory = '{"risk": {"state": "halted", "stateReason": "RISK_RESTORED"}}'`,
  )

  const { path } = await backUpFrom(old, { release: readRelease(folder) })
  expect((await restoreTo(to, path))[0]).toContain(`with ${release.migrations.length - 9} migrations`)
  await migrateDatabase(old.databaseUrl, join(ROOT, 'drizzle'))
  expect(await contentsOf(to.databaseUrl)).toEqual(await carriedOf(old.databaseUrl))
  expect(await query(to.databaseUrl, 'select accounts from desks')).toMatchObject([
    { accounts: [{ venue: 'polymarket' }] },
  ])
})
