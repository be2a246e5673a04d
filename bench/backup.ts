import { execFile } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { listTables } from '@/db/backup/catalog'
import { objectsOf, readMigrations } from '@/db/backup/migrations'
import { quoted } from '@/db/backup/session'
import { connect, type Pool } from '@/db/connect'
import { startPostgres } from '@/db/embedded/start-postgres'
import manifest from '@/package.json'

const GROWN = ['trades', 'fills', 'orders', 'decisions', 'ledger_entries']
const TELL_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`

async function timed(root: string, folder: string, args: readonly string[]): Promise<string> {
  const began = performance.now()
  const command = ['--import', TELL_PEAK, join(root, 'bin', 'oddstower.mjs'), ...args]
  const options = { cwd: folder, env: { ...process.env, DATABASE_URL: '' } }
  const { stderr } = await promisify(execFile)(process.execPath, command, options)
  const megabytes = Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024
  return `${((performance.now() - began) / 1000).toFixed(1)} s, ${megabytes.toFixed(0)} MB at its peak`
}

/** Repeats the demo desk's history under new ids. Gives the database's size in bytes. */
async function grow(db: Pool, root: string, rowsEach: number): Promise<number> {
  const { ours } = await listTables(db, objectsOf(readMigrations(join(root, 'drizzle'))))
  for (const { name, columns } of ours.filter((table) => GROWN.includes(table.name))) {
    const copied = columns.map((column) => (column === 'id' ? 'id + copy * 100000::bigint' : quoted(column)))
    await db.$client.unsafe(`with past as materialized (select * from ${name} where desk = 'demo')
      insert into ${name} (${columns.map(quoted)}) select ${copied}
      from generate_series(1, (select ${rowsEach} / count(*) + 1 from past)) copy,
        lateral (select * from past where copy > 0 offset 0) once limit ${rowsEach}`)
  }
  const [size] = await db.$client`select pg_database_size(current_database()) as bytes`
  return Number(size?.bytes)
}

/** The commands themselves, on the fixture grown to `rowsEach` rows in each table of history, and a tape for each 100,000. */
export async function measureBackup(root: string, folder: string, rowsEach: number): Promise<[string, string][]> {
  const [from = '', to = '', file = ''] = ['from', 'to', 'backup'].map((name) => join(folder, `${name}-${rowsEach}`))
  await timed(root, folder, [
    'restore',
    join(root, 'test', 'fixtures', manifest.version, 'tower.backup'),
    '--data',
    from,
  ])
  const tapes = Math.ceil(rowsEach / 100_000)
  // Gzipped tapes are as good as random.
  for (let tape = 0; tape < tapes; tape++) writeFileSync(join(from, 'tapes', `${tape}.jsonl.gz`), randomBytes(50e6))
  const postgres = await startPostgres({ dataDir: from })
  try {
    const { db, close } = connect(postgres.url, { name: 'oddstower bench', size: 1, timeoutSeconds: 0 })
    const bytes = await grow(db, root, rowsEach).finally(close)
    const rows = (rowsEach * GROWN.length).toLocaleString('en')
    return [
      ['Tower', `${rows} rows, ${(bytes / 1e6).toFixed(0)} MB in Postgres, ${tapes * 50} MB of tapes`],
      ['Backup', await timed(root, folder, ['backup', file, '--data', from])],
      ['File', `${(statSync(file).size / 1e6).toFixed(0)} MB`],
      ['Check', await timed(root, folder, ['restore', file, '--check'])],
      ['Restore', await timed(root, folder, ['restore', file, '--data', to])],
    ]
  } finally {
    await postgres.stop()
  }
}
